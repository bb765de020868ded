"""From the distance between two questions to the mismatch between their answers."""

import numpy as np

from gaset_core.estimators.calibrated import STEP_CENTRES, soft_steps
from gaset_core.estimators.ridge import penalised
from gaset_core.geometry import ROUNDING, Floats, Keys

DECISIVE = 2 / 3  # a gain of this share of the loss counts in full, and a smaller one for less

_KNOTS = np.append(np.linspace(0, 2, 41), 1e4)  # only squared mismatch has distances past 2


def _basis(distances: Floats) -> Floats:
    return np.vstack([distances, soft_steps(distances)])


class Curve:
    """Starts as mismatch = distance, and is bent by ridge regression. It never falls."""

    def __init__(self) -> None:
        size = 1 + len(STEP_CENTRES)
        self._gram, self._moment = np.zeros((size, size)), np.zeros(size)
        self._at_knots = _basis(_KNOTS)
        self._heights: Floats = _KNOTS
        self._lessons: list[tuple[Floats, Floats]] = []

    def at(self, distance: float) -> float:
        return float(np.interp(distance, _KNOTS, self._heights))

    def gains(self, before: Floats, after: Floats) -> tuple[Keys, Floats]:
        """Which questions an entry comes nearer to than the library was, and what each gains.

        Slight gains are marked down: the next entry to come near would take them away.
        """
        rows = (after < before).nonzero()[0]
        if not len(rows):
            return rows, np.empty(0)
        loss = np.interp(before[rows], _KNOTS, self._heights)
        gain = loss - np.interp(after[rows], _KNOTS, self._heights)
        return rows, gain * np.minimum(gain / (DECISIVE * loss + ROUNDING), 1)

    def learn(self, distances: Floats, losses: Floats) -> None:
        """It takes effect at the next `refit`."""
        self._lessons.append((distances, losses))

    def refit(self) -> None:
        if not self._lessons:
            return
        distances, losses = map(np.concatenate, zip(*self._lessons, strict=True))
        self._lessons.clear()
        basis = _basis(distances)
        self._gram += basis @ basis.T
        self._moment += basis @ (losses - distances)
        heights = _KNOTS + np.linalg.solve(penalised(self._gram, 1), self._moment) @ self._at_knots
        self._heights = np.maximum.accumulate(np.maximum(heights, 0))
