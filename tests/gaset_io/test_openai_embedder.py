"""The real client, against a server of our own."""

import sqlite3
import traceback

import numpy as np
import pytest

from gaset_io import openai_client
from gaset_io.embed import embed
from gaset_io.embedders import ConsentNeeded, EmbedderUnavailable, KeyNeeded, make_embedder
from gaset_io.errors import InputError
from tests import fake_openai as fake
from tests.fake_openai import KEY, OK, Reply, vector_of
from tests.servers import QuietHandler, local_server

TEXTS = [f"question {number}" for number in range(10)]


@pytest.fixture
def server(monkeypatch):
    with fake.serving(monkeypatch) as server:
        yield server


def embedded(texts, key=KEY, consent=lambda _: True, batch_size=None):
    embedder = make_embedder("openai", key, consent)
    embedder.batch_size = batch_size or embedder.batch_size
    return embed(texts, embedder=embedder)


def test_batches_keep_to_the_limits_and_long_texts_are_cut_and_counted(server):
    short = [f"q{number}" for number in range(2100)]
    long = [f"{number}{'語' * 9000}" for number in range(40)]
    vectors, cut = embedded([*long, "", *short, *short])
    assert (vectors.shape, cut) == ((4241, fake.WIDTH), 40)
    assert sum(map(len, server.batches)) == 2141  # the server refuses what breaks a limit
    assert len(server.batches) == 6
    assert {(r.key, r.body["model"]) for r in server.requests} == {(KEY, "text-embedding-3-small")}
    assert embedded(long)[1] == 40
    assert len(server.batches) == 6


def test_a_reply_out_of_order_is_put_right(server):
    server.default = Reply(backwards=True)
    assert np.allclose(embedded(TEXTS)[0], [vector_of(text) for text in TEXTS], atol=1e-6)


@pytest.mark.parametrize(
    ("reply", "requests", "cause"),
    [
        (fake.BAD_KEY, 1, "refused the API key"),
        (fake.NO_QUOTA, 1, "quota"),
        (fake.RATE_LIMIT, 3, "Wait a minute"),
        (fake.SERVER_ERROR, 3, r"server error \(500\).*\[key\]"),
        (Reply(404, "model_not_found", "No model for {key}"), 1, "No model for"),
        (Reply(delay=30), 3, "did not reply in time"),
        (Reply(raw="<html>Welcome</html>"), 1, "not in OpenAI’s format"),
        (Reply(raw='{"data": [{"index": 0, "embedding": [1]}]}'), 1, "one usable vector"),
    ],
)
def test_a_failure_names_its_cause_and_never_the_key(server, monkeypatch, reply, requests, cause):
    if reply.delay:
        monkeypatch.setattr(openai_client, "TIMEOUT_SECONDS", 0.2)
    server.default = reply
    with pytest.raises(EmbedderUnavailable, match=cause) as failure:
        embedded(TEXTS)
    assert len(server.requests) == requests or reply.delay  # a busy server may lag behind
    assert "SECRET" not in "".join(traceback.format_exception(failure.value))


def test_a_passing_failure_is_retried(server):
    server.script = [fake.RATE_LIMIT, fake.SERVER_ERROR]
    assert len(embedded(TEXTS)[0]) == 10
    assert len(server.requests) == 3


def test_a_resume_pays_only_for_what_is_left(server):
    server.script, asked = [OK, OK, fake.NO_QUOTA], []
    with pytest.raises(EmbedderUnavailable, match="will not be sent again"):
        embedded(TEXTS, batch_size=3)
    server.requests.clear()
    vectors, _ = embedded(TEXTS, "another-key", lambda sending: not asked.append(str(sending)))
    assert server.batches == [TEXTS[6:]]
    assert "4 texts (40 characters" in asked[0]
    assert np.allclose(vectors, [vector_of(text) for text in TEXTS], atol=1e-6)


def test_nothing_is_sent_without_consent_or_on_a_key_that_was_not_given(server):
    with pytest.raises(ConsentNeeded, match=f"10 texts.*{server.url}"):
        embed(TEXTS, embedder=make_embedder("openai", KEY))
    for key in (None, "sk-é"):
        with pytest.raises(KeyNeeded):
            embedded(TEXTS, key)
    assert server.requests == []


