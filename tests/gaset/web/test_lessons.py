"""What the lessons say in fixed words must hold on other seeds than the one on show."""

import re
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest

from gaset.runs.race import run_race
from gaset.runs.trap import is_trapped
from gaset.scoring.tally import tally
from gaset.settings import Settings, from_query, to_query
from gaset.style.formatting import amount, compared
from gaset.web.lessons import LESSONS, cases, caution, extremes, game, play, similar
from gaset.web.lessons.game import PAY, STARTERS, TURNS
from gaset.web.lessons.pictures import markup
from gaset.web.lessons.runs import SAMPLE, agent_run, does, source_of, tally_of
from gaset_core import simulate

SEEDS = range(1, 5)


@cache
def frames_of(number):
    return LESSONS[number].control.frames()


def race_of(frame):
    settings, notices = from_query(to_query(frame.settings))
    assert not notices
    return run_race(settings, source_of(settings))


@pytest.mark.parametrize("number", range(2, 9))
def test_each_stop_has_its_own_picture_with_a_text_alternative(number):
    frames = frames_of(number)
    assert len({frame.picture for frame in frames}) == len(frames)
    for frame in frames:
        assert not re.search(r"\bnan\b|\dnan|[ML]nan", frame.picture)
        for card in ElementTree.fromstring(f"<div>{frame.picture}</div>"):
            assert card.find(".//*[@role='img']").get("aria-label")


def test_the_playground_link_gives_the_numbers_of_the_lesson():
    for frame in frames_of(2)[::4]:
        race = race_of(frame)
        assert does(race.tally(race.baseline)) in frame.finding
        assert f"costs {amount(race.baseline.trace.total(extremes.COST))} in all" in frame.detail
    for frame in (frames_of(3)[-1], frames_of(6)[5], frames_of(8)[1], frames_of(7)[-1]):
        race = race_of(frame)
        assert does(race.tally(race.agent)) in frame.finding + frame.detail
    assert compared(race.agent.trace.mismatch, race.baseline.trace.mismatch) in frame.detail


def test_text_in_a_picture_stays_text():
    written = markup.text("p", "", "<img src=x>", title='"><b>')
    element = ElementTree.fromstring(written)
    assert (element.text, element.get("title"), len(element)) == ("<img src=x>", '"><b>', 0)


@pytest.mark.parametrize("number", range(game.HANDS))
def test_a_hand_holds_the_agents_own_moves_and_losses(number):
    hand, agent = game.hands()[number], game.deal(number).agent
    losses = [row != PAY and hand["mismatch"][turn][row] for turn, row in enumerate(hand["agent"])]
    assert [row == PAY for row in hand["agent"]] == agent.creates.tolist()
    assert losses == pytest.approx(agent.losses, abs=1e-6)


@pytest.mark.parametrize("number", range(game.HANDS))
def test_paying_once_for_each_subject_beats_always_and_never(number):
    hand = game.hands()[number]
    firsts = [hand["answers"].index(wanted) for wanted in hand["answers"][STARTERS:]]
    assert sum(hand["mismatch"][turn][row] for turn, row in enumerate(firsts)) == 0
    paid = len({row for row in firsts if row >= STARTERS})
    assert play.COST * paid < min(play.COST * TURNS, game.deal(number).never.mismatch)


@pytest.mark.parametrize("number", range(2, 9))
def test_a_headline_can_be_read_in_one_breath(number):
    assert max(len(frame.finding.split()) for frame in frames_of(number)) <= 30


@pytest.mark.parametrize("seed", SEEDS)
def test_always_and_never_both_cost_more_than_a_rule_between(seed):
    totals = {name: trace.total(extremes.COST) for name, trace in extremes.runs(seed).items()}
    assert min(totals["Always"], totals["Never"]) > 1.1 * min(totals.values())


@pytest.mark.parametrize("seed", SEEDS)
def test_a_dearer_answer_is_bought_less_and_stars_lie_under_the_line(seed):
    cheap, dear = (agent_run(replace(SAMPLE, cost=c, seed=seed, length=200)) for c in (1.0, 10.0))
    assert dear.created < cheap.created
    assert dear.mismatch > cheap.mismatch
    assert (dear.creates == (dear.coin < dear.ucb[:, 0] / 10)).all()


