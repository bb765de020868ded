"""The paper's estimators for text learn what cosine distance cannot see."""

import numpy as np
import pytest

from gaset_core import DoublyOptimistic, Stream, simulate
from gaset_core.estimators import neural, refitted
from gaset_core.geometry import unit

NAMES = ("squared_linear", "squared_linear_literal", "neural")
every_estimator = pytest.mark.parametrize("name", NAMES)
DIRECTION = unit(np.arange(8.0) - 3)


def on_sphere(count, seed, dimension=8):
    return unit(np.random.default_rng(seed).normal(size=(count, dimension)))


ENTRIES, UNSEEN = on_sphere(12, seed=0), on_sphere(200, seed=1)


def along_one_direction(question, entry):
    return 2 * ((question - entry) @ DIRECTION) ** 2


def only_in_one_half(question, entry):
    """No quadratic form in x − f can describe this: it depends on where the pair lies."""
    return (1 - question @ entry) * (1 + np.tanh(4 * (question + entry) @ DIRECTION))


def taught(name, truth, count, delay=1):
    agent = DoublyOptimistic(1e9, estimator=name)
    for entry in ENTRIES:
        agent.add(entry, entry)
    noise = np.random.default_rng(2)
    for batch in on_sphere(count, seed=3).reshape(-1, delay, 8):
        for question, decision in [(question, agent.decide(question)) for question in batch]:
            agent.reuse(decision, truth(question, ENTRIES[decision.key]) + noise.normal(0, 0.02))
    return agent


def error_of(agent, truth):
    decisions = map(agent.decide, UNSEEN)
    misses = [d.estimate - truth(x, ENTRIES[d.key]) for x, d in zip(UNSEEN, decisions, strict=True)]
    return np.sqrt(np.mean(np.square(misses)))


@every_estimator
@pytest.mark.parametrize("delay", [1, 50])
def test_it_finds_the_one_direction_that_matters_even_from_late_feedback(name, delay):
    agent = taught(name, along_one_direction, 1500, delay)
    learned = sum(along_one_direction(x, ENTRIES[agent.decide(x).key]) for x in UNSEEN)
    by_cosine = sum(along_one_direction(x, ENTRIES[(ENTRIES @ x).argmax()]) for x in UNSEEN)
    assert learned < 0.2 * by_cosine


def test_the_hidden_layer_is_what_learns_a_shape_that_no_square_has(monkeypatch):
    trained = error_of(taught("neural", only_in_one_half, 1500), only_in_one_half)
    square = error_of(taught("squared_linear", only_in_one_half, 1500), only_in_one_half)
    monkeypatch.setattr(neural, "MOST_STEPS", 0)
    untrained = error_of(taught("neural", only_in_one_half, 1500), only_in_one_half)
    assert trained < 0.5 * min(untrained, square)


def test_backpropagation_agrees_with_finite_differences(monkeypatch):
    monkeypatch.setattr(neural, "HIDDEN_RIDGE", 0)
    network = taught("neural", only_in_one_half, 50).estimator
    inputs, losses = network._sample.filled[:, :-1], network._sample.filled[:, -1]
    slope, start = network._hidden_gradient(inputs, losses), network._hidden
    nudge = 1e-6 * np.random.default_rng(0).normal(size=start.shape)

    def error(hidden):
        network._hidden = hidden
        return np.mean((network._last_features(inputs) @ network._last_layer.weights - losses) ** 2)

    assert (error(start + nudge) - error(start - nudge)) / 4 == pytest.approx(
        np.vdot(slope, nudge), rel=1e-4
    )


@every_estimator
def test_bounds_keep_narrowing_when_the_memory_is_full(name, monkeypatch):
    monkeypatch.setattr(refitted, "REMEMBERED", 100)
    agents = [taught(name, along_one_direction, count) for count in (10, 100, 1000)]
    few, some, many = (np.mean([d.ucb - d.lcb for d in map(a.decide, UNSEEN)]) for a in agents)
    assert many < 0.7 * some < 0.6 * few
    assert len(agents[-1].estimator._sample.filled) == 100


@every_estimator
@pytest.mark.parametrize(
    ("dimension", "length", "ridge"), [(1, 1, 1), (3, 1e6, 1e-3), (40, 1e-6, 1e3), (600, 1, 1)]
)
def test_any_vectors_give_the_same_finite_run_twice(name, dimension, length, ridge):
    questions = length * on_sphere(25, seed=4, dimension=dimension)
    questions[1] = 0  # the first to arrive says nothing of how long the others are
    stream = Stream(questions, on_sphere(25, seed=5), starters=1)
    first, second = (
        simulate(DoublyOptimistic(2, 0.1, name, learn_from_creation=True, ridge=ridge), stream)
        for _ in range(2)
    )
    assert np.isfinite(first.ucb[:, 0]).all()
    assert np.array_equal(first.ucb, second.ucb, equal_nan=True)


@pytest.mark.parametrize("name", ["squared_linear", "neural"])
def test_it_starts_from_cosine_distance(name):
    agent = DoublyOptimistic(1, estimator=name)
    agent.add([1, 0, 0], [1])
    assert agent.decide([0.6, 0.8, 0]).estimate == pytest.approx(0.4, abs=0.01)
    assert agent.decide([1, 0, 0]).ucb == 0
