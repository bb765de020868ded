"""What an estimator does, and what it returns."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library

SHORTLIST = 16


@dataclass(frozen=True, eq=False)
class Prediction:
    """The predicted mismatch of n entries for one question."""

    keys: Keys  # (n,)
    estimate: Floats  # (n,)
    margin: Floats  # (n,); the paper's Δ
    features: Floats  # (n, m); as they were at the decision, so that feedback can come late

    @property
    def lower(self) -> Floats:
        return self.estimate - self.margin

    @property
    def upper(self) -> Floats:
        return self.estimate + self.margin

    def first(self) -> tuple[int, float, float, float]:
        """The first entry's key, estimate, lower bound and upper bound."""
        estimate, margin = self.estimate.item(0), self.margin.item(0)
        return self.keys.item(0), estimate, estimate - margin, estimate + margin

    def take(self, rows: Keys) -> "Prediction":
        return Prediction(
            self.keys[rows], self.estimate[rows], self.margin[rows], self.features[rows]
        )


class Estimator(ABC):
    """The base class for a model that predicts each entry's mismatch, with its uncertainty."""

    label = ""  # its name in a list of estimators
    default_mismatch = "cosine"

    def __init__(self, ridge: float) -> None:
        self.ridge = ridge

    @abstractmethod
    def predict(self, question: Floats, library: Library, alpha: float) -> Prediction:
        """Score some or all entries of a library that is not empty."""

    def upper_bounds(self, questions: Floats, library: Library, alpha: float) -> Floats:
        """For each of n questions, the upper bound of the entry with the lowest lower bound."""
        losses = (self.predict(question, library, alpha) for question in questions)
        return np.array([loss.upper[loss.lower.argmin()] for loss in losses])

    @abstractmethod
    def learn(self, features: Floats, losses: Floats) -> None:
        """Take in observed losses, (n,), for rows of an earlier prediction's features, (n, m)."""

    @classmethod  # noqa: B027
    def check_dimension(cls, dimension: int) -> None:
        """Raise a ValueError if questions of this length are beyond the estimator."""
