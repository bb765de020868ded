"""A rule of one's own, and Algorithm 1 as one."""

import inspect

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_core import (
    Algorithm1,
    DoublyOptimistic,
    SimplePolicy,
    Threshold,
    algorithm_1,
    simulate,
    synthetic_stream,
)
from gaset_core.geometry import unit
from tests.streams import grouped_stream


@given(
    st.sampled_from(["ball", "sphere", "clusters"]),
    st.integers(2, 4),
    st.sampled_from([0, 0.3, 1, 5]),
    st.sampled_from([0.01, 0.1, 0.5]),
    st.integers(0, 99),
)
def test_algorithm_1_decides_as_the_fast_agent_does(shape, dimension, cost, alpha, seed):
    stream = synthetic_stream(shape, dimension=dimension, length=80, seed=seed)
    plain = simulate(Algorithm1(cost, alpha, seed), stream)
    fast = simulate(DoublyOptimistic(cost, alpha, "quadratic", seed=seed), stream)
    assert plain.creates.tolist() == fast.creates.tolist()
    assert plain.losses == pytest.approx(fast.losses)


def test_algorithm_1_fits_a_screen_and_names_the_fast_agent_for_wide_vectors():
    assert len(inspect.getsource(algorithm_1).splitlines()) <= 50
    with pytest.raises(ValueError, match=r"33 dimensions.*DoublyOptimistic"):
        Algorithm1().choose(np.ones(33), np.ones((1, 33)))


class Near(SimplePolicy):
    def choose(self, question, entries):
        distances = 1 - unit(entries) @ unit(question)
        return distances.argmin(), distances.min() > self.cost


@given(st.floats(0.05, 1), st.integers(0, 99))
def test_a_threshold_written_simply_gives_the_counts_of_the_real_one(distance, seed):
    stream = grouped_stream(80, seed=seed)
    simple, real = simulate(Near(distance), stream), simulate(Threshold(distance), stream)
    assert simple.creates.tolist() == real.creates.tolist()
    assert simple.losses == pytest.approx(real.losses)


def test_learn_gets_each_reuse_and_shading_disturbs_nothing():
    class Counting(Near):
        asked = 0

        def choose(self, question, entries):
            self.asked += 1
            return super().choose(question, entries)

        def learn(self, question, entry, loss):
            lessons.append((entry, loss))

    lessons, stream = [], grouped_stream(60)
    trace = simulate(policy := Counting(0.5), stream)
    assert len(lessons) == 60 - trace.created > 0
    assert all((entry == stream.questions).all(axis=1).any() for entry, _ in lessons)
    assert set(policy.chance_of_paying(-stream.questions[:5])) == {1} and policy.asked == 60


@pytest.mark.parametrize("choice", [None, 0, (99, 0), (0.0, 0), (0, 1.5), (0, np.nan), (0, "no")])
def test_nonsense_is_refused(choice):
    class Odd(SimplePolicy):
        def choose(self, question, entries):
            return choice

    with pytest.raises(ValueError, match="choose must return"):
        simulate(Odd(), grouped_stream(5))


def test_a_subclass_that_changes_the_chance_is_shaded_by_it():
    class NoCoin(DoublyOptimistic):
        def _weigh(self, question, cost):
            candidates, _ = super()._weigh(question, cost)
            return candidates, float(candidates.upper[0] > cost / 10)

    simulate(policy := NoCoin(1, 0.01, "quadratic"), synthetic_stream(length=100))
    points = 1.5 * synthetic_stream(length=50, seed=1).questions
    assert set(policy.chance_of_paying(points)) == {0, 1}
