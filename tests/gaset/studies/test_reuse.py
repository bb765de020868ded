import numpy as np
import pytest
from scipy.stats import spearmanr

from gaset.runs.loading import load_source
from gaset.settings import Settings
from gaset.studies import reuse
from gaset_core import Stream
from gaset_core.geometry import cosine_mismatch
from gaset_io.source import Source
from tests.streams import grouped_stream


def measured(stream, tolerance=0.1, **facts):
    texts = [""] * len(stream.questions)
    return reuse.measure(
        Source(stream, texts, texts, None, np.arange(len(texts)), **facts), tolerance
    )


def test_the_figures_are_those_of_a_plain_loop():
    stream = grouped_stream(length=250)
    distances, mismatches, reusable = [], [], []
    for row in range(stream.starters, len(stream.questions)):
        distance = cosine_mismatch(stream.questions[row], stream.questions[:row])
        mismatch = cosine_mismatch(stream.answers[row], stream.answers[:row])
        distances.append(distance.min())
        mismatches.append(mismatch[distance.argmin()])
        reusable.append(mismatch.min() <= 0.1)
    found = measured(stream)
    assert found.reusable == np.mean(reusable)
    assert found.correlation == pytest.approx(spearmanr(distances, mismatches)[0], abs=1e-4)
    assert (found.repeats, reuse.caution(found)) == (0, None)


def test_it_warns_when_there_is_little_to_gain():
    questions, answers = np.random.default_rng(0).normal(size=(2, 100, 24))
    assert "hardly better" in reuse.caution(measured(Stream(questions, answers)))
    assert "Few questions come back" in reuse.caution(measured(Stream(questions, questions)))
    same = measured(Stream(np.tile(questions[:50], (2, 1)), np.ones((100, 2))))
    assert "same answer" in reuse.caution(same)
    assert (same.repeats, reuse.strength(same)) == (50 / 99, "Cannot tell")


def test_one_question_is_too_few():
    assert "nothing to reuse" in reuse.finding(measured(Stream([[1.0]], [[1.0]])), "a file")[0]


def test_the_finding_accounts_for_every_row():
    stream = Stream(np.eye(6), [[1, 0], [0, 1], [1, 0], [1, 0], [1, 0], [1, 1]], starters=2)
    assert reuse.finding(measured(stream, left_out=3), "a.csv", skipped=1) == (
        "a.csv is a log: its answers recur. Open Savings to see what reuse would save.",
        "Of the 10 rows, 1 was skipped, 2 start the library, 4 arrive as questions and 3 are not "
        "in this sample.",
    )
    assert measured(stream, tolerance=0.3).reusable == 1
    assert "cannot tell" in reuse.finding(measured(stream, collisions=2), "a file")[0]


@pytest.mark.parametrize(
    ("facts", "kind", "page"),
    [
        ({"faq": True}, "is an FAQ", "playground"),
        ({"basis": "questions"}, "has questions alone", "savings"),
        ({"basis": "labels"}, "is a log: its labels recur", "savings"),
    ],
)
def test_the_finding_names_the_kind_of_data_and_the_next_page(facts, kind, page):
    found = measured(grouped_stream(length=50), **facts)
    said = reuse.finding(found, "this sample")[0]
    assert said.startswith(f"This sample {kind}")
    assert reuse.next_page(found.source) == page in said.lower()


def test_a_reworded_log_is_called_one():
    found = reuse.measure(load_source(Settings(source="reworded", length=400)))
    assert "is a reworded log" in reuse.finding(found, "a.csv")[0]
