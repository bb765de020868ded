"""The real client, against a server that replies as compatible servers are known to."""

import pytest

from gaset_io.errors import InputError
from gaset_io.oracles import LanguageModel, Meter
from tests.fake_openai import KEY, Reply, serving


@pytest.fixture
def server(monkeypatch):
    with serving(monkeypatch) as server:
        yield server


def model(name="local", **more):
    return LanguageModel(KEY, name, "Be brief.", **more)


def caps(server):
    return [(name, chat[name]) for chat in server.chats for name in chat if "tokens" in name]


@pytest.mark.parametrize(
    "content",
    [
        "<think>No, wait.</think>\n\nYes, at nine.",
        "No, wait.\n</think>\nYes, at nine.",
        "[THINK]No, wait.[/THINK]Yes, at nine.",
        "<|channel|>analysis<|message|>No.<|end|><|channel|>final<|message|>Yes, at nine.",
        [
            {"type": "thinking", "thinking": [{"type": "text", "text": "No, wait."}]},
            {"type": "reasoning", "text": "No, wait."},
            {"type": "text", "text": "Yes, "},
            {"type": "text", "text": "at nine."},
        ],
    ],
)
def test_only_the_answer_is_stored_or_judged(server, content):
    server.default = Reply(text=content)
    assert model().answer("Are you open?").text == "Yes, at nine."
    assert model().judge("Are you open?", "We open at nine.") == 0


@pytest.mark.parametrize("text", ["Put it between <think> and </think>.", "End with `</think>`."])
def test_an_answer_about_the_tags_is_kept_whole(server, text):
    server.default = Reply(text=text, finish_reason="eos_token")
    assert model().answer("How is reasoning marked?").text == text


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(finish_reason="length"), "cut off"),
        (Reply(finish_reason="model_length"), "cut off.*model_length"),
        (Reply(finish_reason="MAX_TOKENS"), "cut off"),
        (Reply(finish_reason="insufficient_system_resource"), "cut off"),
        (Reply(finish_reason="content_filter"), "refused"),
        (Reply(text="<think>Let me see"), "empty"),
        (Reply(text="Let me see.</think>"), "empty"),
        (Reply(text="word " * 4001), "20,004 characters"),
        (Reply(text=[7]), "not in OpenAI’s format"),
    ],
)
def test_a_reply_that_is_not_a_whole_answer_is_refused(server, reply, cause):
    server.default = reply
    with pytest.raises(InputError, match=cause):
        model().answer("Are you open?")
    assert len(server.chats) == 1


def test_the_cap_is_halved_to_fit_a_small_context(server):
    too_long = Reply(400, "invalid", "This model's maximum context length is 1024 tokens.")
    server.refuses = lambda body: too_long if body["max_tokens"] > 1000 else None
    meter = Meter(1)
    assert model(meters=[meter]).answer("Hello").text == "An answer to: Hello"
    assert ([cap for _, cap in caps(server)], meter.calls) == ([4000, 2000, 1000], 1)
    server.refuses = lambda body: too_long
    with pytest.raises(InputError, match="maximum context length"):
        model().answer("Hello")


@pytest.mark.parametrize(
    ("name", "unknown", "known"),
    [
        ("o3-lookalike", "max_completion_tokens", "max_tokens"),
        ("my-deployment", "max_tokens", "max_completion_tokens"),
    ],
)
def test_the_cap_goes_by_the_name_that_the_server_knows(server, name, unknown, known):
    refusal = Reply(422, "invalid", f"Extra inputs are not permitted: {unknown}")
    server.refuses = lambda body: refusal if unknown in body else None
    model(name).answer("Hello")
    assert caps(server) == [(unknown, 4000), (known, 4000)]


def test_the_cap_can_be_set(server, monkeypatch):
    monkeypatch.setenv("GASET_MAX_TOKENS", "300")
    model().answer("Hello")
    model("gpt-5.4-mini", max_tokens=50).answer("Hello")
    assert caps(server) == [("max_tokens", 300), ("max_completion_tokens", 50)]
    monkeypatch.setenv("GASET_MAX_TOKENS", "0")
    with pytest.raises(InputError, match="GASET_MAX_TOKENS must be"):
        model().answer("Hello")


def test_a_query_in_the_address_follows_the_path(server, monkeypatch):
    monkeypatch.setenv("OPENAI_BASE_URL", f"{server.url}/?api-version=preview")
    model().answer("Hello")
    assert server.requests[0].path == "/v1/chat/completions?api-version=preview"
