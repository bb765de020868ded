"""The paper's first estimator for text: mismatch is (θᵀ(x − f))², which is W = θθᵀ."""

import numpy as np

from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.estimators.refitted import RefittedEstimator
from gaset_core.estimators.ridge import Ridge, penalised
from gaset_core.geometry import Floats
from gaset_core.library import Library

FIRST_LENGTH = 0.1  # of θ; at 0 the square has no gradient, and could never learn
GAUSS_NEWTON_STEPS = 2  # a refit; each starts from the last
STEP_SIZES = (1, 0.5, 0.25, 0.1, 0.03, 0.01)  # the first that improves the fit is taken


class SquaredLinear(RefittedEstimator):
    """w·δ + (θᵀ(x − f))², where δ is cosine distance, and w starts at 1.

    w learns from each loss at once. A refit moves w and θ together, by Gauss–Newton with a ridge
    penalty. As in the paper, the bounds come from the ridge covariance of the inputs, (δ, x − f).
    """

    label = "Squared-linear + cosine"
    uses_cosine = True

    def __init__(self, ridge: float) -> None:
        super().__init__(ridge)
        self._w = Ridge(np.ones(1), ridge)
        self._theta: Floats = np.empty(0)

    def predict(self, question: Floats, library: Library, alpha: float) -> Prediction:
        keys, distance = library.nearest(question, SHORTLIST)
        gaps, _ = self._pairs(question, library.questions.filled[keys])
        inputs = np.column_stack([distance * self.uses_cosine, self._projected(gaps)])
        if not self._theta.size:  # the first question fixes the number of inputs
            self._start(inputs.shape[1] - 1)
        estimate = inputs[:, 0] * self._w.weights + _square(inputs, self._theta)
        return Prediction(keys, estimate, alpha * self._covariance.deviation(inputs), inputs)

    def learn(self, features: Floats, losses: Floats) -> None:
        self._covariance.learn(features, losses)
        self._w.learn(features[:, :1], losses - _square(features, self._theta))
        super().learn(features, losses)

    def _start(self, width: int) -> None:
        direction = self._generator.normal(size=width)
        self._theta = FIRST_LENGTH * direction / np.linalg.norm(direction)
        self._prior = np.append(self._w.weights, self._theta)
        self._covariance = Ridge(self._prior, self.ridge)

    def _refit(self, inputs: Floats, losses: Floats, weight: float) -> None:
        parameters = np.append(self._w.weights, self._theta)
        for _ in range(GAUSS_NEWTON_STEPS):
            parameters = self._improved(parameters, inputs, losses, self.ridge / weight)
        self._theta = parameters[1:]
        self._w.start_again(inputs[:, :1], losses - _square(inputs, self._theta), weight)

    def _improved(self, now: Floats, inputs: Floats, losses: Floats, penalty: float) -> Floats:
        """One Gauss–Newton step from the parameters (w, θ)."""

        def residuals(parameters: Floats) -> Floats:
            left: Floats = losses - inputs[:, 0] * parameters[0] - _square(inputs, parameters[1:])
            return left

        def error(parameters: Floats) -> float:
            drift = parameters - self._prior
            return float(np.square(residuals(parameters)).sum() + penalty * drift @ drift)

        jacobian = inputs.copy()
        jacobian[:, 1:] *= 2 * (inputs[:, 1:] @ now[1:])[:, None]
        downhill = residuals(now) @ jacobian - penalty * (now - self._prior)
        step = np.linalg.solve(penalised(jacobian.T @ jacobian, penalty), downhill)
        trials, to_beat = (now + size * step for size in STEP_SIZES), error(now)
        return next((trial for trial in trials if error(trial) < to_beat), now)


class LiteralSquaredLinear(SquaredLinear):
    """(θᵀ(x − f))² alone, as the paper prints it."""

    label = "Squared-linear, as printed"
    uses_cosine = False
    directions = 512  # the work grows as its square


def _square(inputs: Floats, theta: Floats) -> Floats:
    return np.square(inputs[:, 1:] @ theta)
