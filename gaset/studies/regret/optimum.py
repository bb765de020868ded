"""OPT: the cheapest library for someone who knows every question in advance.

The paper's OPT_o is the least c·|S| + Σ min over S of the mismatch. Between answers, the mismatch
(x − f)ᵀW(x − f) is a plain squared distance, so for each size K this is k-means.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gaset_core import checks
from gaset_core.geometry import Floats

GROWTH = 1.15  # between the sizes tried; so near the best size, cost is flat to about 0.2%
PATIENCE = 2  # the search ends when this many sizes on either side of the best are worse
RESTART_BUDGET, MOST_RESTARTS = 400, 20  # in points: with few, a start matters more and costs less


@dataclass(frozen=True)
class Optimum:
    """A real library's cost, so never below the true optimum."""

    total: float
    entries: int


def optimum(
    answers: Floats, cost: float, seed: int = 0, on_fit: Callable[[], None] = lambda: None
) -> Optimum:
    """The best library found for `answers`, (T, d). `on_fit` is called after each k-means."""
    distinct = len(np.unique(answers, axis=0))
    if checks.non_negative("cost", cost) == 0:
        return Optimum(0.0, distinct)
    sizes = _ladder(distinct)
    mismatch = {distinct: 0.0}

    def total(index: int) -> float:
        if (size := sizes[index]) not in mismatch:
            mismatch[size] = kmeans_mismatch(answers, size, seed)
            on_fit()
        return cost * size + mismatch[size]

    # Mismatch falls about as K^(−2/d), so each fit suggests where the least total lies.
    best, power = 0, 2 / answers.shape[1]
    for _ in range(2):
        total(best)
        size = sizes[best]
        guess = (power * mismatch[size] * size**power / cost) ** (1 / (1 + power))
        best = int(np.abs(np.array(sizes) - min(guess, distinct)).argmin())

    while True:
        around = range(max(0, best - PATIENCE), min(len(sizes), best + PATIENCE + 1))
        if (better := min(around, key=total)) == best:
            break
        best = better
    entries = min(mismatch, key=lambda size: cost * size + mismatch[size])
    return Optimum(cost * entries + mismatch[entries], entries)


def kmeans_mismatch(answers: Floats, size: int, seed: int) -> float:
    """The summed squared distance to `size` centres, by k-means++ and Lloyd's iterations."""
    from sklearn.cluster import KMeans  # slow to import
    from sklearn.exceptions import ConvergenceWarning

    restarts = min(MOST_RESTARTS, max(1, RESTART_BUDGET // len(answers)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # points too close to tell apart
        fitted = KMeans(size, n_init=restarts, random_state=seed % 2**32).fit(answers)
    return float(fitted.inertia_)


def _ladder(most: int) -> list[int]:
    sizes = [1]
    while sizes[-1] < most:
        sizes.append(min(most, max(sizes[-1] + 1, round(sizes[-1] * GROWTH))))
    return sizes
