"""FAQs, narrow vectors and vectors that hold their answers, from a data set to a result."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset.studies.savings import words
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.plan import Plan
from gaset.studies.savings.result import Pricing, Savings
from gaset.studies.savings.study import Study
from gaset_core.geometry import unit
from gaset_io import sample
from gaset_io.dataset import Vectors
from gaset_io.embed import embed
from gaset_io.visitors import visit
from tests.own_vectors import faq, log, squeezed, with_one_vector

UPLOAD = Settings(source="upload", cost=0.5)


def source_of(dataset, **changes):
    return load_source(replace(UPLOAD, **changes), dataset)


def tallies(dataset, **changes):
    race = run_race(replace(UPLOAD, **changes), source_of(dataset, **changes))
    return [race.tally(lane) for lane in race.lanes.values()]


def savings_of(dataset, **changes):
    wanted, dataset = whole_log(replace(UPLOAD, **changes), dataset)
    return Savings.of(Plan(Study(wanted, load_source(wanted, dataset)), 0.05, 0.1), Pricing())


def of_pairs(dataset):
    texts = [f"Q: {q}\nA: {a}" for q, a in zip(dataset.questions, dataset.answers, strict=True)]
    return with_one_vector(dataset, embed(texts)[0])


def test_an_faq_is_told_from_a_log():
    assert source_of(faq()).faq and source_of(squeezed(faq())).faq
    assert source_of(faq(), visitors=50).faq
    assert not source_of(log()).faq and not source_of(log(), visitors=50).faq
    assert not source_of(log(), length=5).faq
    for length in (20, 600):
        assert not source_of(sample.load("reworded"), length=length).faq


@pytest.mark.parametrize("dataset", [faq(), squeezed(faq())])
def test_visitors_make_a_race_of_an_faq(dataset):
    assert tallies(dataset)[0].right == 0
    ours, theirs = tallies(dataset, visitors=600)
    assert ours.shares[1] >= 0.25 and ours.wrong <= 0.7 * theirs.wrong


def test_a_visitor_names_its_entry_wants_its_answer_and_returns_in_every_epoch():
    dataset = faq()
    first, second = (source_of(dataset, visitors=200, epoch=epoch) for epoch in (0, 1))
    assert first.questions[:12] == [dataset.questions[row] for row in first.rows[:12]]
    for place, row in list(enumerate(first.rows))[12:]:
        assert first.questions[place] == f"{dataset.questions[row]} (simulated wording)"
        assert np.allclose(first.stream.answers[place], dataset.vectors.answers[row])
    assert first.questions != second.questions
    assert sorted(map(bytes, first.stream.questions)) == sorted(map(bytes, second.stream.questions))


@given(st.integers(1, 30), st.integers(1, 20), st.integers(0, 99))
def test_any_entries_get_visitors(count, width, seed):
    entries = np.random.default_rng(seed).normal(size=(count, width))
    asked, worded = visit(entries, 40, "typical", seed)
    assert worded.shape == (40, width) and np.isfinite(worded).all() and asked.max() < count


def test_popularity_is_uneven_and_looser_wording_strays_further():
    entries, cosines = unit(faq().vectors.questions), []
    for wording in ("close", "typical", "loose"):
        asked, worded = visit(entries, 2000, wording, 0)
        cosines.append(np.vecdot(worded, entries[asked]).mean())
    assert np.diff(cosines).max() < -0.05
    assert np.bincount(asked).max() > 10 * np.median(np.bincount(asked))


def test_neither_an_faq_nor_its_visitors_show_a_saving():
    assert "needs a log" in words.finding(savings_of(faq(), visitors=100))
    study = Study(UPLOAD, source_of(faq(), visitors=300))
    simulated = Savings.of(Plan(study, 0.2, 0.1), Pricing())
    assert simulated.lead.tally.right > 0 == simulated.saving(simulated.lead)
    assert "simulated" in words.finding(simulated) and "$" not in words.reason(simulated)


@settings(max_examples=8)
@given(st.floats(1, 30), st.integers(0, 99))
def test_squeezing_adds_at_most_five_points_of_wrong_answers(length, seed):
    dataset = log()
    wide, narrow = (
        tallies(each, seed=seed)[0] for each in (dataset, squeezed(dataset, length, seed))
    )
    assert narrow.shares[2] <= wide.shares[2] + 0.05
    assert narrow.shares[1] >= 0.5 * wide.shares[1]


def test_only_narrow_vectors_are_rescaled_and_it_is_said():
    dataset = log()
    wide, narrow = source_of(dataset), source_of(squeezed(dataset))
    assert np.array_equal(wide.stream.questions, dataset.vectors.questions[wide.rows])
    assert (wide.narrow, wide.warnings) == (False, ())
    assert narrow.narrow and "rescaled" in narrow.warnings[0]


def test_a_threshold_for_another_cache_is_in_the_files_own_units():
    dataset = squeezed(log(), 3)
    savings = savings_of(dataset)
    run, own = savings.scored["threshold"], unit(dataset.vectors.questions[savings.source.rows])
    reused = 1 - np.vecdot(own[run.asked], own[run.served])[~run.paid]
    assert len(reused) > 20 and reused.max() <= savings.comparison.distance + 1e-6 < 0.08
    assert savings.source.own_tolerance(0.1) == pytest.approx(0.01, rel=0.4)


def test_two_narrow_answers_are_still_told_apart():
    dataset = squeezed(log(), 3)
    answers = dataset.vectors.answers[np.arange(len(dataset)) % 2 * 7]
    stream = source_of(replace(dataset, vectors=Vectors(dataset.vectors.questions, answers))).stream
    assert max(stream.loss(0, row) for row in range(20)) > 0.5


def test_vectors_that_hold_their_answers_are_set_aside_unless_overruled():
    dataset = log(150)
    pairs = of_pairs(dataset)
    noticed = source_of(pairs)
    assert noticed.vectors_hold_answers and "own text" in noticed.warnings[0]
    assert tallies(pairs) == tallies(replace(dataset, vectors=None))
    overruled = source_of(pairs, vectors_of="questions")
    assert np.array_equal(overruled.stream.questions, pairs.vectors.questions[overruled.rows])
    assert source_of(with_one_vector(dataset), vectors_of="pairs").vectors_hold_answers


@pytest.mark.parametrize("embedder", ["auto", "hashing"])
def test_question_vectors_are_left_alone_at_any_scale(embedder):
    for dataset in (log(100), squeezed(log(100)), faq()):
        assert not source_of(with_one_vector(dataset), embedder=embedder).vectors_hold_answers
    assert source_of(of_pairs(log(100)), embedder=embedder).vectors_hold_answers


def test_where_it_cannot_be_told_it_says_what_was_assumed():
    noise = np.random.default_rng(0).normal(size=(60, 32))
    few, unrelated = of_pairs(log(10)), with_one_vector(log(60), noise)
    for dataset in (few, unrelated, replace(of_pairs(log(60)), has_text=False)):
        source = source_of(dataset)
        assert not source.vectors_hold_answers and "assumed" in " ".join(source.remarks)
    assert source_of(replace(few, vectors_cover_pairs=True)).vectors_hold_answers


@pytest.mark.parametrize("dataset", [sample.load("helpdesk"), log()])
def test_new_topics_arrive_about_half_way(dataset):
    source = source_of(dataset, order="shift")
    at, answers = source.shift_at, source.answers[12:]
    assert 0.35 < at / len(answers) < 0.65
    assert np.mean([answer in answers[:at] for answer in answers[at:]]) < 0.5
