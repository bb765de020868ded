import pickle

import numpy as np
import pytest

from gaset.rules.batched import best_threshold
from gaset_core import Lookahead, Stream, Threshold, simulate, synthetic_stream
from gaset_core.extensions.chooser.memory import REMEMBERED
from gaset_core.geometry import unit

X, Y, Z = np.eye(3)


def topics(length=400, count=12, spread=1.6, width=32):
    """Questions scattered around their topic's centre, and each one's topic."""
    generator = np.random.default_rng(0)
    centres = unit(generator.normal(size=(count, width)))
    members = generator.integers(count, size=length)
    return centres[members] + spread * unit(generator.normal(size=(length, width))), members


def best_total(stream, cost):
    """Of the threshold that is best in hindsight."""
    return simulate(Threshold(best_threshold(stream, cost)), stream).total(cost)


@pytest.mark.parametrize(
    ("mismatch", "answers"),
    [
        ("cosine", np.random.default_rng(1).normal(size=(12, 20))),
        ("exact", np.eye(12)),
        ("exact", np.arange(12)[:, None]),
    ],
)
def test_it_beats_the_best_threshold_where_topics_overlap(mismatch, answers):
    questions, members = topics()
    stream = Stream(questions, answers[members], mismatch=mismatch)
    assert simulate(Lookahead(2, len(stream)), stream).total(2) < 0.9 * best_total(stream, 2)


@pytest.mark.parametrize(("horizon", "feedback"), [(300, 1), (300, 0), (None, 1)])
def test_tight_groups_are_each_bought_about_once(horizon, feedback):
    questions, members = topics(300, spread=0.3)
    stream = Stream(questions, np.eye(12)[members])
    trace = simulate(Lookahead(1.5, horizon), stream, feedback=feedback)
    assert 12 <= trace.created <= 14
    assert trace.mismatch < 6


def test_on_a_long_tail_it_buys_few_rare_topics_and_ties_with_the_best_threshold():
    popularity, ratios = 1 / np.arange(1, 301), []
    for generator in map(np.random.default_rng, range(5)):
        members = generator.choice(300, 600, p=popularity / popularity.sum())
        answers = unit(generator.normal(size=(300, 96)))[members]
        stream = Stream(answers + 0.4 * unit(generator.normal(size=answers.shape)), answers)
        trace = simulate(Lookahead(5, len(stream)), stream)
        is_rare = np.bincount(members)[members] < 5  # too rare ever to repay a cost of 5
        assert (trace.creates & is_rare).sum() < len(set(members[is_rare])) / 4
        ratios.append(trace.total(5) / best_total(stream, 5))
    assert np.mean(ratios) == pytest.approx(1, abs=0.03)


def test_past_the_horizon_it_looks_ahead_again():
    questions, members = topics(300, spread=0.3)
    trace = simulate(Lookahead(1.5, 5), Stream(questions, np.eye(12)[members]))
    assert trace.created >= 12
    assert not trace.losses[200:].any()


def test_a_tiny_cost_does_not_buy_the_same_answers_for_ever():
    questions, members = topics(300, spread=0.5)
    trace = simulate(Lookahead(0.01, 300), Stream(questions, np.eye(12)[members]))
    assert trace.creates[150:].sum() < 10


def test_it_creates_when_the_bound_and_the_saving_exceed_that_questions_cost():
    questions, members = topics(200)
    prices = np.random.default_rng(0).choice([0.2, 1, 3], 197)
    stream = Stream(questions, np.eye(12)[members], starters=3, prices=prices)
    trace = simulate(Lookahead(1, len(stream)), stream)
    assert np.array_equal(trace.creates, trace.ucb[:, 0] + trace.saving > prices)
    assert np.array_equal(trace.creates, trace.probability)
    assert (trace.creates & (trace.ucb[:, 0] < prices)).any()  # the saving tipped some
    assert trace.saving.min() == trace.saving[-1] == 0  # nothing is left to save on


def test_the_units_of_squared_mismatch_do_not_matter():
    stream = synthetic_stream("clusters", dimension=3, length=150, noise=0, starters=3)
    scaled = Stream(
        stream.questions * 1024,
        stream.answers / 32,
        starters=3,
        mismatch="squared",
        shared_space=False,
    )
    usual = simulate(Lookahead(0.5, 150), stream)
    assert np.array_equal(simulate(Lookahead(0.5 / 32**2, 150), scaled).served, usual.served)
    assert 3 < usual.created < 30


def test_it_buys_the_new_topics_after_a_shift():
    stream = synthetic_stream("shifting", dimension=4, length=600)
    trace = simulate(Lookahead(1, 600), stream)
    assert trace.creates[300:400].sum() >= 3 > trace.creates[200:299].sum()
    assert trace.losses[500:].mean() < 0.05


def test_an_entry_learns_from_the_questions_that_it_served():
    policy = Lookahead(100, shared_space=False)
    policy.add(X, X)
    policy.add(Y, Y)
    nearer_to_x = X + 0.8 * Y + 2 * Z
    chosen = []
    for question, wanted in [(X, 0), (Y, 1), (nearer_to_x, 1)] * 12:
        decision = policy.decide(question)
        policy.reuse(decision, float(decision.key != wanted))
        chosen.append(decision.key)
    assert chosen[2] == 0
    assert chosen[-3:] == [0, 1, 1]

    policy.retire(1)
    assert policy.decide(nearer_to_x).key == 0


def test_its_size_stops_growing_and_forgotten_decisions_stay_valid():
    policy, sizes = Lookahead(1e6, 50), []
    policy.add(X, X)
    first = policy.decide(Y)
    for questions in np.random.default_rng(0).normal(size=(2, REMEMBERED, 3)):
        for question in questions:
            policy.reuse(policy.decide(question), 0.5)
        sizes.append(len(pickle.dumps(policy)))
    assert sizes[1] < sizes[0] + 64

    remembered = policy._chooser.memory.answers.copy()
    policy.reuse(first, 1.0)
    assert policy.create(first, Y) == 1
    assert np.array_equal(policy._chooser.memory.answers, remembered)
    assert policy.decide(Y).key == 1


def test_retiring_a_whole_library_leaves_the_saving_sound():
    policy = Lookahead(50, 100)
    policy.add(X, X)
    for _ in range(5):
        policy.reuse(policy.decide(Y + 0.1 * Z), 1.0)
    policy.retire(0)
    policy.create(policy.decide(Z), Z)
    policy.decide(Y)
    assert policy._saving._credit.max() < 10


def test_a_free_answer_is_always_taken():
    policy = Lookahead(0)
    policy.add(X, X)
    assert policy.decide(X).create
    assert not policy.decide(X, cost=1).create


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        *(("cost", -1), ("cost", np.nan), ("horizon", -1), ("horizon", 2.5), ("horizon", np.nan)),
        *(("alpha", -1), ("seed", -1), ("mismatch", "manhattan")),
    ],
)
def test_a_bad_parameter_is_named(argument, value):
    with pytest.raises(ValueError, match=argument):
        Lookahead(**{"cost": 1, argument: value})
