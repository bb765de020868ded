"""The headline says who won, and all that would undo it."""

from dataclasses import replace

import pytest

from gaset.commands import compare
from gaset.runs import tables, verdict
from tests.gaset.runs.test_race import raced


def swapped(race):
    return replace(race, agent=race.baseline, baseline=race.agent)


def test_a_win_gives_the_three_shares_of_one_run():
    race = raced(source="synthetic", cost=0.3)
    ours, theirs = (race.tally(lane) for lane in race.lanes.values())
    paid, right, wrong = ours.shares
    assert verdict.finding(race) == (
        f"In this run the paper’s agent paid for {paid:.0%} of the answers, reused {right:.0%} "
        f"rightly and got {wrong:.0%} wrong. Fixed-p paid as often, and got "
        f"{theirs.shares[2]:.0%} wrong."
    )


def test_a_loss_and_a_tie_are_called_so():
    assert verdict.finding(swapped(raced(source="synthetic"))).startswith("Fixed-p loses")
    tie = verdict.finding(raced(cost=0))
    assert tie.startswith("A tie")
    assert tie.endswith("got none wrong.")


def test_a_cheaper_extreme_is_in_the_headline():
    race = raced(cost=2)
    never = raced(cost=2, baseline="fixed", p=0).baseline.trace.total(2)
    total = race.agent.trace.total(2)
    assert verdict.outcome(race) == "win"
    assert f"But never paying costs {1 - never / total:.0%} less in total." in verdict.finding(race)
    careless = swapped(raced(cost=0.1, baseline="fixed", p=0.5))
    assert "And always paying costs" in verdict.finding(careless)


def test_fewer_wrong_answers_at_a_higher_cost_are_no_plain_win():
    race = swapped(raced(source="synthetic", cost=0.3, tolerance=100))
    assert verdict.finding(race).startswith("A tie")
    assert "But the paper’s agent costs" in verdict.finding(race)


def test_texts_that_share_a_vector_never_give_a_success():
    race = raced(source="synthetic", cost=0.3)
    assert verdict.outcome(race) == "win"
    doubtful, blind = (replace(race, source=replace(race.source, collisions=n)) for n in (2, 20))
    assert verdict.finding(doubtful) == (
        f"This result is in doubt, since 2 different texts share a vector. {verdict.finding(race)}"
    )
    assert verdict.finding(blind).startswith("No verdict")
    assert "%" not in verdict.finding(blind)


def test_simulated_visitors_and_an_faq_are_called_so():
    race = raced(source="synthetic", cost=0.3)
    faq = replace(race, source=replace(race.source, faq=True))
    assert verdict.reason(faq).startswith("Nothing recurs in an FAQ")
    assert "--visitors" in compare.as_table(faq)
    visited = replace(faq, source=replace(faq.source, entries=9))
    assert verdict.finding(visited).startswith("On 300 simulated visitors, the paper’s agent paid")
    assert "FAQ" not in compare.as_table(visited)
    blind = replace(visited, source=replace(visited.source, collisions=20))
    assert all("simulated" in verdict.finding(each) for each in (blind, swapped(visited)))
    for table in (tables.trace_table(visited), tables.library_table(visited, visited.agent)):
        assert all(b"simulated" in row for row in tables.to_csv(table).splitlines()[1:])


def test_other_baselines_are_judged_on_total_cost():
    race = raced(baseline="fixed", p=0, cost=5)
    saving = 1 - race.baseline.trace.total(5) / race.agent.trace.total(5)
    assert verdict.finding(race).startswith("The paper’s agent loses")
    assert f"cost {saving:.0%} less in total" in verdict.finding(race)
    assert verdict.outcome(swapped(race)) == "win"


def test_hindsight_comes_second_with_its_wrong_answers():
    race = raced(baseline="best", cost=1)
    own, rival, *_ = verdict.finding(race).split(". ")
    assert "hindsight" not in own
    assert "in hindsight" in rival
    assert f"got {race.tally(race.baseline).shares[2]:.0%} wrong" in rival


@pytest.mark.parametrize(
    ("feedback", "said"),
    [(1, "every reuse, which few real systems"), (0.1, "on 10% of"), (0, "no feedback")],
)
def test_the_feedback_is_named_under_the_headline(feedback, said):
    assert said in verdict.reason(raced(length=20, feedback=feedback))


def test_the_gap_in_mismatch_is_split_whole():
    race = raced(source="synthetic", cost=1)
    words = verdict.sources_of_the_gap(race).split()
    timing, choice = (float(word.rstrip(",.")) for word in words if word[0].isdigit())
    difference = race.baseline.trace.mismatch - race.agent.trace.mismatch
    assert timing + choice == pytest.approx(difference, abs=0.1)


@pytest.mark.parametrize(
    ("feedback", "said"),
    [(1, "within its hard limit of 10%."), (0, "its limit of 10%, which holds only with high")],
)
def test_an_error_budget_is_judged_on_its_limit_and_never_on_c(feedback, said):
    cheap, dear = (
        raced(
            rule="budget", max_wrong=0.1, feedback=feedback, cost=cost, baseline="best", length=80
        )
        for cost in (0, 50)
    )
    words = verdict.finding(cheap) + verdict.reason(cheap)
    assert said in words
    assert "cost" not in words
    assert words == verdict.finding(dear) + verdict.reason(dear)
    assert cheap.tally(cheap.baseline).wrong <= 8


def test_a_broken_or_needless_limit_is_in_the_headline():
    race = raced(baseline="fixed", p=0.9)
    strict = replace(race, settings=replace(race.settings, rule="budget", max_wrong=0.2))
    assert verdict.finding(strict).startswith("The paper’s agent loses")
    assert "over its hard limit of 20%" in verdict.finding(strict)
    lax = replace(race, settings=replace(strict.settings, max_wrong=0.9))
    assert verdict.outcome(lax) == "win"
    assert verdict.finding(lax).endswith("But never paying keeps the limit too.")
