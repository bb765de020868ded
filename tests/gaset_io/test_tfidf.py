from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_io.arrange import from_dataset
from gaset_io.dataset import Dataset
from gaset_io.embedders.hashing import Hashing
from gaset_io.readers import read_files
from gaset_io.sampling import Sampling
from gaset_io.tfidf import WIDTH, TfIdf, has_long_answers
from tests.files import SHOP, csv_file

POLITE = "Thank you for writing to us, and we are sorry for the trouble. "
ANSWERS = [POLITE + answer for _, answer in SHOP]
MANY = [f"{POLITE}This is answer {number}." for number in range(200)]


def test_rare_words_count_for_more_than_those_that_every_answer_has():
    refund = "Refunds reach your card within five days."
    texts = [POLITE + refund, f"{refund} Goodbye!", POLITE + "Parcels leave on Mondays."]
    one, reworded, other = TfIdf.of(MANY).vectors(texts, WIDTH)
    assert one @ reworded > 0.7 > 0.4 > one @ other


@given(st.lists(st.text(min_size=1), min_size=2, max_size=6))
def test_an_answers_vector_does_not_depend_on_the_others(texts):
    tfidf = TfIdf.of(ANSWERS)
    together, alone = tfidf.vectors(texts, WIDTH), tfidf.vectors(texts[:1], WIDTH)
    assert np.linalg.norm(together, axis=1) == pytest.approx(1, abs=1e-5)
    assert together[0] == pytest.approx(alone[0], abs=1e-6)


def test_scripts_with_no_spaces_are_split_too():
    one, near, far = TfIdf(1, {}).vectors(["退款五天到账", "五天内退款到账", "包裹周一发出"], WIDTH)
    assert one @ near > 0.8 > 0.2 > one @ far


def test_only_many_long_answers_that_seldom_recur_are_long():
    def log(words, distinct, rows=1000):
        answers = [f"{row % distinct} {'word ' * words}" for row in range(rows)]
        return Dataset("log", "", [f"question number {row}" for row in range(rows)], answers)

    assert has_long_answers(log(100, 1000))
    assert not has_long_answers(log(10, 1000))
    assert not has_long_answers(log(100, 1000, rows=5000))
    assert not has_long_answers(replace(log(100, 1000), basis="labels"))


def test_by_words_no_answer_is_embedded_and_a_part_has_the_wholes_vectors(monkeypatch):
    seen, encode = [], Hashing.encode
    monkeypatch.setattr(
        Hashing, "encode", lambda it, texts: seen.extend(texts) or encode(it, texts)
    )
    dataset = read_files([csv_file()])
    whole, part = (
        from_dataset(dataset, Sampling(length, 0), Hashing(), by_words=True) for length in (99, 3)
    )
    assert sorted(seen) == sorted(dataset.questions)
    assert part.stream.answers == pytest.approx(whole.stream.answers[:3], abs=1e-6)
    assert whole.stream.shared_space is False


def test_rows_keep_their_numbers_in_the_file():
    rows = [SHOP[0], ("", "No question."), *SHOP[1:3]]
    assert read_files([csv_file(rows)]).row_numbers().tolist() == [1, 3, 4]
    started = read_files([csv_file(rows)], library=[csv_file(SHOP[3:5], name="start.csv")])
    assert started.row_numbers().tolist() == [-1, 0, 1, 3, 4]
    shared = replace(started, numbers=[1, 1, 1, 2, 2])  # as a chat's exchanges do
    assert shared.row_numbers().tolist() == [1, 2, 3, 4, 5]
