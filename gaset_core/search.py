"""Exact search of a library, for one question at a time or for many that are known to be coming.

A product with one question spends its time reading the library from memory. A product with many
reads it once for them all.
"""

import numpy as np

from gaset_core.geometry import Floats, fingerprint, unit

BLOCK = 128  # questions in one product
WORTHWHILE = 1024  # entries; a smaller library is as quick to search for one question at a time


class Search:
    """A cosine search that works out the distances of expected questions in batches."""

    def __init__(self) -> None:
        self.expect(np.empty((0, 0)))

    def expect(self, questions: Floats) -> None:
        self._directions = unit(questions).astype(np.float32)
        self._prints = [fingerprint(question) for question in questions]
        self._next = 0  # the questions before this one have come, or were skipped
        self._ready: Floats = self._directions[:0]  # the next few's cosines, by key

    def cosines(self, question: Floats, directions: Floats) -> Floats:
        """Between a question and each of the library's `directions`, which only ever grow."""
        direction = unit(question).astype(np.float32)
        if len(directions) < WORTHWHILE or (row := self._find(question)) is None:
            cosines: Floats = directions.dot(direction)
            return cosines
        self._ready = self._ready[row - self._next :]
        if not len(self._ready):
            self._ready = self._ready.copy()  # frees the last block before the next is made
            self._ready = self._directions[row : row + BLOCK] @ directions.T
        known, self._ready, self._next = self._ready[0], self._ready[1:], row + 1
        return np.concatenate([known, directions[len(known) :].dot(direction)])

    def _find(self, question: Floats) -> int | None:
        if self._next == len(self._prints):
            return None
        try:
            return self._prints.index(fingerprint(question), self._next)
        except ValueError:
            return None
