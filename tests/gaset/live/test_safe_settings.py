"""What an assistant does when no rule is named, and that naming one still means what it did."""

import doctest

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.safe_settings import Remembering, visit
from gaset import Assistant
from gaset.live import assistant as module
from gaset.live.near_misses import near_miss
from gaset.runs.loading import load_source
from gaset.settings import Settings
from tests.gaset.live.agents import Words

ECHO = "An answer to: {}".format
PASSWORD, FORGOTTEN = "How do I reset my password?", "I forgot my password"
NOTES = "Answer from these notes. The hotel has a pool and a gym. Dogs are welcome. Question: "
UNREAD = "The hotel has a garden. " * 60  # more than the embedder reads
RUN_ON = "please answer this guest of the seaside hotel in a warm and friendly tone, and briefly - "


def second_reply(stored, asked, **keywords):
    assistant = Assistant(None, ECHO, **keywords)
    assistant.ask(stored)
    return assistant.ask(asked)


@pytest.mark.parametrize(
    ("stored", "asked", "cause"),
    [
        ("Convert miles to kilometres", "Convert kilometres to miles", "other roles"),
        ("Does stress cause insomnia?", "Does insomnia cause stress?", "other roles"),
        ("Where is the chocolate milk?", "Where is the milk chocolate?", "other roles"),
        ("Are there flights to Rome?", "Are there flights from Rome?", "other roles"),
        ("Can you call me?", "Can I call you?", "another person"),
        ("Do you deliver to Sweden?", "Do you deliver to Norway?", "“Sweden” where"),
        ("Is the pool heated in winter?", "Is the pool heated in summer?", "says “summer”"),
        ("How do I wash a wool jumper?", "What is the way to wash a cotton jumper?", "“wool”"),
        ("How much is delivery?", "How much is express delivery?", "two says “express”"),
        (NOTES + "Is there a gym?", NOTES + "Are dogs welcome?", "template"),
        (UNREAD + "Is there a gym?", UNREAD + "Are dogs welcome?", "template"),
        (RUN_ON + "is breakfast included", RUN_ON + "can I park my van", "template"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_near_miss_is_bought_and_the_reply_says_why(stored, asked, cause):
    reply = second_reply(stored, asked)
    assert reply.created and cause in reply.reason


@pytest.mark.parametrize(
    ("stored", "asked"),
    [
        ("How do I fix a flat tyre?", "How do I repair a flat tyre?"),
        ("Copy photos from my phone to my laptop", "Copy photos to my laptop from my phone"),
        ("Do you sell lamps and bulbs?", "Do you sell bulbs and lamps?"),
        ("How do I cook rice?", "How do you cook rice?"),
        (NOTES + "Is there a gym?", NOTES + "Is there any gym?"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_synonym_or_another_order_is_still_reused(stored, asked):
    assert not second_reply(stored, asked).created


def test_the_health_preset_takes_fewer_words_for_synonyms():
    pair = "Is the menu vegan?", "Is the menu vegetarian?"
    assert [second_reply(*pair, preset=p).created for p in ("general", "health")] == [False, True]


@given(st.text(max_size=40), st.lists(st.sampled_from(["to", "I", "tea", "Rome", ".", "'s", "退"])))
def test_any_text_can_be_compared_and_is_no_near_miss_of_itself(text, words):
    def embed(texts):
        return Words().encode(texts)[0]

    other = " ".join(words)
    assert near_miss(text, text, embed) == near_miss(other, other, embed) == ""
    assert bool(near_miss(text, other, embed)) == bool(near_miss(other, text, embed))


def test_a_long_visit_keeps_to_the_limit_and_reuses():
    source = load_source(Settings(source="helpdesk"))
    right, wrong, estimate = visit(source, Remembering(source), seed=0)
    assert right > 0.2 and wrong <= 0.06 and 0 < estimate <= 0.06


def test_wrong_answers_use_up_the_allowance():
    assistant = Assistant(None, ECHO)
    replies = [assistant.ask(PASSWORD) for _ in range(9)]
    for reply in replies[1:]:
        assistant.rate(reply, good=False)
    assert assistant.wrong_share().estimate == pytest.approx(8 / 9)
    assert "no room" in assistant.ask(FORGOTTEN).reason


def test_repeats_and_near_misses_cost_none_of_the_budget(tmp_path):
    assistant = Assistant(tmp_path / "a.sqlite", ECHO)
    for question in [PASSWORD] * 30 + ["Can you call me?", "Can I call you?"]:
        assistant.ask(question)
    assert assistant.wrong_share() == (0, 0, 0)
    assert not assistant.ask(FORGOTTEN).created
    assert Assistant(tmp_path / "a.sqlite").wrong_share() == assistant.wrong_share() != (0, 0, 0)


def test_what_another_rule_served_does_not_stop_all_reuse(tmp_path):
    careless = Assistant(tmp_path / "a.sqlite", ECHO, rule="paper", cost=100)
    for question in (PASSWORD, *(f"Where is order {number}?" for number in range(20))):
        careless.ask(question)
    assert careless.wrong_share() is None
    assert Assistant(tmp_path / "a.sqlite").ask(FORGOTTEN).written_for == PASSWORD


def test_a_named_rule_gets_no_head_start_and_no_new_safeguard_unasked():
    pair = "Can you call me?", "Can I call you?"
    assert second_reply(PASSWORD, FORGOTTEN, max_wrong=0.05).created
    assert second_reply(*pair, cost=2).exchange.why.rule == "lookahead"
    assert not second_reply(*pair, cost=100).created
    assert second_reply(*pair, cost=100, safeguards="all").created


def test_the_example_in_the_docstring_runs():
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
