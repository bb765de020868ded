"""Online ridge regression with confidence bounds: the Σ and b of Algorithm 1."""

from abc import abstractmethod

import numpy as np

from gaset_core.estimators.base import Estimator, Prediction
from gaset_core.estimators.ridge import sherman_morrison
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library


class LinearEstimator(Estimator):
    """Mismatch is linear in some features φ. A subclass says which."""

    def __init__(self, ridge: float) -> None:
        super().__init__(ridge)
        self._weights: Floats = np.empty(0)  # Σ⁻¹b
        self._inverse: Floats = np.empty((0, 0))  # Σ⁻¹

    @abstractmethod
    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        """The keys of the entries worth scoring, (n,), and φ for each, (n, m)."""

    def prior(self, size: int) -> Floats:
        """The weights before any feedback."""
        return np.zeros(size)

    def predict(self, question: Floats, library: Library, alpha: float) -> Prediction:
        return self._score(*self.features(question, library), alpha)

    def _score(self, keys: Keys, phi: Floats, alpha: float) -> Prediction:
        if not self._weights.size:  # the first question fixes the number of features
            self._weights = self.prior(phi.shape[1])
            self._inverse = np.eye(phi.shape[1]) / self.ridge
        variance = np.abs(np.einsum("mn,mn->n", self._inverse.dot(phi.T), phi.T))
        return Prediction(keys, phi.dot(self._weights), alpha * np.sqrt(variance), phi)

    def learn(self, features: Floats, losses: Floats) -> None:
        sherman_morrison(self._weights, self._inverse, features, losses)
