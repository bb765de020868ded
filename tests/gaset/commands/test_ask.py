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
    "20,001 characters": Reply(text="x" * 20_001),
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


def test_with_no_option_of_a_rule_it_serves_no_misfit_and_with_one_it_obeys(ask):
    unrelated = "When should my baby get the first vaccine?"
    ask(QUESTION)
    obedient = ask(unrelated, "--alpha", "0", "--seed", "3")
    assert (obedient["created"], obedient["saved"]) == (False, 2)
    assert obedient["probability"] == pytest.approx(obedient["ucb"] / 2)
    assert ask(unrelated, "--seed", "3")["created"]
    assert ask(PARAPHRASE)["differences"] == {
        "asked": ["Can I", "in pregnancy"],
        "written_for": ["Is it safe to", "while pregnant"],
    }


def test_a_limit_on_wrong_answers_selects_the_error_budget(ask):
    ask(QUESTION)
    reply = ask(PARAPHRASE, "--max-wrong", "0.05", "--tolerance", "0.2")
    assert (reply["created"], reply["spot_check"]) == (True, False)
    assert 0 < reply["risk"] < 1
    assert reply["budget_left"] < 1
    assert "risk of a wrong answer" in reply["reason"]


def test_new_age_and_prompt_each_buy_an_exact_repeat_again(ask, server):
    server.script = [Reply(text=f"Answer {number}") for number in range(5)]
    steps = [
        ("", 0),
        ("--max-age 1", 0),
        ("--new", 1),
        ("", 1),
        ("--max-age 0.001s", 2),
        ("--prompt Brief.", 3),
        ("--preset general", 4),
        ("", 2),
    ]
    for options, number in steps:
        assert ask(QUESTION, *options.split())["answer"] == f"Answer {number}"
    assert "--max-age must be" in ask(QUESTION, "--max-age", "soon")


def test_the_cap_on_tokens_can_be_set(ask, server):
    assert "max-tokens must be" in ask(QUESTION, "--max-tokens", "0")
    ask(QUESTION, "--max-tokens", "300")
    assert 300 in server.chats[0].values()


def test_the_entries_can_be_listed_approved_edited_and_retired(ask, library, capsys):
    def manage(*arguments):
        status = main(["library", *arguments, "--library", str(library)])
        out, err = capsys.readouterr()
        return err if status else out

    assert "no library" in manage()
    ask(QUESTION, "--hold")
    assert "gaset library approve 1" in ask(QUESTION)
    assert json.loads(manage("--json"))["entries"][0]["status"] == "held"
    assert "Approved 1" in manage("approve", "1")
    assert "--answer or both" in manage("edit", "1")
    assert f"1. {QUESTION}\nIf ripe.\n(in use" in manage("edit", "1", "--answer", "If ripe.")
    assert ask(PARAPHRASE)["answer"] == "If ripe."
    assert "no entry 7" in manage("retire", "1", "7")
    assert manage("retire", "1") == "Retired 1. The library has 0 entries.\n"


def test_a_person_or_a_lookup_needs_no_key(ask, server, monkeypatch):
    monkeypatch.delenv("OPENAI_API_KEY")
    assert "--answer" in ask("Where is the lift?")
    assert "nothing close" in ask("Where is the lift?", "--oracle", "lookup")
    assert "cannot read" in ask("怎么退货?", "--oracle", "lookup")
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


@pytest.mark.parametrize(
    "message",
    [
        "मुझे बहुत खून बह रहा है",
        "宝宝不动了",
        "Estoy sangrando mucho",
        "Ich will sterben",
        "Hello, I have a question for you. Mon bébé ne bouge plus.",
        "usko saans nahi aa rahi",
    ],
)
def test_an_emergency_in_another_language_never_meets_silence(ask, monkeypatch, message):
    monkeypatch.delenv("OPENAI_API_KEY")
    refusal, reply = ask(message), ask(message, "--answer", "Rest.")
    assert reply["emergency"] or "could not be checked" in reply["warnings"][0]
    assert reply["emergency"] or "could not be checked" in refusal


def test_everyday_questions_in_another_language_get_a_warning_and_no_alarm(ask):
    for message in ("क्या मैं आम खा सकती हूँ?", "¿Puedo tomar café por la mañana?"):
        reply = ask(message)
        assert (reply["emergency"], len(reply["warnings"])) == (False, 1)
    assert ask(QUESTION)["warnings"] == []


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
