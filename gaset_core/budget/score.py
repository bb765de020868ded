"""From the signs to the log-odds of a wrong reuse: logistic regression on the latest outcomes."""

import numpy as np

from gaset_core.budget.signs import PRIOR
from gaset_core.geometry import Floats

STEP = 0.25
LEVELS = np.arange(-9, 6, STEP)  # a score is rounded to the nearest of these
OUTCOMES = 2048  # kept
REFIT_EVERY = 8  # outcomes
PRIOR_STRENGTH = 0.5
LONGEST_STEP = 2.0  # in log-odds; Newton's method overshoots where the fit is far off

_PRIOR = np.array(list(PRIOR.values()))


class Score:
    def __init__(self) -> None:
        self.weights = _PRIOR.copy()
        self._signs = np.zeros((OUTCOMES, len(_PRIOR)))
        self._wrong = np.zeros(OUTCOMES)
        self._seen = 0

    def level(self, signs: Floats) -> int:
        """The place in `LEVELS` of these signs' score."""
        steps = (float(signs.dot(self.weights)) - LEVELS.item(0)) / STEP
        return min(max(round(steps), 0), len(LEVELS) - 1)

    def learn(self, signs: Floats, wrong: bool) -> None:
        row = self._seen % OUTCOMES
        self._signs[row], self._wrong[row] = signs, wrong
        self._seen += 1
        if self._seen % REFIT_EVERY == 0:
            self._refit(self._signs[: self._seen], self._wrong[: self._seen])

    def _refit(self, signs: Floats, wrong: Floats) -> None:
        """One step of Newton's method, which is enough when the last fit was so recent."""
        risk = logistic(signs.dot(self.weights))
        slope = signs.T.dot(wrong - risk) + PRIOR_STRENGTH * (_PRIOR - self.weights)
        curvature = (signs.T * (risk * (1 - risk))).dot(signs) + PRIOR_STRENGTH * np.eye(len(slope))
        step = np.linalg.solve(curvature, slope)
        self.weights += step / max(np.abs(signs.dot(step)).max() / LONGEST_STEP, 1)


def logistic(log_odds: Floats) -> Floats:
    chance: Floats = (1 + np.tanh(log_odds / 2)) / 2
    return chance
