"""How often reuses are wrong, and so how many have been: a Bayesian filter over risk curves.

A curve gives the chance of a wrong reuse at each level of doubt. Every outcome that the rule sees
moves weight to the curves that predicted it. Each curve keeps its own count of the wrong answers
among the reuses that nobody rated, so the past is judged again as the weights move.
"""

import numpy as np

from gaset_core.geometry import Floats

CHANGE = 1e-4  # the chance, at each question, that another curve takes over


class Account:
    def __init__(self, curves: Floats, prior: Floats) -> None:
        """`curves` is (levels, n), and `prior` is (n,)."""
        self._curves, self._prior = curves, prior / prior.sum()
        self._weights = self._prior.copy()
        self._mean, self._variance = np.zeros((2, len(prior)))  # of the count, under each curve

    def risk(self, level: int) -> float:
        return float(self._curves[level].dot(self._weights))

    def risks(self) -> Floats:
        """At every level."""
        risks: Floats = self._curves.dot(self._weights)
        return risks

    def wrong(self) -> tuple[float, float]:
        """The mean and the variance of the number of unrated reuses that were wrong."""
        mean = float(self._weights.dot(self._mean))
        return mean, float(self._weights.dot(self._variance + (self._mean - mean) ** 2))

    def observe(self, level: int, wrong: bool) -> None:
        self._weights *= self._curves[level] if wrong else 1 - self._curves[level]
        self._weights /= self._weights.sum()

    def charge(self, level: int, count: int = 1) -> None:
        """Add an unrated reuse, or with a count of −1, take one back."""
        risk = self._curves[level]
        self._mean += count * risk
        self._variance += count * risk * (1 - risk)

    def age(self, questions: int) -> None:
        """Allow for a change of curve. One that takes over inherits the count as it stands."""
        mean, variance = self.wrong()
        chance = CHANGE * questions
        arriving = chance * self._prior
        self._weights = (1 - chance) * self._weights + arriving
        fresh, gap = arriving / self._weights, mean - self._mean
        self._mean += fresh * gap
        self._variance += fresh * (variance - self._variance + (1 - fresh) * gap**2)
