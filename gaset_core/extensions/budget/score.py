"""From features to the log-odds of a wrong reuse: logistic regression on the latest outcomes."""

import numpy as np

from gaset_core.extensions.budget.features import PRIOR
from gaset_core.geometry import Floats

STEP = 0.25
LEVELS = np.arange(-9, 6, STEP)  # a score is rounded to the nearest of these
OUTCOMES = 2048  # kept
REFIT_EVERY = 8  # outcomes
PRIOR_STRENGTH = 0.5
LONGEST_STEP = 2.0  # in log-odds; Newton's method overshoots where the fit is far off

_PRIOR = np.array(list(PRIOR.values()))


class Score:
    """A logistic regression from a reuse's features to its log-odds of being wrong."""

    def __init__(self) -> None:
        self.weights = _PRIOR.copy()
        self._features = np.zeros((OUTCOMES, len(_PRIOR)))
        self._wrong = np.zeros(OUTCOMES)
        self._seen = 0

    def level(self, features: Floats) -> int:
        """The place in `LEVELS` of these features' score."""
        steps = (float(features.dot(self.weights)) - LEVELS.item(0)) / STEP
        return min(max(round(steps), 0), len(LEVELS) - 1)

    def learn(self, features: Floats, wrong: bool) -> None:
        row = self._seen % OUTCOMES
        self._features[row], self._wrong[row] = features, wrong
        self._seen += 1
        if self._seen % REFIT_EVERY == 0:
            self._refit(self._features[: self._seen], self._wrong[: self._seen])

    def _refit(self, features: Floats, wrong: Floats) -> None:
        """One step of Newton's method, which is enough when the last fit was so recent."""
        risk = logistic(features.dot(self.weights))
        gradient = features.T.dot(wrong - risk) + PRIOR_STRENGTH * (_PRIOR - self.weights)
        hessian = (features.T * (risk * (1 - risk))).dot(features) + PRIOR_STRENGTH * np.eye(
            len(gradient)
        )
        step = np.linalg.solve(hessian, gradient)
        self.weights += step / max(np.abs(features.dot(step)).max() / LONGEST_STEP, 1)


def logistic(log_odds: Floats) -> Floats:
    chance: Floats = (1 + np.tanh(log_odds / 2)) / 2
    return chance
