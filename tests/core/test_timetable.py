from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_core import FixedProbability, Stream, simulate
from gaset_core.geometry import MISMATCHES
from gaset_core.timetable import BLOCK, fixed_probability_trace, mismatch_by_cosine


@given(
    length=st.sampled_from([1, 7, BLOCK + 3]),
    starters=st.integers(0, 6),
    probability=st.sampled_from([0, 0.02, 0.5, 1]),
    mismatch=st.sampled_from(list(MISMATCHES)),
    seed=st.integers(0, 99),
)
def test_it_equals_the_simulation(length, starters, probability, mismatch, seed):
    random = np.random.default_rng(seed)
    rows = starters + length
    stream = Stream(
        random.normal(size=(rows, 8)),
        random.integers(1, 3, size=(rows, 2)),
        starters=starters,
        mismatch=mismatch,
        prices=random.random(length),
    )
    expected = simulate(FixedProbability(probability, seed), stream)
    trace = fixed_probability_trace(stream, probability, seed)
    for field in fields(trace):
        np.testing.assert_allclose(
            getattr(trace, field.name), getattr(expected, field.name), atol=1e-6, err_msg=field.name
        )
    assert mismatch_by_cosine(stream, trace.creates) == pytest.approx(expected.mismatch)
