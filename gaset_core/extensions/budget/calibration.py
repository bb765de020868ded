"""How often reuses are wrong, and so how many have been: a Bayesian filter over risk curves.

A curve gives the chance of a wrong reuse at each level of the score. Every outcome that the rule
sees moves weight to the curves that predicted it. Each curve keeps its own count of the wrong
answers among the reuses that nobody rated, so the past is judged again as the weights move.
"""

from functools import cache

import numpy as np

from gaset_core.extensions.budget.score import LEVELS, logistic
from gaset_core.geometry import Floats

CHANGE = 5e-5  # the chance, at each question, that another curve takes over
# The prior: how far a curve departs from taking the score at its word, as log-odds.
PIVOT, SHIFT, SLOPE, TILT = -1.0, 0.5, 0.9, 0.25
# Where the same question gets different answers, no reuse is safer than some floor.
FLOORS = {1e-4: 0.35, 0.003: 0.2, 0.01: 0.17, 0.03: 0.13, 0.08: 0.09, 0.2: 0.04, 0.5: 0.02}


@cache
def _curves(of_repeats: bool) -> tuple[Floats, Floats]:
    """The curves, (levels, n), and the prior of each, (n,)."""
    if of_repeats:  # they have one level, whose risk is as likely to be high as low
        risks = logistic(np.linspace(-10, 5, 121))
        prior = risks * (1 - risks)
        return risks[None], prior / prior.sum()
    shifts, slopes = SHIFT * np.sinh(np.linspace(-2.6, 2.6, 21)), np.geomspace(0.45, 1.6, 6)
    shift, slope, floor = (each.ravel() for each in np.meshgrid(shifts, slopes, list(FLOORS)))
    curves = floor + (1 - floor) * logistic(PIVOT + shift + slope * (LEVELS[:, None] - PIVOT))
    prior = np.hypot(SHIFT, shift) * (1 + (shift / SHIFT) ** 2 / 4) ** -2.5  # spacing × Student's t
    prior *= np.exp(-((np.log(slope / SLOPE) / TILT) ** 2) / 2) * [FLOORS[each] for each in floor]
    return curves.clip(max=0.999), prior / prior.sum()


class Calibration:
    """`risks` has the risk at each level. `mean` and `variance` are of the count of wrong ones."""

    def __init__(self, *, of_repeats: bool) -> None:
        self._of_repeats = of_repeats
        self._weights = _curves(of_repeats)[1].copy()
        self._means, self._variances = np.zeros((2, len(self._weights)))  # under each curve
        self._sum_up(weights_moved=True)

    def deviation(self, level: int) -> float:
        """How far the risk at a level is likely to be off: its mean absolute deviation."""
        gaps = _curves(self._of_repeats)[0][level] - self.risks[level]
        return float(self._weights.dot(np.abs(gaps)))

    def observe(self, level: int, wrong: bool) -> None:
        risk = _curves(self._of_repeats)[0][level]
        self._weights *= risk if wrong else 1 - risk
        self._weights /= self._weights.sum()
        self._sum_up(weights_moved=True)

    def charge(self, level: int, copies: int, count: int) -> None:
        """Add an unrated reuse, or with a count of −1, take one back.

        `copies` of its question were on the account before it, and are right or wrong with it.
        """
        risk = _curves(self._of_repeats)[0][level]
        self._means += count * risk
        self._variances += count * (1 + 2 * copies) * risk * (1 - risk)
        self._sum_up(weights_moved=False)

    def age(self, questions: int) -> None:
        """Allow for a change of curve. One that takes over inherits the count as it stands."""
        arriving = CHANGE * questions * _curves(self._of_repeats)[1]
        self._weights = (1 - CHANGE * questions) * self._weights + arriving
        fresh, gap = arriving / self._weights, self.mean - self._means
        self._means += fresh * gap
        self._variances += fresh * (self.variance - self._variances + (1 - fresh) * gap**2)
        self._sum_up(weights_moved=True)

    def _sum_up(self, weights_moved: bool) -> None:
        if weights_moved:
            self.risks: Floats = _curves(self._of_repeats)[0].dot(self._weights)
        self.mean = float(self._weights.dot(self._means))
        self.variance = float(self._weights.dot(self._variances + (self._means - self.mean) ** 2))
