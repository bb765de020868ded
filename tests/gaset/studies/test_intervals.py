import numpy as np
import pytest

from gaset.studies.intervals import mean_interval, ratio_interval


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
