"""The error budget. What it shares with every policy is in test_policies.py."""

import copy
import pickle
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaset_core import ErrorBudget, Stream, Threshold, simulate, synthetic_stream
from gaset_core.extensions.budget import calibration, pace
from gaset_core.extensions.budget.score import LEVELS, logistic

X, Y, Z = np.eye(3)


def topics(rows, seed=0, spread=1.1, mismatch="cosine"):
    """Twenty overlapping topics, each with one answer."""
    random = np.random.default_rng(seed)
    wanted = random.integers(20, size=rows)
    questions = random.normal(size=(20, 16))[wanted] + spread * random.normal(size=(rows, 16))
    answers = wanted[:, None] if mismatch == "exact" else np.eye(20)[wanted]
    return Stream(questions, answers, mismatch=mismatch)


def repeats(rows, inconsistent=0.0, seed=0):
    """Each question comes four times. Some of those times, it wants an answer of its own."""
    random = np.random.default_rng(seed)
    asked = random.permutation(rows) // 4
    answers = np.where(random.random(rows) < inconsistent, -1 - np.arange(rows), asked)
    return Stream(random.normal(size=(rows, 24))[asked], answers[:, None], mismatch="exact")


def shares(trace):
    """Right and wrong."""
    wrong = trace.losses > 0.1
    return (~trace.creates & ~wrong).mean(), wrong.mean()


def wrong_shares(streams):
    """Of one run on each stream, at a limit of 5%, with no feedback."""
    runs = (simulate(ErrorBudget(0.05, seed=n), each, feedback=0) for n, each in enumerate(streams))
    return np.array([shares(trace)[1] for trace in runs])


def trusting(max_wrong=0.5):
    """A policy that has found X's answer to suit the questions near X, and reuses it."""
    policy = ErrorBudget(max_wrong)
    policy.add(X, X)
    policy.add(Y, Y)
    for step in range(1, 30):
        policy.create(policy.decide(X + step / 300 * Z), X)
    return policy


def wrong_so_far(policy):
    return policy.wrong_share().estimate * policy._asked


@pytest.mark.parametrize("mismatch", ["cosine", "exact", "squared"])
def test_without_feedback_it_keeps_its_limit_and_beats_every_threshold_that_does(mismatch):
    stream, policy = topics(700, mismatch=mismatch), ErrorBudget(0.05)
    trace = simulate(policy, stream, feedback=0)
    right, wrong = shares(trace)
    rivals = [shares(simulate(Threshold(limit), stream)) for limit in (0.2, 0.25, 0.3, 0.35)]
    assert 0 < wrong <= 0.05
    assert right > max(right for right, wrong in rivals if wrong <= 0.05)
    assert policy.wrong_share().low <= wrong <= policy.wrong_share().high <= 0.05

    outcomes = trace.actual[1:, 0] > 0.1
    for band in (trace.risk[1:] < 0.2, trace.risk[1:] >= 0.2):
        assert trace.risk[1:][band].mean() == pytest.approx(outcomes[band].mean(), abs=0.07)
    allowed = trace.risk <= trace.risk_limit
    assert np.array_equal(trace.spot_check, trace.creates & allowed)
    assert trace.spot_check.any()
    assert trace.creates[~allowed].all()
    assert (trace.budget_left[allowed] >= 1).all()


@settings(max_examples=15)
@given(st.floats(0, 1), st.integers(0, 1000), st.floats(0, 1))
def test_with_feedback_the_limit_holds_after_every_question(limit, seed, spite):
    """Even where the answers are right until they are reused, and then wrong out of spite."""
    random, policy, wrong = np.random.default_rng(seed), ErrorBudget(limit, seed=seed), 0
    for asked in range(1, 121):
        decision = policy.decide(X + random.integers(40) / 100 * Y)
        if decision.create:
            policy.create(decision, X)
        else:
            loss = float(random.random() < spite)
            wrong += loss
            policy.reuse(decision, loss)
        assert wrong <= limit * asked
    assert policy.wrong_share() == pytest.approx([wrong / 120] * 3)


