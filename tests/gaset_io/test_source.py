from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset.runs.loading import load_source
from gaset.settings import Settings
from gaset_core import Threshold, simulate
from gaset_io import sample
from gaset_io.arrange import from_dataset
from gaset_io.dataset import MEASURES, Dataset, Vectors
from gaset_io.embed import no_progress
from gaset_io.embedders import make_embedder
from gaset_io.errors import InputError
from gaset_io.readers import read_files
from gaset_io.sampling import Sampling
from gaset_io.vectors import with_all_vectors
from tests.files import SHOP, csv_file, npz_file

HASHING = make_embedder("hashing")


def numbered(count, **fields):
    questions, answers = np.random.default_rng(0).normal(size=(2, count, 4))
    fields = {"answers": [f"a{n}" for n in range(count)], **fields}
    fields.setdefault("vectors", Vectors(questions, None if "basis" in fields else answers))
    return Dataset("numbered", "digest", [f"q{n}" for n in range(count)], **fields)


def arranged(dataset, **plan):
    return from_dataset(dataset, Sampling(**plan))


def test_a_long_file_is_sampled_alike_in_either_order():
    dataset = read_files([npz_file(5000)])
    shuffled, in_order = arranged(dataset), arranged(dataset, order="file")
    assert len(shuffled.stream) == 2000
    assert in_order.rows.tolist() == sorted(set(shuffled.rows)) != shuffled.rows.tolist()
    assert in_order.rows[-1] > 4900
    assert "a random 2,012 of the 5,000 rows" in " ".join(shuffled.remarks)
    assert np.array_equal(shuffled.stream.questions, dataset.vectors.questions[shuffled.rows])


def test_a_short_file_starts_with_fewer_entries_and_lists_skipped_rows():
    source = arranged(read_files([csv_file([*SHOP[:5], ("", "x")]), npz_file(6)]))
    assert (source.stream.starters, len(source.stream)) == (2, 3)
    assert "starts with 2" in " ".join(source.remarks)
    assert source.warnings == ("Skipped row 6: blank question.",)


def test_the_samples_faqs_start_the_library_and_never_arrive():
    dataset = sample.load("maternal")
    for starters in (0, 5, 12, 20):
        rows = arranged(dataset, starters=starters, seed=3).rows
        faqs = min(starters, 12)
        assert rows[:faqs].tolist() == list(range(faqs))
        assert sorted(rows[faqs:]) == list(range(12, len(dataset)))


def test_sampling_is_said_exactly_when_a_question_is_left_out():
    dataset = sample.load("maternal")
    questions = len(dataset) - dataset.faqs
    for length, is_said in ((questions - 1, True), (questions, False)):
        assert ("a random" in " ".join(arranged(dataset, length=length).remarks)) is is_said


@given(
    st.integers(1, 40),
    st.integers(0, 40),
    st.builds(
        Sampling,
        length=st.integers(1, 50),
        starters=st.integers(0, 50),
        start=st.sampled_from(["random", "kmeans"]),
        order=st.sampled_from(["shuffled", "file", "time"]),
        epoch=st.integers(1, 3),
    ),
)
def test_any_plan_uses_each_row_once_and_the_same_rows_in_every_epoch(count, faqs, plan):
    dataset = numbered(faqs + count, faqs=faqs, times=-np.arange(faqs + count, dtype=float))
    source = from_dataset(dataset, plan)
    first = from_dataset(dataset, replace(plan, epoch=0))
    arriving = source.rows[source.stream.starters :]
    assert sorted(source.rows) == sorted(set(first.rows))
    assert 1 <= len(arriving) <= plan.length and arriving.min() >= faqs
    assert source.questions == [f"q{row}" for row in source.rows]
    assert np.array_equal(source.stream.answers, dataset.vectors.answers[source.rows])
    if plan.order != "shuffled":
        assert arriving.tolist() == sorted(arriving, reverse=plan.order == "time")


def test_an_epoch_reshuffles_but_keeps_chosen_starters():
    for start, keeps in (("random", False), ("kmeans", True)):
        first, second = (arranged(numbered(200), start=start, epoch=k).rows for k in (0, 1))
        assert first[12:].tolist() != second[12:].tolist()
        assert (first[:12].tolist() == second[:12].tolist()) is keeps


def test_k_means_starts_with_the_most_central_entry_of_each_cluster():
    offsets = np.array([[0, 0, 0, step] for step in (-0.1, -0.05, 0, 0.05, 0.1)])
    points = (np.eye(4)[:3, None] + offsets).reshape(-1, 4)
    source = arranged(numbered(15, vectors=Vectors(points, points)), starters=3, start="kmeans")
    assert sorted(source.rows[:3]) == [2, 7, 12]
    alike = numbered(15, vectors=Vectors(np.ones((15, 2)), points))
    assert len(set(arranged(alike, starters=3, start="kmeans").rows)) == 15


def test_labels_score_0_or_1_in_one_column_however_many_there_are():
    labels = [f"label {n // 2}" for n in range(6000)]
    source = arranged(numbered(6000, answers=labels, basis="labels"), length=6000)
    assert source.stream.answers.shape == (6000, 1)
    assert MEASURES["labels"] in source.remarks
    points = np.array([[1, 0], [0, 1], [1, 0.1], [1, 0.2]])
    few = numbered(
        4, answers=["7", "007", "7", "007"], basis="labels", vectors=Vectors(points, None)
    )
    stream = arranged(few, order="file").stream
    assert simulate(Threshold(2), stream).losses.tolist() == [0, 1]


def test_with_questions_only_mismatch_is_their_distance():
    source = from_dataset(numbered(9, basis="questions", vectors=None), Sampling(), HASHING)
    assert np.array_equal(source.stream.answers, source.stream.questions)
    assert MEASURES["questions"] in source.remarks


@pytest.mark.parametrize(("maker", "shared"), [(None, False), (HASHING.name, None)])
def test_own_question_vectors_share_a_space_only_with_their_own_embedder(maker, shared):
    dataset = numbered(9, vectors=Vectors(np.eye(9, 512), None), embedder=maker)
    source = from_dataset(dataset, Sampling(), HASHING)
    again = arranged(with_all_vectors(dataset, HASHING, no_progress))
    assert np.array_equal(source.stream.questions, np.eye(9, 512)[source.rows])
    assert np.array_equal(source.stream.answers, again.stream.answers)
    assert source.stream.shared_space is again.stream.shared_space is shared


def test_an_embedder_or_an_order_that_cannot_apply_is_not_ignored_silently():
    warnings = from_dataset(numbered(9), Sampling(order="time"), HASHING).warnings
    assert "no time column" in warnings[0] and "embedder is not used" in warnings[1]


def test_prices_follow_their_rows_and_c_stays_the_average():
    source = arranged(numbered(50, prices=np.arange(50.0)), length=20)
    arriving = source.rows[12:]
    assert source.stream.prices == pytest.approx(arriving / arriving.mean())
    assert "c is still the average" in " ".join(source.remarks)
    assert set(arranged(numbered(50, prices=np.zeros(50))).stream.prices) == {1}


def test_a_starting_library_starts_whole_unless_the_user_says_how_many():
    for faqs, starters, expected in ((40, None, 40), (3, None, 3), (40, 5, 5), (40, 0, 0)):
        upload = numbered(faqs + 20, faqs=faqs)
        stream = load_source(Settings(source="upload", starters=starters), upload).stream
        assert (stream.starters, len(stream)) == (expected, 20)
    with pytest.raises(InputError, match="no questions"):
        arranged(numbered(5, faqs=5))
