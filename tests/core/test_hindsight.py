import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_core import FixedProbability, Stream, Threshold, simulate, synthetic_stream
from gaset_core.experiments import hindsight
from gaset_core.experiments.intervals import mean_interval, ratio_interval


def totals(outcome):
    return outcome.created, outcome.total(3), outcome.mismatch


@given(
    seed=st.integers(0, 1000),
    length=st.sampled_from([1, 2, 40, hindsight.BLOCK + 9]),
    starters=st.integers(0, 3),
    mismatch=st.sampled_from(["cosine", "squared", "exact"]),
    distance=st.floats(0, 2),
    p=st.floats(0, 1),
)
def test_the_fast_baselines_equal_the_simulator(seed, length, starters, mismatch, distance, p):
    generator = np.random.default_rng(seed)
    rows = generator.integers(0, 60, starters + length)  # with repeats
    questions, answers = generator.normal(size=(60, 6)), generator.integers(1, 3, (60, 3))
    prices = generator.random(length)
    stream = Stream(
        questions[rows], answers[rows], starters=starters, mismatch=mismatch, prices=prices
    )
    fast = [
        *hindsight.threshold_outcomes(stream, [0, distance]),
        *hindsight.fixed_outcomes(stream, [p], seed),
    ]
    policies = Threshold(0), Threshold(distance), FixedProbability(p, seed)
    for outcome, policy in zip(fast, policies, strict=True):
        assert totals(outcome) == pytest.approx(totals(simulate(policy, stream)))


def test_no_threshold_beats_the_best_one():
    stream = synthetic_stream("clusters", length=60)
    for cost in (0.01, 2):
        costs = {d: simulate(Threshold(d), stream).total(cost) for d in hindsight.THRESHOLDS}
        assert costs[hindsight.best_threshold(stream, cost)] == pytest.approx(min(costs.values()))


def test_intervals_hold_the_truth_19_times_in_20():
    generator = np.random.default_rng(0)
    shared = generator.normal(10, 1, (2000, 5))
    halves = shared / 2 + generator.normal(0, 0.1, shared.shape)
    for truth, intervals in (
        (10, map(mean_interval, shared)),
        (0.5, map(ratio_interval, halves, shared)),
    ):
        assert np.mean([i.low <= truth <= i.high for i in intervals]) == pytest.approx(0.95, 0.02)


def test_one_epoch_has_no_interval():
    assert mean_interval([3.0]).margin is None