def test_a_limit_of_0_always_pays_and_a_limit_of_1_still_avoids_likely_mistakes():
    assert simulate(ErrorBudget(0), repeats(100), feedback=0).creates.all()
    trace = simulate(ErrorBudget(1), topics(200), feedback=0)
    assert 0.4 < trace.risk[~trace.creates].max() <= 0.5


def test_exact_repeats_come_to_be_trusted():
    trace = simulate(ErrorBudget(0.02), repeats(4000), feedback=0)
    assert shares(trace)[0] > 0.71
    assert trace.risk[~trace.creates][-100:].max() < 0.02


def test_on_short_logs_of_inconsistent_repeats_19_runs_in_20_keep_the_limit():
    wrong = wrong_shares(repeats(260, 0.15, seed) for seed in range(60))
    assert (wrong <= 0.05).mean() >= 0.95
    assert wrong.max() <= 1.3 * 0.05


def test_floors_under_the_risk_curves_help_where_like_questions_get_other_answers(monkeypatch):
    def inconsistent(seed):
        """One question in ten wants an answer of its own, and no sign tells which."""
        tight = topics(500, seed, spread=0.3, mismatch="exact")
        is_odd = np.random.default_rng([seed, 1]).random((500, 1)) < 0.1
        answers = np.where(is_odd, -1 - np.arange(500)[:, None], tight.answers)
        return Stream(tight.questions, answers, mismatch="exact")

    streams = [inconsistent(seed) for seed in range(8)]
    with_floors = wrong_shares(streams).mean()
    monkeypatch.setattr(calibration, "FLOORS", {0: 1})
    monkeypatch.setattr(calibration, "_curves", cache(calibration._curves.__wrapped__))
    assert with_floors <= 0.05 < 0.8 * wrong_shares(streams).mean()


def test_checks_end_a_run_of_wrong_reuses_of_an_answer_that_was_wanted_once(monkeypatch):
    def misled(seed):
        """Once reuse is trusted, a new topic floods in, and its first answer is an odd one."""
        calm, random = topics(300, seed, 0.3, "exact"), np.random.default_rng([seed, 1])
        flood = random.normal(size=16) + 0.3 * random.normal(size=(150, 16))
        answers = np.vstack([calm.answers, [[20]], [[21]] * 149])
        return Stream(np.vstack([calm.questions, flood]), answers, mismatch="exact")

    streams = [misled(seed) for seed in range(12)]
    with_checks = wrong_shares(streams).mean()
    monkeypatch.setattr(pace, "UNVERIFIED_WEIGHT", 0)
    assert with_checks <= 0.035 < 0.05 < wrong_shares(streams).mean()


def test_a_guess_is_not_repeated_for_ever_nor_once_it_is_rated_wrong():
    policy, question = trusting(), X + 0.3 * Y
    limits = []
    for _ in range(3):
        limits.append((decision := policy.decide(question)).risk_limit)
        policy.reuse(decision, None)
    assert limits == pytest.approx([1 / 2, 1 / 4, 1 / 6])
    policy.reuse(decision, 1.0)
    decision = policy.decide(question)
    assert decision.probability == 1
    assert policy.create(decision, Z) == policy.decide(question).key


def test_a_reuse_is_counted_once_however_late_its_rating():
    policy = trusting()
    decisions = [policy.decide(X + step / 100 * Y) for step in range(1, 6)]
    for decision in decisions * 2:
        policy.reuse(decision, None)
    risks = sum(decision.risk for decision in decisions)
    assert wrong_so_far(policy) == pytest.approx(risks, rel=0.05)
    for decision, loss in [*zip(decisions, (1, 0, 0, 0.1, 0.2), strict=True)] * 2:
        policy.reuse(decision, loss)
        policy.reuse(decision, None)
    assert wrong_so_far(policy) == pytest.approx(2)


