"""The three features that predict a "wrong" verdict. A card shows none of them."""

from threading import Lock

import numpy as np
from numpy.typing import NDArray

from gaset.studies.review.posterior import levels_of
from gaset_core.geometry import Floats, Keys, unit
from gaset_io import recurrence
from gaset_io.source import Source

NEIGHBOURS = 20
QUESTION_WEIGHT = 0.5  # in finding them, where the answer's is 1
BLOCK = 2000  # rows at once
LEAST_SCALE = 0.05


class Features:
    """The mismatch, the distance between the rows' neighbour means, and that of the questions.

    A row's neighbour mean is the mean answer of its neighbours' neighbours. The mean cancels most
    of the wording, and leaves what the answers say. With labels, the questions stand in for them.
    """

    def __init__(self, source: Source) -> None:
        self._source, stream = source, source.stream
        self._answers = stream.questions if source.basis == "labels" else stream.answers
        self.answer_ids = _ids(source.answers)
        self._row_ids = _ids(list(zip(source.questions, source.answers, strict=True)))
        among = recurrence.spread(len(source.questions), recurrence.AMONG)
        self._among = self._joined(among)
        self._means = self._mean_nearby(among, unit(self._answers[among]))
        self._neighbour_means = np.zeros(self._answers.shape, np.float32)
        self._is_known, self._filling = np.zeros(len(self._answers), bool), Lock()
        rows, nearest = recurrence.neighbours(source.stream.questions)
        differ = self.differ(rows, nearest)
        usual = self._raw(rows[differ], nearest[differ]) if differ.any() else np.zeros((1, 3))
        self._centre, self._scale = usual.mean(axis=0), np.maximum(usual.std(axis=0), LEAST_SCALE)

    def differ(self, asked: Keys, served: Keys) -> NDArray[np.bool_]:
        """The log's own answer, letter for letter, is right without a rating."""
        return np.not_equal(self.answer_ids[asked], self.answer_ids[served])

    def cards(self, asked: Keys, served: Keys) -> Keys:
        """A number for each reuse, shared by those that would make the same card."""
        return self._row_ids[asked] * len(self.answer_ids) + self.answer_ids[served]

    def levels(self, asked: Keys, served: Keys) -> Keys:
        return levels_of((self._raw(asked, served) - self._centre) / self._scale)

    def _raw(self, asked: Keys, served: Keys) -> Floats:
        features = np.empty((len(asked), 3))
        spaces = self._answers, self._neighbour_means, self._source.stream.questions
        for start in range(0, len(asked), BLOCK):
            some = slice(start, start + BLOCK)
            self._fill(np.union1d(asked[some], served[some]))
            for column, vectors in enumerate(spaces):
                features[some, column] = recurrence.distances(vectors, asked[some], served[some])
        features[:, 1] = np.sqrt(features[:, 1].clip(0))  # most are tiny
        return features

    def _fill(self, rows: Keys) -> None:
        with self._filling:
            if len(rows := rows[~self._is_known[rows]]):
                self._neighbour_means[rows] = self._mean_nearby(rows, self._means)
                self._is_known[rows] = True

    def _joined(self, rows: Keys) -> Floats:
        questions = QUESTION_WEIGHT**0.5 * unit(self._source.stream.questions[rows])
        return np.hstack([questions, unit(self._answers[rows])], dtype=np.float32)

    def _mean_nearby(self, rows: Keys, values: Floats) -> Floats:
        count, means = min(NEIGHBOURS, len(values)), []
        for some in np.array_split(rows, -(-len(rows) // (BLOCK // 4))):
            nearest = np.argpartition(self._joined(some) @ self._among.T, -count)[:, -count:]
            means.append(values[nearest].mean(axis=1))
        return unit(np.vstack(means))


def _ids(values: list[str] | list[tuple[str, str]]) -> Keys:
    ids: dict[object, int] = {}
    return np.array([ids.setdefault(value, len(ids)) for value in values], np.int64)
