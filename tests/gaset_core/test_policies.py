"""What every policy promises. A new estimator joins these tests by being registered."""

import copy
from functools import partial
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import gaset_core
from gaset_core import DoublyOptimistic, ErrorBudget, FixedProbability, Lookahead, Threshold
from gaset_core.estimators import ESTIMATORS
from gaset_core.extensions.redirect import redirect
from gaset_core.geometry import MISMATCHES
from gaset_core.library import smallest
from gaset_core.search import BLOCK, WORTHWHILE

AGENTS = {name: partial(DoublyOptimistic, estimator=name) for name in ESTIMATORS}
POLICIES = {
    **{name: partial(make, 1, learn_from_creation=True) for name, make in AGENTS.items()},
    **{f"lookahead-{name}": partial(Lookahead, 1, 15, mismatch=name) for name in MISMATCHES},
    **{f"budget-{name}": partial(ErrorBudget, 0.5, mismatch=name) for name in MISMATCHES},
    "fixed": partial(FixedProbability, 0.4),
    "threshold": partial(Threshold, 0.3),
}
every_policy = pytest.mark.parametrize("make", POLICIES.values(), ids=POLICIES)
every_agent = pytest.mark.parametrize("make", AGENTS.values(), ids=AGENTS)
X, Y, Z = np.eye(3)


def seen(decision):
    names = ("create", "key", "estimate", "lcb", "ucb", "probability")
    return [getattr(decision, name) for name in names]


def started(policy):
    policy.add(X, X)
    return policy


def test_the_public_names():
    assert set(gaset_core.__all__) >= {
        *("Decision", "DoublyOptimistic", "FixedProbability", "Threshold"),
        *("Stream", "Trace", "simulate", "synthetic_stream"),
    }


@every_policy
def test_an_empty_library_creates(make):
    policy = make()
    decision = policy.decide(X)
    assert seen(decision) == [True, None, None, None, None, 1]
    with pytest.raises(ValueError, match="no entry to reuse"):
        policy.reuse(decision, 0.1)
    assert policy.create(decision, X) == 0


@every_policy
def test_a_decision_outlives_later_ones_and_the_callers_array(make):
    policy, question = started(make()), Y.copy()
    early = policy.decide(question)
    question[:] = Z
    assert policy.create(policy.decide(Z), Z) == 1
    policy.reuse(early, 1.0)
    assert policy.create(early, Y) == 2
    assert policy._library.directions.filled[2].tolist() == Y.tolist()


@every_policy
def test_a_retired_entry_is_never_chosen_and_its_key_never_returns(make):
    policy = started(make())
    policy.add(Y, Y)
    before = policy.decide(X)
    policy.retire(0)
    policy.reuse(before, 0.0)
    assert policy.decide(X).candidates.keys.tolist() == [1]
    policy.retire(1)
    policy.retire(1)
    decision = policy.decide(X)
    assert (len(policy), *seen(decision)) == (0, True, None, None, None, None, 1)
    assert policy.create(decision, X) == policy.decide(Y).key == 2


@every_policy
def test_a_decision_can_be_redirected_to_another_candidate(make):
    policy = started(make())
    policy.add(Y, Y)
    decision = policy.decide(2 * X + Y)
    other = redirect(decision, 1 - decision.key)
    assert (other.key, other.estimate) == (1 - decision.key, decision.candidates.estimate[1])
    assert np.array_equal(other.candidates.features[0], decision.candidates.features[1])
    assert redirect(decision, 2) is None


def answer_all(policy, questions):
    decisions = []
    for question in questions:
        decisions.append(decision := policy.decide(question))
        if decision.create:
            policy.create(decision, question.round())
        else:
            policy.reuse(decision, 0.05)
    return [seen(decision) for decision in decisions]


@every_policy
def test_the_chance_of_paying_is_the_next_decisions_and_changes_nothing(make):
    past, points, later = np.random.default_rng(0).normal(size=(3, 12, 3))
    policy, twin = make(), make()
    assert policy.chance_of_paying(points).tolist() == [1] * 12
    assert answer_all(policy, past) == answer_all(twin, past)
    expected = [copy.deepcopy(policy).decide(point).probability for point in points]
    assert policy.chance_of_paying(points) == pytest.approx(expected)
    assert answer_all(policy, later) == answer_all(twin, later)


@pytest.mark.parametrize("make", [partial(Threshold, 0.05), partial(ErrorBudget, 0.5)])
def test_announcing_questions_changes_no_choice_even_if_others_come(make):
    random = np.random.default_rng(0)
    policy, twin = make(), make()
    for question in random.normal(size=(WORTHWHILE - 5, 8)):
        policy.add(question, question.round())
        twin.add(question, question.round())
    announced = random.normal(size=(2 * BLOCK + 40, 8))
    policy.expect(announced)
    asked = [*announced[:20], random.normal(size=8), announced[3], *announced[BLOCK - 9 :: 3]]
    ours, theirs = answer_all(policy, asked), answer_all(twin, asked)
    assert np.array(ours) == pytest.approx(np.array(theirs), abs=1e-3)