def test_decisions_that_are_outstanding_count_against_the_budget():
    policy = trusting(0.1)
    decisions = [policy.decide(X + 0.7 * Y + step / 1000 * Z) for step in range(200)]
    assert 0 < policy.wrong_share().estimate < policy.wrong_share().high <= 0.1
    for decision in decisions:  # the caller pays for them all, whatever was decided
        policy.create(decision, X)
    assert policy.wrong_share() == (0, 0, 0)


def test_a_caller_may_reuse_what_the_rule_would_not():
    policy = trusting(0)
    decision = policy.decide(X + 0.1 * Y)
    assert decision.create
    policy.reuse(decision, None)
    assert wrong_so_far(policy) == pytest.approx(decision.risk)
    policy.create(decision, Z)  # the new answer shows that the reuse was wrong
    assert wrong_so_far(policy) == pytest.approx(1)


def test_another_answer_than_the_one_assessed_counts_as_wrong_until_it_is_rated():
    policy = ErrorBudget(1)
    policy.add(X, X)
    policy.add(Y, Y)
    other = policy.redirect(policy.decide(X + 0.1 * Y), 1)
    policy.reuse(other, None)
    assert other.risk == wrong_so_far(policy) == 1
    policy.reuse(other, 0.0)
    assert wrong_so_far(policy) == 0


def test_an_edited_answer_takes_over_its_question():
    policy = trusting()
    policy.retire(0)
    key = policy.add(X, Z)
    assert policy.decide(X).key == key


def test_a_copy_carries_on_as_the_original_does():
    stream, policy = topics(150), ErrorBudget(0.2)
    simulate(policy, stream, feedback=0.5)
    outstanding = policy.decide(stream.questions[0] + 0.1)
    results = []
    for each in (copy.deepcopy(policy), pickle.loads(pickle.dumps(policy)), policy):
        each.reuse(outstanding, 1.0)
        decisions = [each.decide(question) for question in topics(20, seed=1).questions]
        results.append([(each.create, each.key, each.risk) for each in decisions])
    assert results[0] == results[1] == results[2]


def test_it_never_sees_an_answer_that_it_did_not_pay_for():
    stream = topics(200)
    first = simulate(ErrorBudget(0.2), stream, feedback=0)
    hidden = Stream(stream.questions, np.where(first.creates[:, None], stream.answers, 1))
    assert np.array_equal(simulate(ErrorBudget(0.2), hidden, feedback=0).risk, first.risk)


def test_it_keeps_its_limit_on_answers_that_never_quite_recur():
    stream = synthetic_stream("ball", length=500, noise=0)
    right, wrong = shares(simulate(ErrorBudget(0.05), stream, feedback=0))
    assert right > 0.6
    assert wrong <= 0.05


def test_calibration_judges_the_past_again_and_follows_a_change():
    curves, level = calibration.Calibration(of_repeats=False), int(np.searchsorted(LEVELS, -3))
    assert curves.risks[level] == pytest.approx(logistic(LEVELS)[level], abs=0.08)
    for _ in range(100):
        curves.charge(level, 0, 1)
    for outcome in range(400):
        curves.observe(level, outcome % 4 == 0)
    assert curves.mean == pytest.approx(25, abs=2)
    assert curves.variance > 100 * 0.25 * 0.75

    for _ in range(60):
        curves.age(8)
        curves.observe(level, False)
    assert curves.risks[level] < 0.06
    assert curves.mean == pytest.approx(25, abs=3)  # what came before the change stands


@pytest.mark.parametrize(
    ("argument", "value"),
    [("max_wrong", 5), ("max_wrong", -0.1), ("tolerance", np.nan), ("mismatch", "other")],
)
def test_a_bad_parameter_is_named(argument, value):
    with pytest.raises(ValueError, match=argument):
        ErrorBudget(**{argument: value})