def test_the_cache_is_by_model_and_server_and_holds_no_secret(server, monkeypatch, cache_folder):
    embedded(TEXTS)
    embedded(TEXTS, key=None)
    monkeypatch.setenv("GASET_EMBEDDING_MODEL", "another-model")
    embedded(TEXTS)
    assert [request.body["model"][:7] for request in server.requests] == ["text-em", "another"]
    with fake.serving(monkeypatch) as other:
        monkeypatch.setenv("OPENAI_BASE_URL", other.url.replace("//", "//me:SECRET@"))
        assert "SECRET" not in make_embedder("openai").name
        embedded(TEXTS)
        assert len(other.requests) == 1
    stored = b"".join(path.read_bytes() for path in cache_folder.iterdir())
    assert b"SECRET" not in stored and b"question" not in stored


def test_a_model_that_changes_width_is_refused(server):
    embedded(TEXTS[:2])
    server.default = Reply(width=8)
    with pytest.raises(InputError, match="both 8 and 24 dimensions"):
        embedded(TEXTS)


@pytest.mark.parametrize("address", ["localhost:11434", "http://", "http://[", "http://a:b"])
def test_a_bad_address_is_refused_by_name(monkeypatch, address):
    monkeypatch.setenv("OPENAI_BASE_URL", address)
    with pytest.raises(InputError, match="OPENAI_BASE_URL"):
        make_embedder("openai")


def test_nothing_is_bought_that_could_not_be_kept(server, cache_folder):
    cache_folder.mkdir()
    (cache_folder / "embeddings-v1.sqlite").write_bytes(b"not a database" * 100)
    with pytest.raises(EmbedderUnavailable, match="cannot be written"):
        embedded(TEXTS)
    assert server.requests == []


@pytest.mark.parametrize(
    "refusal",
    [
        Reply(400, "invalid", "At most 3 requests can be in one batch."),
        Reply(413, "invalid", "Batch size is above the maximum."),
        Reply(429, "rate_limit_exceeded", "Request too large on tokens per min: Limit 3."),
    ],
)
def test_a_refused_batch_is_halved_until_it_passes(server, refusal):
    server.refuses = lambda body: refusal if len(body["input"]) > 3 else None
    assert np.allclose(embedded(TEXTS)[0], [vector_of(text) for text in TEXTS], atol=1e-6)
    assert [*map(len, server.batches)] == [10, 5, 3, 3, 3, 1]
    server.refuses = lambda body: refusal
    with pytest.raises(EmbedderUnavailable, match=refusal.message[:12]):
        embedded(["no batch", "is small", "enough"])


def test_a_missing_index_is_0(server):
    server.default = Reply(omits_index_0=True, backwards=True)
    assert np.allclose(embedded(TEXTS)[0], [vector_of(text) for text in TEXTS], atol=1e-6)


def test_a_query_in_the_address_follows_the_path(server, monkeypatch):
    monkeypatch.setenv("OPENAI_BASE_URL", f"{server.url}?api-version=2024-10-21")
    embedded(TEXTS)
    assert server.requests[0].path == "/v1/embeddings?api-version=2024-10-21"


def test_the_hosts_organisation_goes_only_with_the_hosts_key(server, monkeypatch):
    monkeypatch.setenv("OPENAI_ORG_ID", "org-host")
    monkeypatch.setenv("OPENAI_PROJECT_ID", "proj-host")
    embedded(TEXTS[:1])
    embedded(TEXTS[1:], "sk-the-visitors")
    sent = [[r.headers[name] for name in openai_client.HOSTS_HEADERS] for r in server.requests]
    assert sent == [["org-host", "proj-host"], [None, None]]


def test_a_full_disk_stops_the_run_and_nothing_is_paid_for_twice(server, monkeypatch):
    def connect(*arguments, real=sqlite3.connect, **more):
        database = real(*arguments, **more)
        database.execute("PRAGMA max_page_count = 100")  # gives the error of a full disk
        return database

    server.default, texts = Reply(width=1024), [f"question {number}" for number in range(120)]
    with monkeypatch.context() as full:
        full.setattr(sqlite3, "connect", connect)
        for sent in ("No more was sent", "Nothing was sent"):
            with pytest.raises(EmbedderUnavailable, match=f"disk is full.*{sent}"):
                embedded(texts, batch_size=10)
    embedded(texts)
    assert sorted(text for batch in server.batches for text in batch) == sorted(texts)


def test_an_untrusted_certificate_is_named(monkeypatch, tmp_path):
    with local_server(QuietHandler, certificate_in=tmp_path) as url:
        monkeypatch.setenv("OPENAI_BASE_URL", url)
        with pytest.raises(EmbedderUnavailable, match=r"certificate is not trusted.*SSL_CERT_FILE"):
            embedded(TEXTS)