@every_policy
@pytest.mark.parametrize(
    ("mistake", "named"),
    [
        (lambda policy, _: policy.decide([np.nan, 0, 0]), "question"),
        (lambda policy, _: policy.decide([1, 0]), "question has length 2"),
        (lambda policy, _: policy.decide([X]), "question"),
        (lambda policy, _: policy.decide("text"), "question"),
        (lambda policy, _: policy.add(Y, [np.inf, 0, 0]), "answer"),
        (lambda policy, decision: policy.create(decision, [1, 0]), "answer has length 2"),
        (lambda policy, decision: policy.reuse(decision, np.nan), "loss"),
        (lambda policy, _: policy.decide(Y, cost=-1), "cost"),
        (lambda policy, _: policy.chance_of_paying([[1, 0]]), "question has length 2"),
        (lambda policy, _: policy.expect(X), "questions"),
        (lambda policy, _: policy.retire(1), "key"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(make, mistake, named):
    policy, twin = started(make()), started(make())
    decision, _ = policy.decide(Y), twin.decide(Y)
    with pytest.raises(ValueError, match=named):
        mistake(policy, decision)
    assert len(policy) == 1
    for question in np.random.default_rng(0).normal(size=(20, 3)):
        assert seen(policy.decide(question)) == seen(twin.decide(question))


@every_policy
@settings(max_examples=20)
@given(arrays(float, (25, 2, 3), elements=st.floats(-3, 3)))
def test_any_vectors_give_sound_decisions(make, pairs):
    policy = started(make())
    for question, answer in pairs:
        decision = policy.decide(question)
        assert 0 <= decision.key < len(policy)
        assert decision.lcb <= decision.estimate <= decision.ucb
        assert 0 <= decision.probability <= 1
        if decision.create:
            assert policy.create(decision, answer) == len(policy) - 1
        else:
            policy.reuse(decision, answer[0])


@pytest.mark.parametrize(
    ("make", "argument", "value"),
    [
        *((DoublyOptimistic, "cost", bad) for bad in (-1, np.nan, np.inf, "1", None)),
        *(
            (partial(DoublyOptimistic, 1), argument, bad)
            for argument, bad in [
                *(("alpha", -0.1), ("alpha", np.nan), ("seed", -1), ("seed", 0.5)),
                *(("estimator", "cubic"), ("ridge", 0), ("mismatch", "manhattan")),
            ]
        ),
        *((FixedProbability, "probability", bad) for bad in (-0.1, 1.1, np.nan)),
        *((Threshold, "distance", bad) for bad in (-0.1, np.nan)),
    ],
)
def test_a_bad_parameter_is_named(make, argument, value):
    with pytest.raises(ValueError, match=argument):
        make(**{argument: value})


@every_agent
def test_zero_is_a_value(make):
    assert started(make(cost=0)).decide(X).create
    decision = started(make(cost=1, alpha=0)).decide(Y)
    assert decision.lcb == decision.ucb


@pytest.mark.parametrize("name", sorted(AGENTS.keys() - {"squared_linear_literal"}))
def test_negative_losses_are_not_clipped(name):  # a bare square cannot be negative
    agent = started(AGENTS[name](cost=1))
    for _ in range(30):
        agent.reuse(agent.decide(Y), -0.5)
    decision = agent.decide(Y)
    assert decision.estimate == pytest.approx(-0.5, abs=0.05)
    assert (decision.probability, decision.create) == (0, False)


@every_agent
def test_only_feedback_narrows_the_bounds(make):
    agent = started(make(cost=1))
    first = agent.decide(Y)
    agent.reuse(first, None)
    assert seen(agent.decide(Y))[1:] == seen(first)[1:]
    agent.reuse(first, 0.5)
    later = agent.decide(Y)
    assert later.ucb - later.lcb < first.ucb - first.lcb


@every_agent
@pytest.mark.parametrize(("mismatch", "truth"), [("cosine", 0), ("squared", 4), ("exact", 1)])
def test_a_paid_answer_teaches_the_chosen_mismatch(make, mismatch, truth):
    agent = started(make(cost=1, learn_from_creation=True, mismatch=mismatch))
    decision = agent.decide(Y)
    with mock.patch.object(agent.estimator, "learn") as learn:
        agent.create(decision, 3 * X)
    assert learn.call_args.args[1] == pytest.approx([truth])


def test_a_question_may_have_its_own_cost():
    agent = started(DoublyOptimistic(2, alpha=0))
    assert [agent.decide(Y, cost).probability for cost in (4, 0, None)] == [0.25, 1, 0.5]


def test_calibrated_starts_from_cosine_distance():
    assert started(DoublyOptimistic(1)).decide([3, 4, 0]).estimate == pytest.approx(0.4)


def test_a_shared_space_lets_calibrated_read_the_answers():
    def choice(shared_space):
        agent = DoublyOptimistic(9, alpha=0, shared_space=shared_space)
        agent.add(Z, X)
        agent.add(Z, Y)
        for question in (X + Z, Y + Z) * 10:
            decision = agent.decide(question)
            agent.reuse(decision, 1 - question[decision.key])
        return agent.decide(X + Z).key, agent.decide(Y + Z).key

    assert choice(None) == (0, 1)
    assert choice(False) == (0, 0)
    with pytest.raises(ValueError, match="shared_space"):
        DoublyOptimistic(1, shared_space=True).add(X, [1, 0])


@given(st.integers(1, 9000), st.integers(1, 16), st.integers(1, 10**6))
def test_the_quick_search_agrees_with_a_stable_sort(length, count, distinct):
    values = np.random.default_rng(length).integers(distinct, size=length).astype(float)
    assert np.array_equal(smallest(values, count), values.argsort(kind="stable")[:count])


def test_baselines_reuse_the_nearest_by_cosine():
    for policy in (FixedProbability(0), Threshold(0.5)):
        policy.add(X, X)
        policy.add(100 * Y, Y)
        assert seen(policy.decide([1, 2, 0]))[:2] == [False, 1]
    assert started(Threshold(0.5)).decide(Y).create


def test_a_threshold_of_zero_reuses_exact_repeats():
    for question in np.random.default_rng(0).normal(size=(50, 384)):
        policy = Threshold(0)
        policy.add(question, X)
        assert not policy.decide(question).create
