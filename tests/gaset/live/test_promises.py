"""What Ask promises of an answer that was rated wrong, and of an export."""

import csv
import io

import pytest

from gaset import Assistant
from gaset.live import import_export, words
from gaset.live.library import Draft
from gaset_io import sample
from gaset_io.errors import InputError
from gaset_io.oracles import Lookup
from gaset_io.readers import File
from tests.gaset.live.agents import EXPERT, Words, ask, open_agent

TEA = "is there tea"


@pytest.fixture
def agent():
    """It would reuse anything, and has one answer that was rated wrong for its own question."""
    agent = open_agent(cost=100)
    agent.library.add([Draft(TEA, "No tea."), Draft("is there parking", "Behind.", held=True)])
    agent.set_loss(ask(agent, TEA).id, 1.0)
    return agent


def exported(agent, separator=",", change=("", "")):
    rows = csv.reader(
        io.StringIO(import_export.exported(agent.library.contents).decode("utf-8-sig"))
    )
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    file = File("answers.csv", text.getvalue().replace(*change).encode())
    return import_export.imported(file, 0)[0]


def test_an_exact_repeat_does_not_get_it_again(agent):
    assert ask(agent, TEA).served.answer == f"An answer to {TEA}"


def test_nor_after_an_edit_of_its_spacing(agent):
    agent.library.edit(agent.library.contents.in_use[0].id, f" {TEA}  ", "No  tea. ")
    assert ask(agent, TEA).bought


def test_nor_after_an_export_and_an_import(agent):
    (other := open_agent(cost=100)).library.add(exported(agent))
    assert ask(other, TEA).bought
    assert ask(other, "is there any tea").served.answer != "Behind."


def test_nor_after_a_failed_call_and_a_skip():
    agent = open_agent(cost=100)
    ask(agent, TEA)
    refused = agent.reject(ask(agent, f"{TEA} now").id)
    agent.give_up(refused.id)
    assert refused.served is None
    assert agent.receive(f"{TEA} now").waiting


def lookup(agent, answer):
    return Lookup([TEA], [answer], agent.library.embed([TEA]), agent.library.embed)


def test_the_lookup_does_not_sell_it_as_new(agent):
    with pytest.raises(InputError, match="rated wrong"):
        ask(agent, TEA, lookup(agent, "No tea."))


def test_the_demonstrations_answers_are_not_served_as_real():
    agent = open_agent(cost=100)
    agent.oracle = made_up = lookup(agent, sample.text("helpdesk").answers[0])
    assert [bool(ask(agent, TEA, made_up).bought) for _ in range(2)] == [True, False]
    agent.oracle = EXPERT
    assert ask(agent, TEA).served.answer == f"An answer to {TEA}"


def test_an_export_keeps_an_answer_for_each_prompt():
    old, new = (Assistant(None, str.upper, embedder=Words(), prompt="Shout.") for _ in range(2))
    old.ask(TEA)
    old.prompt, old.oracle = "Be polite.", EXPERT
    old.ask(TEA)
    assert new.library.add(exported(old)).added == 2
    assert new.ask(TEA).answer == TEA.upper()
    new.prompt = "Be polite."
    assert new.ask(TEA).answer == f"An answer to {TEA}"


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_an_export_keeps_what_is_held_and_takes_a_correction(agent, separator):
    assert [draft.held for draft in exported(agent, separator)] == [False, True]
    assert agent.library.add(exported(agent, separator, ("No tea.", "At four."))).corrected == 1
    assert ask(agent, TEA).served.answer == "At four."
    assert agent.library.add([Draft(TEA, "At five.")]).differing == 1


def test_the_headline_counts_only_under_the_prompt_in_force(agent):
    assert "1 wrong" in words.finding(agent.library.contents, agent.settings, agent.scope())
    agent.prompt = "Be brief."
    assert "wrong" not in words.finding(agent.library.contents, agent.settings, agent.scope())


def test_retiring_can_be_undone(agent):
    held = agent.library.contents.in_use[1]
    agent.library.retire(held.id)
    agent.library.restore(held.id)
    again = agent.library.contents.in_use[1]
    assert (again.number, again.answer, again.held) == (held.number, "Behind.", True)
