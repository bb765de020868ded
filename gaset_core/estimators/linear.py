"""Online ridge regression with confidence bounds: the Σ and b of Algorithm 1."""

from abc import abstractmethod

import numpy as np

from gaset_core.estimators.base import Estimator, Prediction
from gaset_core.estimators.ridge import Ridge
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library


class LinearEstimator(Estimator):
    """Mismatch is linear in some features φ. A subclass says which."""

    def __init__(self, ridge: float) -> None:
        super().__init__(ridge)
        self._fit: Ridge | None = None

    @abstractmethod
    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        """The keys of the entries worth scoring, (n,), and φ for each, (n, m)."""

    def prior(self, size: int) -> Floats:
        """The weights before any feedback."""
        return np.zeros(size)

    def predict(self, question: Floats, library: Library, alpha: float) -> Prediction:
        return self._score(*self.features(question, library), alpha)

    def _score(self, keys: Keys, phi: Floats, alpha: float) -> Prediction:
        if self._fit is None:  # the first question fixes the number of features
            self._fit = Ridge(self.prior(phi.shape[1]), self.ridge)
        return Prediction(keys, phi.dot(self._fit.weights), alpha * self._fit.deviation(phi), phi)

    def learn(self, features: Floats, losses: Floats) -> None:
        assert self._fit is not None  # the features came from a prediction
        self._fit.learn(features, losses)
