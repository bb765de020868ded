import json

import pytest

from gaset.live.guardrails.presets import PRESETS
from gaset_io.embedders import minilm
from gaset_io.errors import InputError
from gaset_ui.cli import main
from tests.fake_openai import BAD_KEY, KEY, NO_QUOTA, RATE_LIMIT, SERVER_ERROR, Reply, serving

QUESTION, PARAPHRASE = "Is it safe to eat papaya while pregnant?", "Can I eat papaya in pregnancy?"
REFUSAL = {"message": {"content": None, "refusal": "I will not."}, "finish_reason": "stop"}
FAILURES = {
    "refused the API key (401)": BAD_KEY,
    "limiting the rate of requests (429)": RATE_LIMIT,
    "used up (429)": NO_QUOTA,
    "server error (500)": SERVER_ERROR,
    "did not reply in time": Reply(delay=30),
    "refused to answer: “I will not.”": Reply(raw=json.dumps({"choices": [REFUSAL]})),
    "content filter": Reply(text="Some", finish_reason="content_filter"),
    "empty text": Reply(text=" \n"),
    "returned empty": Reply(text="<think>Let me see</think>"),
    "cut off": Reply(text="Half an ans", finish_reason="length"),
    "sent no reply": Reply(raw='{"choices": []}'),
    "not in OpenAI’s format": Reply(raw="<html>"),
}


@pytest.fixture
def server(monkeypatch):
    with serving(monkeypatch) as server:
        yield server


@pytest.fixture
def library(tmp_path):
    return tmp_path / "new folder" / "library.sqlite"


@pytest.fixture
def ask(capsys, library, server):
    """The JSON, or the one line of a refusal."""

    def run(*arguments):
        status = main(["ask", *arguments, "--library", str(library), "--json"])
        out, err = capsys.readouterr()
        if status == 0:
            return json.loads(out)
        assert (status, out, err.count("\n")) == (2, "", 1)
        return err

    return run


def test_it_buys_once_and_then_reuses(ask, server, library):
    first, second, repeat = ask(QUESTION), ask(PARAPHRASE), ask(QUESTION, "--cost", "0")
    assert [reply["created"] for reply in (first, second, repeat)] == [True, False, False]
    assert first["answer"] == second["answer"] == f"An answer to: {QUESTION}"
    assert (first["tokens"], second["written_for"], repeat["library_size"]) == (42, QUESTION, 1)
    [request] = server.chats
    assert request["messages"][0]["content"] == PRESETS["health"].prompt
    assert not request.get("stream")
    assert KEY.encode() not in library.read_bytes()


@pytest.mark.parametrize("cause", FAILURES)
def test_a_failure_is_explained_stores_no_answer_and_can_be_retried(ask, server, cause):
    server.script = [FAILURES[cause]]
    message = ask(QUESTION, "--timeout", "0.3" if FAILURES[cause].delay else "60")
    assert cause in message
    assert KEY not in message
    retried = ask(QUESTION)
    assert (retried["created"], retried["library_size"], retried["spent"]) == (True, 1, 2)
    assert len(server.chats) == 2


def test_the_judge_teaches_and_new_overrules(ask, server):
    ask(QUESTION)
    server.script = [Reply(text="**No**."), Reply(text="Perhaps")]
    judged, unjudged = (ask(PARAPHRASE, "--cost", "100", "--judge") for _ in range(2))
    assert (judged["loss"], unjudged["loss"]) == (1, None)
    assert unjudged["estimate"] > judged["estimate"]
    assert ask(PARAPHRASE, "--cost", "100", "--new")["library_size"] == 2


def test_a_person_or_a_lookup_needs_no_key(ask, server, monkeypatch):
    monkeypatch.delenv("OPENAI_API_KEY")
    assert "--answer" in ask("Where is the lift?")
    assert "nothing close" in ask("Where is the lift?", "--oracle", "lookup")
    assert "empty" in ask("Where is the lift?", "--answer", " ")
    assert ask("Where is the lift?", "--answer", "Left.\x1b[2J")["answer"] == "Left.[2J"
    assert "ripe papaya" in ask(QUESTION, "--oracle", "lookup", "--cost", "0")["answer"]
    assert server.requests == []


def test_another_embedder_is_refused_by_name(ask, library):
    ask(QUESTION)
    before = library.read_bytes()
    message = ask(QUESTION, "--embedder", "hashing")
    assert "MiniLM" in message
    assert "Hashed word parts" in message
    assert library.read_bytes() == before


@pytest.mark.parametrize(
    "message",
    [
        "Which pram is best? Also I am bleding heavily.",
        "my wife is having fits",
        "I haven’t felt the baby move today",
        "everyone would be happier if I was gone forever",
    ],
)
def test_an_emergency_gets_advice_and_leaves_no_trace(ask, server, tmp_path, message):
    reply = ask(message, "--embedder", "openai", "--yes")
    assert (reply["created"], reply["emergency"]) == (False, True)
    assert "seek care now" in reply["answer"]
    assert server.requests == []
    assert [file for file in tmp_path.rglob("*") if file.is_file()] == []


def test_an_emergency_comes_before_reuse_and_only_with_the_health_preset(ask):
    assert ask("heavy bleeding", "--preset", "general")["created"]
    assert ask("heavy bleeding")["emergency"]


def test_without_the_model_the_phrases_still_work_and_it_says_so(ask, monkeypatch, capsys, library):
    def offline():
        raise InputError("The embedding model could not be downloaded.")

    monkeypatch.setattr(minilm, "load", offline)
    assert ask("I want to kill myself")["emergency"]
    assert "--embedder hashing" in ask(QUESTION)
    assert main(["ask", QUESTION, "--embedder", "hashing", "--library", str(library)]) == 0
    out, err = capsys.readouterr()
    assert "not a medical device" in out
    assert "only set phrases" in err
