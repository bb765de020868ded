"""The wrong answers so far: those that were rated wrong, and an estimate of the rest."""

import math
from typing import NamedTuple

import numpy as np

from gaset_core.extensions.budget.calibration import Calibration
from gaset_core.extensions.budget.score import LEVELS
from gaset_core.geometry import Floats

REPEAT_LEVEL = len(LEVELS)  # of an exact repeat of a question whose answer is known
UNKNOWN_LEVEL = REPEAT_LEVEL + 1  # of an entry that the rule did not assess; it counts as wrong
HIGHEST_TAUGHT = 0.75  # outcomes at higher scores would bend the curves where nothing is reused
MODEL_ERROR = 0.05  # of the estimate; no curve is quite the true one, however long the log
AGE_EVERY = 8  # questions


class Charge(NamedTuple):
    """What one unrated reuse adds to the account."""

    level: int
    copies: int  # earlier unrated reuses for the very same question


class Account:
    """Questions are known by their numbers, so that none is counted twice."""

    def __init__(self) -> None:
        self.questions = 0
        self._scores, self._repeats = Calibration(of_repeats=False), Calibration(of_repeats=True)
        self._unrated: dict[int, Charge] = {}
        self._unknown = 0
        self._wrong: set[int] = set()

    def open(self) -> int:
        """Count a new question, and return its number."""
        self.questions += 1
        if self.questions % AGE_EVERY == 0:
            self._scores.age(AGE_EVERY)
            self._repeats.age(AGE_EVERY)
        return self.questions

    def risks(self) -> Floats:
        """By level, up to `REPEAT_LEVEL`."""
        return np.concatenate([self._scores.risks, self._repeats.risks])

    def deviation(self, level: int) -> float:
        return (
            self._repeats.deviation(0) if level == REPEAT_LEVEL else self._scores.deviation(level)
        )

    def wrong(self) -> tuple[int, float, float]:
        """The number rated wrong, and the mean and standard deviation of the number unrated."""
        if not self._unrated:
            return len(self._wrong), 0.0, 0.0
        mean = max(self._scores.mean + self._repeats.mean, 0)
        variance = max(self._scores.variance + self._repeats.variance, 0)
        deviation = math.sqrt(variance + (MODEL_ERROR * mean) ** 2)
        return len(self._wrong), mean + self._unknown, deviation

    @property
    def unrated(self) -> int:
        return len(self._unrated)

    def charge(self, number: int, charge: Charge) -> None:
        """Put an unrated reuse on the account, in place of any other for that question."""
        if self._unrated.get(number) != charge:
            self.release(number)
            self._unrated[number] = charge
            self._post(charge, 1)

    def release(self, number: int) -> None:
        if charge := self._unrated.pop(number, None):
            self._post(charge, -1)

    def settle(self, number: int, wrong: bool) -> None:
        """Count a reuse as what it turned out to be."""
        self.release(number)
        if wrong:
            self._wrong.add(number)

    def observe(self, level: int, wrong: bool) -> None:
        """Learn whether a reuse at this level was wrong, or would have been."""
        if level == REPEAT_LEVEL:
            self._repeats.observe(0, wrong)
        elif level < REPEAT_LEVEL and LEVELS[level] <= HIGHEST_TAUGHT:
            self._scores.observe(level, wrong)

    def _post(self, charge: Charge, count: int) -> None:
        if charge.level == UNKNOWN_LEVEL:
            self._unknown += count
        elif charge.level == REPEAT_LEVEL:
            self._repeats.charge(0, charge.copies, count)
        else:
            self._scores.charge(charge.level, charge.copies, count)
