"""What the ratings say about every other reuse: Bayesian weights over risk curves.

A curve gives the chance of a "wrong" verdict from a reuse's score. The score mixes three features,
and each mix has all the curves, so the ratings also choose the mix. No curve is quite true of any
one run. So a run's count is the curve's times a factor near 1, which its own rated reuses correct.
"""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc, expit

from gaset_core.extensions.budget.rule import WrongShare
from gaset_core.geometry import Floats, Keys

STEP = 0.1
SCORES = np.arange(-4, 8, STEP)  # in standard deviations; a score is rounded to one of these
MIXES = np.array([[0.95, 0, 0.15], [0.45, 0.45, 0.25], [0, 0.85, 0.3]])  # the features' weights
MIDPOINTS = np.arange(-2.5, 6, 0.25)
# Each value with its prior. Above the floor, even the closest answers are sometimes wrong.
SLOPES = {1: 0.15, 1.7: 0.3, 3: 0.35, 5: 0.2}
FLOORS = {0.001: 0.3, 0.005: 0.2, 0.015: 0.15, 0.035: 0.1, 0.07: 0.08, 0.12: 0.06, 0.2: 0.05}
FLOORS |= {0.3: 0.03, 0.45: 0.02, 0.7: 0.01}
TOPS = {0.99: 0.7, 0.7: 0.2, 0.4: 0.1}  # the share of the rest that the curve rises by
RUN_ERROR = 0.25  # the standard deviation of a run's factor, before its own ratings
NEGLIGIBLE = 1e-4  # of the best curve's weight
MERGED = 0.03  # means within this share of each other count as one
TAILS = (0.05, 0.95)


@cache
def _curves() -> tuple[Floats, Floats]:
    """The risk at each score, (scores, curves), and the logarithm of each curve's prior."""
    shapes = list(product(MIDPOINTS, SLOPES, FLOORS, TOPS))
    midpoint, slope, floor, top = np.transpose(shapes)
    risks = floor + (1 - floor) * top * expit(slope * (SCORES[:, None] - midpoint))
    return risks, np.log([SLOPES[s] * FLOORS[f] * TOPS[t] for _, s, f, t in shapes])


def levels_of(features: Floats) -> Keys:
    """From n reuses' features, (n, 3), their places in `SCORES` under each mix, (mixes, n)."""
    scores = MIXES @ features.T
    levels: Keys = np.rint((scores - SCORES[0]) / STEP).clip(0, len(SCORES) - 1).astype(np.intp)
    return levels


@dataclass(frozen=True)
class Count:
    """A number of wrong answers: some that are known, and negative binomials for the rest."""

    known: int
    unknown: int  # reuses that might be wrong
    weights: Floats
    means: Floats
    shape: float  # of the gamma distribution of the run's factor

    @property
    def mean(self) -> float:
        return self.known + min(float(self.weights @ self.means), self.unknown)

    def chance_within(self, most: float) -> float:
        room = np.floor(most + 1e-9) - self.known
        if not 0 <= room < self.unknown:
            return float(room >= 0)
        odds = self.shape / (self.shape + self.means)
        return float(self.weights @ betainc(self.shape, room + 1, odds))

    def share_of(self, questions: int) -> WrongShare:
        low, high = map(self._quantile, TAILS)
        ends = self.mean, min(low, self.mean), max(high, self.mean)
        return WrongShare(*(count / max(questions, 1) for count in ends))

    def _quantile(self, chance: float) -> int:
        counts = range(self.known, self.known + self.unknown + 1)
        return counts[bisect_left(counts, chance, key=self.chance_within)]


class Posterior:
    """A posterior over curves from a reuse's score to its risk, given the verdicts."""

    def __init__(self, levels: Keys, is_wrong: NDArray[np.bool_]) -> None:
        """From the levels of the rated reuses, and their verdicts."""
        risks, log_prior = _curves()
        wrong, right = (_histograms(levels[:, which]) for which in (is_wrong, ~is_wrong))
        seen = (wrong + right).any(axis=0)
        fit = wrong[:, seen] @ np.log(risks[seen]) + right[:, seen] @ np.log1p(-risks[seen])
        weights = np.exp(fit + log_prior - (fit + log_prior).max())
        self._kept = weights > NEGLIGIBLE
        weights = weights * self._kept / weights[self._kept].sum()
        self._weights = weights[self._kept]
        self._risks = weights @ risks.T  # (mixes, scores); they add up over the mixes

    def risks(self, levels: Keys) -> Floats:
        """For each reuse, the chance that it would be rated wrong."""
        risks: Floats = np.take_along_axis(self._risks, levels, axis=1).sum(axis=0)
        return risks

    def count(
        self, unrated: Keys, known: int, rated: Keys, rated_wrong: int, factor: float = 1
    ) -> Count:
        """How many of a run's reuses are wrong, from the levels of its unrated and rated ones."""
        to_come, expected = (
            factor * (_histograms(each) @ _curves()[0])[self._kept] for each in (unrated, rated)
        )
        prior = RUN_ERROR**-2
        means = to_come * (prior + rated_wrong) / (prior + expected)
        # Curves with nearly the same mean are merged, which makes the count quick to ask.
        groups = np.rint(np.log1p(means) / MERGED).astype(np.intp)
        weights, sums = np.array([np.bincount(groups, self._weights * each) for each in (1, means)])
        weights, sums = weights[weights > 0], sums[weights > 0]
        return Count(known, unrated.shape[1], weights, sums / weights, prior + rated_wrong)


def _histograms(levels: Keys) -> Floats:
    return np.array([np.bincount(each, minlength=len(SCORES)) for each in levels], np.float64)
