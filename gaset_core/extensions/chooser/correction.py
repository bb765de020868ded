"""A check on the estimator: how the losses that it predicted compare with those that came.

A regression is never quite 0 for a sure hit. Where c is tiny, that is enough to make the rule pay
again and again for answers that it holds.
"""

import math
from collections import defaultdict

from gaset_core.geometry import ROUNDING_32

PATIENCE = 4  # a band starts as if this many predictions in it had come true


class Correction:
    """Predictions are sorted into bands, each twice as high as the last."""

    def __init__(self) -> None:
        self._predicted: defaultdict[int, float] = defaultdict(float)
        self._observed: defaultdict[int, float] = defaultdict(float)
        self._hits: defaultdict[int, int] = defaultdict(int)

    def factor(self, predicted: float) -> float:
        """What to multiply a prediction by."""
        if predicted <= 0:
            return 1.0
        band, prior = math.frexp(predicted)[1], PATIENCE * predicted
        ratio = (self._observed[band] + prior) / (self._predicted[band] + prior)
        return min(max(ratio, 1 / (1 + self._hits[band])), 1)

    def learn(self, predicted: float, loss: float) -> None:
        band = math.frexp(predicted)[1]
        self._predicted[band] += predicted
        self._observed[band] += loss
        self._hits[band] += abs(loss) < ROUNDING_32
