"""The latest questions, and what is known about each. The oldest makes way for the newest."""

import numpy as np

from gaset_core.extensions.chooser.metric import Metric
from gaset_core.geometry import Floats

REMEMBERED = 1024
NOBODY = -1


class Memory:
    """Question number t, counted from 0, is kept in row t % REMEMBERED of every array."""

    def __init__(self, metric: Metric) -> None:
        self._metric = metric
        self.seen = 0
        self.directions: Floats = np.empty((REMEMBERED, 0), np.float32)
        self.lengths: Floats = np.zeros(REMEMBERED)
        self.answers: Floats = np.empty((REMEMBERED, 0))  # the best guess at the one it wanted
        self.rated = np.zeros(REMEMBERED, dtype=bool)  # whether feedback has shaped that guess
        self.well_served_by = np.full(REMEMBERED, NOBODY)  # a key

    def __len__(self) -> int:
        return min(self.seen, REMEMBERED)

    def row_of(self, turn: int) -> int | None:
        """Where a question is kept, or None once it is forgotten."""
        return turn % REMEMBERED if 0 < self.seen - turn <= REMEMBERED else None

    def distances(self, direction: Floats, length: float) -> Floats:
        """From a question to each remembered one."""
        if not self.seen:
            return np.empty(0, np.float32)
        rows = slice(len(self))
        return self._metric.distances(
            self.directions[rows].dot(direction), self.lengths[rows], length
        )

    def add(self, direction: Floats, length: float, guess: Floats) -> None:
        if not self.seen:
            self.directions = np.zeros((REMEMBERED, len(direction)), np.float32)
            self.answers = np.zeros((REMEMBERED, len(guess)), guess.dtype)
        row = self.seen % REMEMBERED
        self.directions[row], self.lengths[row], self.answers[row] = direction, length, guess
        self.rated[row], self.well_served_by[row] = False, NOBODY
        self.seen += 1
