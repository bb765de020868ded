"""The estimator of Algorithm 1: mismatch is (x − f)ᵀ W (x − f), for an unknown W."""

from functools import cache

import numpy as np

from gaset_core.estimators.linear import LinearEstimator
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library

MAX_DIMENSION = 32  # scoring one entry takes about d⁴ / 4 multiplications
BATCH = 50_000  # numbers worked on at once, so that they stay in the cache


@cache
def upper_triangle(dimension: int) -> tuple[Keys, Keys, Floats]:
    rows, columns = np.triu_indices(dimension)
    return rows, columns, np.where(rows == columns, 1, np.sqrt(2))[:, None]


def _products(gaps: Floats) -> Floats:
    """φ, (n, m), for n gaps x − f, (d, n).

    The paper's φ = Vec[(x − f)(x − f)ᵀ] holds each cross term twice. Keeping it once, times √2,
    preserves every inner product, and so every estimate and bound.
    """
    rows, columns, scale = upper_triangle(len(gaps))
    phi = gaps.take(rows, axis=0)
    phi *= gaps.take(columns, axis=0)
    phi *= scale
    return phi.T


class Quadratic(LinearEstimator):
    """A ridge regression of mismatch on φ = Vec[(x − f)(x − f)ᵀ]."""

    label = "Quadratic (Algorithm 1)"
    default_mismatch = "squared"

    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        keys = library.keys_in_use()
        entries = library.questions.filled[keys if len(library.retired) else slice(None)]
        return keys, _products(np.subtract(question[:, None], entries.T, order="C"))

    def upper_bounds(self, questions: Floats, library: Library, alpha: float) -> Floats:
        keys, dimension = library.keys_in_use(), questions.shape[1]
        entries, size = library.questions.filled[keys].T, 1 + BATCH // (len(keys) * dimension**2)
        bounds = []
        for start in range(0, len(questions), size):
            gaps = questions[start : start + size].T[:, :, None] - entries[:, None]
            loss = self._score(keys, _products(gaps.reshape(dimension, -1)), alpha)
            best = loss.lower.reshape(-1, len(keys)).argmin(axis=1)
            bounds.append(loss.upper.reshape(-1, len(keys))[np.arange(len(best)), best])
        return np.concatenate(bounds)

    def metric(self, dimension: int) -> Floats:
        """The weights, unpacked into Ŵ, (d, d)."""
        rows, columns, scale = upper_triangle(dimension)
        metric = np.zeros((dimension, dimension))
        if self._fit:
            metric[rows, columns] = metric[columns, rows] = self._fit.weights / scale.ravel()
        return metric

    @classmethod
    def check_dimension(cls, dimension: int) -> None:
        if dimension > MAX_DIMENSION:
            raise ValueError(
                f"The quadratic estimator takes at most {MAX_DIMENSION} dimensions, and these "
                f"questions have {dimension}. Use the calibrated, squared_linear or neural "
                "estimator."
            )
