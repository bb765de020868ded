"""These use the real model."""

import hashlib
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from gaset_io import embedding_cache, sample
from gaset_io.arrange import from_dataset
from gaset_io.embed import embed
from gaset_io.embedders import make_embedder, minilm
from gaset_io.readers import read_files
from gaset_io.sampling import Sampling
from tests.files import csv_file


@pytest.fixture
def encoded(monkeypatch):
    """The texts that reach the model."""
    texts, encode = [], minilm.encode
    monkeypatch.setattr(minilm, "encode", lambda batch: texts.extend(batch) or encode(batch))
    return texts


def test_paraphrases_are_close_whatever_shares_their_batch():
    vectors, _ = embed(["forgot my password", "I can't log in", "a recipe for soup " * 9])
    assert np.linalg.norm(vectors, axis=1) == pytest.approx(1, abs=1e-5)
    assert vectors[0] @ vectors[1] > 0.4 > vectors[0] @ vectors[2]
    assert minilm.encode(["forgot my password"])[0][0] == pytest.approx(vectors[0], abs=1e-5)


def test_it_reads_256_tokens_and_counts_what_it_cuts():
    fits, other_end = "cat " * 254, "cat " * 200 + "dog " * 54
    for _ in ("fresh", "cached"):
        vectors, cut = embed([fits, fits + "dog", fits + "dog " * 500, other_end])
        assert cut == 2
        assert vectors[0] == pytest.approx(vectors[2], abs=1e-5)
        assert vectors[0] @ vectors[3] < 0.999


def test_each_text_is_embedded_once_ever(encoded):
    shares = []
    first, _ = embed(["one", "two", "one"], lambda share, _: shares.append(share))
    second, _ = embed(["two", "three"])
    assert sorted(encoded) == ["one", "three", "two"]
    assert np.array_equal(first[1], second[0])
    assert (shares[0], shares[-1]) == (0, 1)
    assert not list(embedding_cache.load("another embedder", ["one"]))


def test_stopping_keeps_what_was_embedded(encoded):
    def stop(share, doing):
        if share > 0.5:
            raise KeyboardInterrupt

    texts = [f"question {number}" for number in range(100)]
    with pytest.raises(KeyboardInterrupt):
        embed(texts, stop)
    assert 50 <= len(encoded) < 100
    embed(texts)
    assert sorted(encoded) == sorted(texts)


def test_a_long_list_comes_back_from_the_cache_in_order():
    hashing, texts = make_embedder("hashing"), [f"order {number % 1100}" for number in range(1500)]
    embed(texts[::3], embedder=hashing)
    for _ in ("partly cached", "cached"):
        vectors, _ = embed(texts, embedder=hashing)
        assert vectors.dtype == np.float32
        assert np.array_equal(vectors, hashing.encode(texts)[0])


def test_only_the_rows_in_use_are_embedded(encoded):
    dataset = read_files([csv_file([(f"question {n}", "same") for n in range(500)])])
    from_dataset(dataset, Sampling(length=10, starters=2))
    assert len(encoded) == 13


def test_a_damaged_cache_only_costs_time(cache_folder, caplog):
    cache_folder.mkdir()
    (cache_folder / "embeddings-v1.sqlite").write_bytes(b"not a database" * 100)
    assert embed(["hello"])[0].shape == (1, 384)
    assert "Delete it" in caplog.text


def test_version_1_of_the_cache_opens(cache_folder):
    cache_folder.mkdir()
    with closing(sqlite3.connect(cache_folder / "embeddings-v1.sqlite")) as database, database:
        database.execute("CREATE TABLE embeddings (key BLOB PRIMARY KEY, vector BLOB, cut INTEGER)")
        key = hashlib.sha256(b"Xenova/all-MiniLM-L6-v2, first 256 tokens\0hi").digest()
        database.execute("INSERT INTO embeddings VALUES (?, ?, 1)", [key, b"\0\0\x80\x3f"])
    vectors, cut = embed(["hi"])
    assert (vectors.tolist(), cut) == ([[1]], 1)


@pytest.mark.parametrize("name", [each.name for each in sample.folder("").iterdir()])
def test_a_samples_embeddings_are_those_of_its_text(name):
    dataset = sample.load(name)
    assert (dataset.faqs, len(set(dataset.topics)), dataset.embedder) == (12, 12, minilm.NAME)
    assert dataset.positions.shape == (len(dataset), 2)
    assert np.allclose(embed(dataset.questions)[0], dataset.vectors.questions, atol=1e-3)
    assert np.allclose(embed(dataset.answers)[0], dataset.vectors.answers, atol=1e-3)


@pytest.mark.parametrize("kind", ["minilm", "multilingual", "hashing"])
def test_odd_text_gets_a_unit_vector(kind):
    texts = ["?", "the", "🙂", "你好", "half \ud83d", "a\0b"]
    vectors, _ = embed(texts, embedder=make_embedder(kind))
    assert np.linalg.norm(vectors, axis=1) == pytest.approx(1, abs=1e-5)


def test_the_fallback_matches_wording_and_needs_no_model(encoded):
    texts = ["reset my password", "Password resetting", "soup", "turn on", "turn off", "x" * 2001]
    vectors, cut = embed(texts, embedder=make_embedder("hashing"))
    assert vectors[0] @ vectors[1] > 0.6 > 0.2 > vectors[0] @ vectors[2]
    assert vectors[3] @ vectors[4] < 0.99
    assert (cut, encoded) == (1, [])


def test_version_1_of_the_fallback_gives_the_vectors_that_saved_files_hold():
    fallback = make_embedder("hashing")
    alone, among = (fallback.encode(["Is it on time?", *more])[0][0] for more in ([], ["time"]))
    assert np.array_equal(alone, among)
    assert fallback.name == "Hashed word parts v1, first 2,000 characters"
    assert alone @ np.arange(512) == pytest.approx(-222.62, abs=1e-2)


def test_the_cache_is_private_and_bounded(cache_folder, monkeypatch):
    monkeypatch.setattr(embedding_cache, "MOST_BYTES", 100_000)
    for batch in range(20):
        rows = [(f"{batch} {row}", np.ones(384), False) for row in range(10)]
        embedding_cache.store("model", rows)
    status = (cache_folder / embedding_cache.FILE_NAME).stat()
    assert status.st_size < 150_000 and status.st_mode & 0o077 == 0
    assert [found.place for found in embedding_cache.load("model", ["0 0", "19 9"])] == [1]
