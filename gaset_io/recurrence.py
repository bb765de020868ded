"""Whether a data set's answers recur, as a log's do, or seldom do, as in an FAQ."""

import numpy as np

from gaset_core import Stream
from gaset_core.geometry import Floats, Keys, unit
from gaset_io.dataset import Dataset

ASKED, AMONG = 500, 4000  # rows, spread over the data
SAME_BY_MEANING, SAME_BY_WORDS = 0.2, 0.65  # two answers this close are most likely one
SELDOM = 0.2  # of the rows have a twin
ENOUGH_ROWS, ENOUGH_SHARE = 1000, 1 / 3  # in a smaller part of a log, little recurs either


def is_faq(dataset: Dataset, stream: Stream, by_words: bool) -> bool:
    """`stream` has the rows that are in use. Repeats to the letter are counted in all rows."""
    if len(stream.questions) < min(ENOUGH_ROWS, ENOUGH_SHARE * len(dataset)):
        return False
    distinct = min(len(set(dataset.questions)), len(set(dataset.answers)))
    if 2 * (1 - distinct / len(dataset)) >= SELDOM:  # a repeat makes two twins
        return False
    if stream.mismatch != "cosine":
        return True
    gaps = distances(stream.answers, *neighbours(stream.questions))
    return bool(np.mean(gaps <= (SAME_BY_WORDS if by_words else SAME_BY_MEANING)) < SELDOM)


def neighbours(questions: Floats) -> tuple[Keys, Keys]:
    """Some rows, and for each the other row whose question is nearest."""
    among = spread(len(questions), AMONG)
    places = spread(len(among), ASKED)
    directions = unit(questions[among])
    cosines = directions[places] @ directions.T
    cosines[np.arange(len(places)), places] = -np.inf
    return among[places], among[cosines.argmax(axis=1)]


def spread(count: int, most: int) -> Keys:
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def distances(vectors: Floats, firsts: Keys, seconds: Keys) -> Floats:
    cosines: Floats = np.vecdot(unit(vectors[firsts]), unit(vectors[seconds]))
    return 1 - cosines