def test_both_bounds_is_the_papers_agent():
    run = replace(SAMPLE, cost=1.0, length=150)
    rewired = cases.Rewired(cases.PAPER, run.cost, run.alpha, run.coin_seed)
    assert (simulate(rewired, source_of(run).stream).served == agent_run(run).served).all()
    assert all("paper’s rule" in frame.link for frame in frames_of(4))


@pytest.mark.parametrize(
    ("case", "needed", "spare"),
    [
        (cases.OVERLOOKED, cases.NO_LOWER, cases.NO_UPPER),
        (cases.NEAR_MISS, cases.NO_UPPER, cases.NO_LOWER),
    ],
)
def test_each_case_needs_one_bound_and_not_the_other(case, needed, spare):
    def wrong(variant):
        traces, stream = cases.runs(case, variant, first_seed=1000), case.stream
        return sum(tally(trace, stream, SAMPLE.tolerance).wrong for trace in traces)

    both = wrong(cases.PAPER)
    assert wrong(needed) > 1.4 * both
    assert wrong(spare) == both
    assert all(abs(entry.mismatch - entry.guess) < entry.deviation for entry in case.entries)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_estimate_settles_on_w_and_more_slowly_at_the_usual_ridge(seed):
    def error(**values):
        _, estimate, truth = similar.learn(replace(similar.SETTINGS, seed=seed, **values))
        return np.linalg.norm(estimate - truth)

    assert error(length=1000) < 0.1
    assert error(length=1000) < error(length=1000, ridge=Settings.ridge)


@pytest.mark.parametrize("metric", [[[1, 0.6], [0.6, 0.5]], [[1, 0], [0, -0.2]]])
def test_regions_cover_the_field_and_belong_to_the_best_entry(metric):
    entries, metric = np.random.default_rng(0).uniform(-1, 1, (9, 2)), np.array(metric)
    area = 0
    for key, entry in enumerate(entries):
        if len(corners := similar.region(entry, entries, metric)):
            x, y = corners.T
            area += abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
            gaps = corners.mean(axis=0) - entries
            assert np.vecdot(gaps @ metric, gaps).argmin() == key
    assert area == pytest.approx(np.ptp(similar.FIELD, axis=0).prod())


@pytest.mark.parametrize("seed", SEEDS)
def test_caution_traps_the_papers_agent_and_the_cure_frees_it(seed):
    settings = replace(caution.SETTINGS, seed=seed, alpha=1.0)
    assert is_trapped(agent_run(settings), settings.cost)
    assert agent_run(replace(settings, learn=True)).created < settings.length / 4
    assert not is_trapped(agent_run(replace(settings, alpha=0.1)), settings.cost)


def test_a_loss_to_the_threshold_is_called_a_loss():
    for frame in frames_of(7):
        race = race_of(replace(frame, settings=replace(frame.settings, baseline="best")))
        agent, threshold = (lane.trace.total(race.settings.cost) for lane in race.lanes.values())
        assert ("loses to the best threshold" in frame.finding) == (agent >= threshold)
        assert compared(agent, threshold) in frame.detail
        is_dear = min(race.extremes(race.settings.cost).values()) < agent
        assert ("paying is cheaper" in frame.finding) == is_dear


def test_a_looser_limit_reuses_more_and_a_broken_one_is_called_that():
    counts = [tally_of(agent_run(frame.settings), frame.settings) for frame in frames_of(8)]
    assert counts[0].right < counts[-1].right
    for frame, each in zip(frames_of(8), counts, strict=True):
        assert ("over its limit" in frame.finding) == (each.shares[2] > frame.settings.max_wrong)


def test_released_lessons_keep_their_numbers():
    words = ("You be", "Always", "What c", "two bounds", "similar", "caution", "better", "limit")
    assert all(word in LESSONS[number].title for number, word in enumerate(words, 1))
