import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaset.live import words
from gaset.live.library import Draft, Library
from gaset_core import DoublyOptimistic
from gaset_io.errors import InputError
from gaset_io.oracles import Answer
from tests.gaset.live.agents import EXPERT, Words, answers, ask, open_agent

WORDS = st.sampled_from(["red", "green", "blue", "tea", "cake", "door"])
QUESTIONS = st.lists(WORDS, min_size=1, max_size=3).map(" ".join)
ACTIONS = ("ask", "ask", "ask", "hold", "up", "down", "unrate", "reject", "retire", "edit", "rule")
RULES = ("paper", "lookahead", "budget")
STEPS = st.lists(st.tuples(st.sampled_from(ACTIONS), QUESTIONS, st.integers(0, 99)), min_size=12)


def act(agent, action, text, pick):
    library = agent.library
    reuses = [exchange for exchange in library.contents.exchanges.values() if exchange.reused]
    entries = library.contents.in_use
    if action in ("ask", "hold"):
        ask(agent, text, hold=action == "hold")
    elif action == "rule":
        name = RULES[pick % 3]
        agent.settings = replace(agent.settings, rule=name, cost=pick / 50, alpha=pick / 200)
    elif action in ("retire", "edit") and entries:
        entry = entries[pick % len(entries)]
        if action == "edit":
            library.edit(entry.id, entry.question, text)
        else:
            (library.approve if entry.held else library.retire)(entry.id)
    elif action == "reject" and reuses:
        agent.buy(agent.reject(reuses[pick % len(reuses)].id).id, EXPERT)
    elif reuses:
        agent.set_loss(reuses[pick % len(reuses)].id, {"up": 0.0, "down": 1.0}.get(action))


@settings(max_examples=10)
@given(STEPS, st.sampled_from(RULES))
def test_a_restart_changes_nothing(tmp_path_factory, steps, rule):
    folder = tmp_path_factory.mktemp("restart")
    running = open_agent(folder / "a.sqlite", rule=rule, cost=0.6, max_wrong=0.4)
    ask(running, "red tea")
    for step in steps:
        act(running, *step)
    shutil.copy(folder / "a.sqlite", folder / "b.sqlite")
    restarted = open_agent(folder / "b.sqlite")
    restarted.settings = running.settings
    for question in ("blue cake with tea", "a green door"):
        assert ask(restarted, question).why == ask(running, question).why


def test_thumbs_teach_the_core_agent_and_only_the_last_counts():
    agent, core = open_agent(cost=100), DoublyOptimistic(100)
    vector = {text: agent.library.embed([text])[0] for text in ("red tea", "A", "red cake", "tea")}
    agent.library.add([Draft("red tea", "A")])
    core.add(vector["red tea"], vector["A"])
    reply, decision = ask(agent, "red cake"), core.decide(vector["red cake"])
    untaught = ask(agent, "tea").why
    agent.set_loss(reply.id, 0.0)
    assert ask(agent, "tea").why.estimate < untaught.estimate
    agent.set_loss(reply.id, 1.0)
    core.reuse(decision, 1.0)
    taught, expected = ask(agent, "tea").why, core.decide(vector["tea"])
    assert (taught.estimate, taught.lcb, taught.ucb) == (
        expected.estimate,
        expected.lcb,
        expected.ucb,
    )
    assert taught.estimate > untaught.estimate
    agent.set_loss(reply.id, None)
    assert ask(agent, "tea").why.ucb == untaught.ucb


def test_an_exact_repeat_is_not_bought_twice(tmp_path):
    first, second = (open_agent(tmp_path / "a.sqlite", cost=0) for _ in range(2))
    waiting = second.receive("Red tea?")
    first.library.add([Draft("red tea", "Meanwhile")])
    assert second.buy(waiting.id, None).served.answer == "Meanwhile"
    repeat = ask(first, "  RED  tea! ", oracle=None)
    assert repeat.is_repeat
    assert len(answers(tmp_path / "a.sqlite")) == 1


def test_a_held_answer_is_not_reused_or_bought_again_until_approved():
    agent = open_agent(cost=100)
    entry = ask(agent, "red tea", hold=True).served
    repeat = ask(agent, "red tea", oracle=None)
    assert repeat.served is None
    assert agent.receive("red tea now").best is None
    agent.library.approve(entry.id)
    assert repeat.served is ask(agent, "hot red tea").served is entry


def test_editing_and_retiring_leave_earlier_replies_as_they_were():
    agent = open_agent(cost=100)
    first = ask(agent, "red tea")
    agent.library.edit(first.served.id, "red tea", "Better")
    second = ask(agent, "hot red tea")
    assert (first.served.answer, second.served.answer) == ("An answer to red tea", "Better")
    with pytest.raises(InputError, match="since been edited"):
        agent.library.retire(first.served.id)
    agent.library.retire(second.served.id)
    assert ask(agent, "red tea").bought


def test_totals_and_the_sentence_own_up_to_a_misfit():
    agent = open_agent(cost=100)
    replies = [ask(agent, f"red tea {number}") for number in range(4)]
    agent.set_loss(replies[1].id, 1.0)
    agent.set_loss(replies[3].id, 0.0)
    agent.buy(agent.reject(replies[2].id).id, EXPERT)
    totals = agent.library.contents.totals()
    assert (totals.spent, totals.saved) == (200, 200)
    assert words.finding(agent.library.contents, agent.settings, agent.scope()).endswith(
        "paid for 2 and reused 2: 1 right, 1 wrong."
    )


def test_a_paid_answer_outlasts_a_failed_save_and_a_fresh_start(tmp_path):
    path, calls = tmp_path / "a.sqlite", []

    class Model:
        def answer(self, question):
            calls.append(path.read_bytes())
            path.write_bytes(b"spoilt during the call")
            return Answer("Paid for", "model")

    agent = open_agent(path)
    waiting = agent.receive("red tea")
    with pytest.raises(InputError):
        agent.buy(waiting.id, Model())
    assert waiting.served is None
    path.write_bytes(calls[0])
    assert agent.buy(waiting.id, Model()).served.answer == "Paid for"
    assert len(calls) == 1

    class Slow:
        def answer(self, question):
            Library(path, Words()).start_again([])
            return Answer("Late", "model")

    agent.settings = replace(agent.settings, cost=0)
    assert ask(agent, "blue door", Slow()).served.answer == "Late"
    assert answers(path) == ["Late"]


def test_a_reply_by_a_rule_that_this_release_lacks_is_still_explained():
    agent = open_agent(cost=100)
    reply = [ask(agent, question) for question in ("red tea", "red cake")][-1]
    reply.why = replace(reply.why, rule="a later one")
    assert words.reason(reply).endswith(f"up to {reply.why.ucb:.2f} with this entry.")
