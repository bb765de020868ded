"""What vector stores export."""

import base64
import hashlib
import sqlite3

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from gaset_io.errors import InputError
from gaset_io.readers import File
from tests.exports import PAIRS
from tests.files import csv_file, json_file, jsonl_file, parquet_file, read, rows_of, zip_file

VECTORS = np.random.default_rng(0).normal(size=(len(PAIRS), 12)).astype("<f4")
EACH = [(f"n-{n}", q, a, VECTORS[n].tolist()) for n, (q, a) in enumerate(PAIRS)]


def assert_whole(*files):
    dataset = read(*files)
    assert list(zip(dataset.questions, dataset.answers, strict=True)) == PAIRS
    np.testing.assert_allclose(dataset.vectors.questions, VECTORS)
    return dataset


@pytest.mark.parametrize(
    "layout",
    [
        "Q: {} A: {}",
        "Question: {}\nAnswer: {}",
        "row: 3\nquestion: {}\nanswer: {}",
        "**Q:** {}\n\n**A:** {}",
        "### Question\n{}\n\n### Answer\n{}",
        "Q1. {}\nA1. {}",
        "[Q] {}\n[A] {}",
        "Frage: {} | Antwort: {}",
        "问：{}答：{}",  # noqa: RUF001
    ],
)
def test_one_text_is_split_and_its_vector_covers_both(layout):
    rows = [(key, layout.format(q, a), v) for key, q, a, v in EACH]
    ids, texts, vectors = zip(*rows, strict=True)
    for file in (
        csv_file(rows, ("id", "content", "embedding")),
        json_file({"ids": ids, "documents": texts, "embeddings": vectors}),
    ):
        assert assert_whole(file).vectors_cover_pairs


def test_a_mark_inside_a_question_or_a_prompt_splits_nothing():
    rows = [(f"Q: Is plan A: {q}\nA: {a}",) for q, a in PAIRS]
    assert rows_of(csv_file(rows, ("text",))) == [(f"Is plan A: {q}", a) for q, a in PAIRS]
    judged = [(f"Q: {q} A: {a} Is that right?", f"Yes, {q}") for q, a in PAIRS]
    assert rows_of(csv_file(judged, ("prompt", "completion"))) == judged


@pytest.mark.parametrize(
    "record",
    [
        lambda pair, v: {"payload": pair, "vector": v},
        lambda pair, v: {"payload": pair, "vector": {"dense": v}},
        lambda pair, v: {"metadata": pair, "values": v},
        lambda pair, v: {"properties": pair, "_additional": {"vector": v}},
    ],
)
def test_a_vector_beside_its_record_is_kept(record):
    records = [{"id": key, **record({"question": q, "answer": a}, v)} for key, q, a, v in EACH]
    by_id = {each["id"]: each for each in records}
    for shape in (records, {"result": {"points": records}}, {"vectors": by_id}):
        assert not assert_whole(json_file(shape)).vectors_cover_pairs


BY_ID = {key: v for key, _, _, v in reversed(EACH)}
TEXTS = [{"doc_id": key, "question": q, "answer": a} for key, q, a, _ in EACH]


@pytest.mark.parametrize("texts", [TEXTS, {t["doc_id"]: t | {"doc_id": 1} for t in TEXTS}])
@pytest.mark.parametrize(
    "vectors",
    [
        BY_ID,
        {"embedding_dict": BY_ID, "metadata_dict": {key: {"kind": "node"} for key in BY_ID}},
        [{"id": key, "embedding": v} for key, v in (BY_ID | {"n-9": [0.5] * 12}).items()],
    ],
)
def test_vectors_in_another_file_are_joined_by_id(texts, vectors):
    files = json_file(texts), File("vectors.json", json_file(vectors).content)
    assert_whole(*files)
    assert_whole(*reversed(files))
    assert_whole(zip_file(*files))


def test_a_row_whose_id_has_no_vector_is_listed():
    dataset = read(json_file(TEXTS), json_file({k: v for k, v in BY_ID.items() if k != "n-1"}))
    assert [(row.row, row.reason) for row in dataset.skipped] == [(2, "no vector has its id")]
    np.testing.assert_allclose(dataset.vectors.questions, VECTORS[[0, 2, 3]])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    arrays("<f4", (4, 16), elements=st.floats(2**-10, 4, width=32), unique=True),
    st.sampled_from(["<f4", "<f8"]),
    st.sampled_from([bytes.hex, lambda b: "\\x" + b.hex(), lambda b: base64.b64encode(b).decode()]),
)
def test_packed_vectors_are_unpacked(vectors, kind, pack):
    rows = [(*p, pack(v.astype(kind).tobytes())) for p, v in zip(PAIRS, vectors, strict=True)]
    found = read(csv_file(rows, ("question", "answer", "embedding"))).vectors.questions
    np.testing.assert_allclose(found, vectors)


def test_bytes_in_parquet_are_a_vector_and_a_hash_is_none():
    rows = [(*pair, v.tobytes()) for pair, v in zip(PAIRS, VECTORS, strict=True)]
    assert_whole(parquet_file(rows, ("question", "answer", "vector")))
    hashed = [(q, a, hashlib.sha256(q.encode()).hexdigest()) for q, a in PAIRS]
    assert read(csv_file(hashed, ("question", "answer", "vector_id"))).vectors is None


def test_a_stores_own_file_is_refused_with_the_lines_that_export_it():
    database = sqlite3.connect(":memory:")
    database.execute("CREATE TABLE faq (question)")
    with pytest.raises(InputError, match=r"an SQLite database.*sqlite3 -header -csv.*chromadb"):
        read(File("store.db", database.serialize()))
    database.close()
    index = File("index.bin", b"IxF2" + VECTORS.tobytes())
    with pytest.raises(InputError, match=r"a FAISS index.*reconstruct_n"):
        read(csv_file(PAIRS), index)
    assert "a FAISS index" in str(read(zip_file(csv_file(PAIRS), index)).warnings)


def test_one_record_is_one_row():
    record = {"query": PAIRS[0][0], "embedding": EACH[0][3], "answer": PAIRS[0][1]}
    for file in (json_file([record]), json_file(record), jsonl_file([record])):
        with pytest.raises(InputError, match=r"at least 2 usable rows.* has 1"):
            read(file)


@pytest.mark.parametrize("name", ["class_name", "label", "response_model", "anything"])
def test_one_value_throughout_is_neither_label_nor_answer(name):
    assert (
        read(csv_file([(q, "A text node") for q, _ in PAIRS], ("text", name))).basis == "questions"
    )


def test_labels_may_be_sorted():
    rows = [(f"Where is parcel {n}?", "late" if n < 250 else "lost") for n in range(300)]
    assert read(csv_file(rows, ("text", "label"))).basis == "labels"


def test_another_answer_column_does_not_keep_the_old_ones_vectors():
    header = ["question", "answer", "draft", "question_embedding", "answer_embedding"]
    rows = [(q, a, f"Perhaps: {a}", v, v[::-1]) for _, q, a, v in EACH]
    assert read(csv_file(rows, header), columns={"answer": "answer"}).vectors.answers is not None
    changed = read(csv_file(rows, header), columns={"answer": "draft"})
    assert changed.vectors.answers is None
    assert "“answer_embedding” belongs to “answer”" in str(changed.remarks)
    with_own = csv_file([(*row, row[3]) for row in rows], [*header, "draft_embedding"])
    np.testing.assert_allclose(read(with_own, columns={"answer": "draft"}).vectors.answers, VECTORS)
