"""The estimator of Algorithm 1: mismatch is (x − f)ᵀ W (x − f), for an unknown W."""

from functools import cache

import numpy as np

from gaset_core.estimators.linear import LinearEstimator
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library

MAX_DIMENSION = 32  # scoring one entry takes about d⁴ / 4 multiplications


@cache
def upper_triangle(dimension: int) -> tuple[Keys, Keys, Floats]:
    rows, columns = np.triu_indices(dimension)
    return rows, columns, np.where(rows == columns, 1, np.sqrt(2))[:, None]


class Quadratic(LinearEstimator):
    label = "Quadratic (Algorithm 1)"
    default_mismatch = "squared"

    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        # The paper's φ = Vec[(x − f)(x − f)ᵀ] holds each cross term twice. Keeping it once,
        # times √2, preserves every inner product, and so every estimate and bound.
        keys = library.keys_in_use()
        entries = library.questions.filled[keys if len(library.retired) else slice(None)]
        gaps = np.subtract(question[:, None], entries.T, order="C")  # (d, n)
        rows, columns, scale = upper_triangle(len(question))
        phi = gaps.take(rows, axis=0)
        phi *= gaps.take(columns, axis=0)
        phi *= scale
        return keys, phi.T

    def metric(self, dimension: int) -> Floats:
        """The weights, unpacked into Ŵ, (d, d)."""
        rows, columns, scale = upper_triangle(dimension)
        metric = np.zeros((dimension, dimension))
        metric[rows, columns] = metric[columns, rows] = self._weights / scale.ravel()
        return metric

    @classmethod
    def check_dimension(cls, dimension: int) -> None:
        if dimension > MAX_DIMENSION:
            raise ValueError(
                f"The quadratic estimator takes at most {MAX_DIMENSION} dimensions, and these "
                f"questions have {dimension}. Use the calibrated, squared_linear or neural "
                "estimator."
            )
