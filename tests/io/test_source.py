import numpy as np

from gaset_io import sample
from gaset_io.arrangement import Arrangement
from gaset_io.readers import read_files
from gaset_io.source import from_dataset
from tests.files import SHOP, csv_file, npz_file


def arranged(dataset, **plan):
    return from_dataset(dataset, Arrangement(**plan))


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
