"""The paper's second estimator for text: a neural network, with a Bayesian last layer."""

import numpy as np

from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.estimators.refitted import RefittedEstimator
from gaset_core.estimators.ridge import Ridge
from gaset_core.geometry import Floats
from gaset_core.library import Library

HIDDEN_UNITS = 32
FIRST_SPREAD = 0.5  # of the hidden weights
UNIT_HEIGHT = 0.5 / HIDDEN_UNITS**0.5  # so that the correction starts less free than w
BATCH = 64
MOST_STEPS = 30  # a refit
ROWS_PER_STEP = 4  # a small sample gets fewer steps, or it would be learned by heart
LEARNING_RATE = 0.01
HIDDEN_RIDGE = 0.05  # times λ; it pulls the hidden weights towards their first values

DISTANCE, SQUARED_GAP = 0, 1  # columns of the inputs


class Neural(RefittedEstimator):
    """w·δ + ‖x − f‖² · vᵀ tanh(Hᵀu), where δ is cosine distance, w starts at 1 and v at 0.

    The inputs u are δ, ‖x − f‖², 1, x − f and (x + f) / 2. The factor ‖x − f‖² makes an exact
    repeat cost nothing. (w, v) is a ridge regression, which gives the bounds and learns from each
    loss at once. A refit trains H by backpropagation, then solves the last layer again.
    """

    label = "Neural network + cosine"

    def __init__(self, ridge: float) -> None:
        super().__init__(ridge)
        self._hidden: Floats = np.empty((0, 0))  # H
        self._last_layer = Ridge(np.append(1.0, np.zeros(HIDDEN_UNITS)), ridge)
        self._optimiser = Adam()

    def predict(self, question: Floats, library: Library, alpha: float) -> Prediction:
        keys, distance = library.nearest(question, SHORTLIST)
        gaps, middles = self._pairs(question, library.questions.filled[keys])
        whole = [distance, np.vecdot(gaps, gaps), np.ones(len(keys))]
        inputs = np.column_stack([*whole, self._projected(gaps), self._projected(middles)])
        if not self._hidden.size:  # the first question fixes the number of inputs
            shape = (inputs.shape[1], HIDDEN_UNITS)
            self._hidden = self._first_hidden = self._generator.normal(0, FIRST_SPREAD, shape)
        phi = self._last_features(inputs)
        margin = alpha * self._last_layer.deviation(phi)
        return Prediction(keys, phi @ self._last_layer.weights, margin, inputs)

    def learn(self, features: Floats, losses: Floats) -> None:
        self._last_layer.learn(self._last_features(features), losses)
        super().learn(features, losses)

    def _last_features(self, inputs: Floats) -> Floats:
        units = np.tanh(inputs @ self._hidden) * _heights(inputs)
        return np.column_stack([inputs[:, DISTANCE], units])

    def _refit(self, inputs: Floats, losses: Floats, weight: float) -> None:
        steps = min(MOST_STEPS, len(losses) // ROWS_PER_STEP)
        for rows in self._generator.integers(len(losses), size=(steps, BATCH)):
            gradient = self._hidden_gradient(inputs[rows], losses[rows])
            self._hidden = self._hidden - self._optimiser.step(gradient)
        self._last_layer.start_again(self._last_features(inputs), losses, weight)

    def _hidden_gradient(self, inputs: Floats, losses: Floats) -> Floats:
        """The gradient in H of half the mean squared error, and of the penalty."""
        w, v = self._last_layer.weights[0], self._last_layer.weights[1:]
        units, heights = np.tanh(inputs @ self._hidden), _heights(inputs)
        residuals = w * inputs[:, DISTANCE] + (units * heights) @ v - losses
        through_units = residuals[:, None] * heights * (1 - units**2) * v
        penalty = HIDDEN_RIDGE * self.ridge / self._seen * (self._hidden - self._first_hidden)
        gradient: Floats = inputs.T @ through_units / len(losses) + penalty
        return gradient


class Adam:
    """Kingma and Ba's optimiser, with their β₁ = 0.9 and β₂ = 0.999."""

    def __init__(self) -> None:
        self._steps = 0
        self._mean: Floats = np.zeros(1)
        self._mean_square: Floats = np.zeros(1)

    def step(self, gradient: Floats) -> Floats:
        self._steps += 1
        self._mean = 0.9 * self._mean + 0.1 * gradient
        self._mean_square = 0.999 * self._mean_square + 0.001 * gradient**2
        size = np.sqrt(self._mean_square / (1 - 0.999**self._steps)) + 1e-8
        move: Floats = LEARNING_RATE * self._mean / (1 - 0.9**self._steps) / size
        return move


def _heights(inputs: Floats) -> Floats:
    heights: Floats = UNIT_HEIGHT * inputs[:, SQUARED_GAP, None]
    return heights
