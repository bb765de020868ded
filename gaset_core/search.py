"""Exact search of a library, for one question at a time or for many that are known to be coming.

A product with one question spends its time reading the library from memory. A product with many
reads it once for them all.
"""

import numpy as np

from gaset_core.geometry import Floats, unit

BLOCK = 128  # questions in one product
WORTHWHILE = 2048  # entries; a smaller library is as quick to search for one question at a time


class Search:
    def __init__(self) -> None:
        self._expected: Floats = np.empty((0, 0))  # in order, from the next one on
        self._ready: Floats = np.empty((0, 0), np.float32)  # the first few's cosines, by key

    def expect(self, questions: Floats) -> None:
        self._expected, self._ready = questions, np.empty((0, 0), np.float32)

    def cosines(self, question: Floats, directions: Floats) -> Floats:
        """Between a question and each of the library's `directions`, which only ever grow."""
        direction = unit(question).astype(np.float32)
        if (known := self._take(question, directions)) is None:
            cosines: Floats = directions.dot(direction)
            return cosines
        return np.concatenate([known, directions[len(known) :].dot(direction)])

    def _take(self, question: Floats, directions: Floats) -> Floats | None:
        """An expected question's cosines with the entries that there were when its block began."""
        # Looking a little way on lets a caller skip some of the questions that it announced.
        if not len(coming := self._expected[:BLOCK]) or coming.shape[1] != len(question):
            return None
        alike = (coming[:, 0] == question[0]).nonzero()[0].tolist()
        place = next((row for row in alike if np.array_equal(coming[row], question)), None)
        if place is None:
            return None
        expected, ready = self._expected[place:], self._ready[place:]
        if not len(ready) and len(directions) >= WORTHWHILE:
            ready = unit(expected[:BLOCK]).astype(np.float32) @ directions.T
        self._expected, self._ready = expected[1:], ready[1:]
        return ready[0] if len(ready) else None
