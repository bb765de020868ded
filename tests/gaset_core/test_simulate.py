from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_core import (
    DoublyOptimistic,
    FixedProbability,
    Lookahead,
    Stream,
    Threshold,
    simulate,
    synthetic_stream,
)
from gaset_core.baselines import matching_probability
from gaset_core.synthetic import SHAPES, cluster_members, metric_factor
from tests.streams import grouped_stream

seeds = st.integers(0, 2**32 - 1)


@given(seeds, st.integers(0, 4), st.floats(0, 5))
def test_the_trace_adds_up(seed, starters, cost):
    stream = grouped_stream(40, starters, seed)
    trace = simulate(DoublyOptimistic(cost, seed=seed), stream)

    answers = stream.answers / np.linalg.norm(stream.answers, axis=1, keepdims=True)
    served_rows = trace.entry_rows[trace.served]
    losses = 1 - (answers[starters:] * answers[served_rows]).sum(axis=1)
    assert trace.losses == pytest.approx(losses, abs=1e-9)
    assert trace.total(cost) == pytest.approx(cost * trace.creates.sum() + losses.sum())
    assert (served_rows <= starters + np.arange(40)).all()
    assert (trace.creates == (trace.coin < trace.probability)).all()
    assert not (np.diff(trace.lcb) < 0).any()


@given(seeds, st.integers(0, 2), st.integers(1, 30))
def test_fixed_p_can_match_any_number_of_creations(seed, starters, creations):
    stream = grouped_stream(30, starters)
    creations -= bool(starters) and seed % 2  # reach 0 too, where the library allows it
    probability = matching_probability(creations, stream, seed)
    assert simulate(FixedProbability(probability, seed), stream).created == creations


def test_the_seed_fixes_the_trace():
    first, again, other = (
        simulate(DoublyOptimistic(1, seed=seed), grouped_stream()) for seed in (0, 0, 1)
    )
    assert np.array_equal(first.ucb, again.ucb, equal_nan=True)
    assert np.array_equal(first.creates, again.creates)
    assert not np.array_equal(first.creates, other.creates)


def test_the_future_does_not_change_the_past():
    stream = grouped_stream()
    start = Stream(stream.questions[:103], stream.answers[:103], starters=3)
    whole, part = (simulate(DoublyOptimistic(1), each) for each in (stream, start))
    assert np.array_equal(whole.lcb[:100], part.lcb, equal_nan=True)


def test_the_agent_beats_chance_where_questions_come_in_groups():
    stream = grouped_stream(600)
    agent = simulate(DoublyOptimistic(2), stream)
    chance = simulate(FixedProbability(matching_probability(agent.created, stream, 0)), stream)
    assert agent.mismatch < 0.8 * chance.mismatch


def test_the_stream_says_how_answers_compare():
    stream = Stream(np.eye(3), [[1], [2], [1]], starters=1, mismatch="exact")
    assert simulate(FixedProbability(0), stream).losses.tolist() == [1, 0]


def test_prices_scale_each_questions_cost():
    stream = Stream(np.eye(4), np.eye(4), starters=1, prices=[0.25, 1e9, 0])
    trace = simulate(DoublyOptimistic(2), stream)
    assert trace.creates.tolist() == [True, False, True]
    assert (trace.spent(2), trace.total(2), trace.saving.any()) == (0.5, 1.5, False)


def test_a_share_of_reuses_gets_feedback():
    def told(**options):
        policy = FixedProbability(0)
        with mock.patch.object(policy, "reuse") as reuse:
            simulate(policy, grouped_stream(400), **options)
        return np.array([call.args[1] is not None for call in reuse.call_args_list])

    assert told().all()
    assert not told(feedback=0).any()
    assert told(feedback=0.3).mean() == pytest.approx(0.3, abs=0.07)
    assert not np.array_equal(told(feedback=0.3), told(feedback=0.3, seed=1))
    with pytest.raises(ValueError, match="feedback"):
        told(feedback=2)


@pytest.mark.parametrize("make", [DoublyOptimistic, Lookahead, Threshold])
def test_it_drives_a_policy_through_public_calls_alone(make):
    policy = make(0.7)
    public = {name: getattr(policy, name) for name in dir(policy) if not name.startswith("_")}
    behind, direct = (
        simulate(each, grouped_stream(60)) for each in (SimpleNamespace(**public), make(0.7))
    )
    assert np.array_equal(behind.ucb, direct.ucb, equal_nan=True)


def test_a_used_policy_is_refused():
    policy = Threshold(0.5)
    simulate(policy, grouped_stream())
    with pytest.raises(ValueError, match="new one"):
        simulate(policy, grouped_stream())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("answers", np.eye(2)),
        ("starters", 3),
        ("mismatch", "other"),
        ("noise", [0]),
        ("prices", [1, -1, 1]),
    ],
)
def test_a_bad_stream_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        Stream(**{"questions": np.eye(3), "answers": np.eye(3), name: value})


@given(st.sampled_from(SHAPES), st.integers(1, 8), seeds)
def test_synthetic_streams_meet_the_papers_assumptions(shape, dimension, seed):
    stream = synthetic_stream(shape, dimension=dimension, length=50, seed=seed)
    factor = metric_factor(dimension, seed)
    lengths = np.linalg.norm(stream.questions[1:], axis=1)
    assert len(stream) == 50
    assert (stream.questions[0] == 1).all()
    assert (lengths <= 1 + 1e-9).all()
    assert shape != "sphere" or np.allclose(lengths, 1)
    assert np.linalg.norm(factor @ factor.T) == pytest.approx(1)
    longer = synthetic_stream(shape, dimension=dimension, length=80, seed=seed)
    shared = 25 if shape == "shifting" else 51
    assert np.array_equal(longer.questions[:shared], stream.questions[:shared])


def test_synthetic_distributions():
    ball = synthetic_stream(dimension=3, length=8000, noise=0.2)
    assert (np.linalg.norm(ball.questions, axis=1) < 0.5).mean() == pytest.approx(1 / 8, abs=0.02)
    assert ball.noise.std() == pytest.approx(0.2, abs=0.01)
    sizes = np.bincount(cluster_members(8000, seed=0))
    assert sizes.max() > 5 * sizes.min()


def test_shifting_topics_are_all_new_in_the_second_half():
    members = cluster_members(400, 0, "shifting")
    assert not set(members[:200]) & set(members[200:])
    questions = synthetic_stream("shifting", dimension=3, length=400, starters=0).questions
    assert max(questions[members == topic].std(axis=0).max() for topic in set(members)) < 0.1
