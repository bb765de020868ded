"""Which rows of a data set a run uses, which of them start the library, and their order."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gaset_core.geometry import Floats, Keys, unit
from gaset_io.dataset import Dataset

_ORDER = 100  # keeps the shuffle apart from a policy's coin, which has the same seed


@dataclass(frozen=True)
class Sampling:
    length: int = 2000  # the most questions that arrive
    starters: int = 12
    start: str = "random"  # the data's own FAQs and then the first rows, or "kmeans"
    order: str = "shuffled"  # or "file" or "time"
    seed: int = 0  # decides which rows are used
    epoch: int = 0  # decides only their order

    def faqs(self, dataset: Dataset) -> int:
        """How many of the data's own FAQs start the library."""
        return 0 if self.start == "kmeans" else min(self.starters, dataset.faqs)

    def most_starters(self, dataset: Dataset) -> int:
        """Half of the rows must be left to arrive, but FAQs would never have arrived."""
        if self.start == "kmeans":
            return (len(dataset) - dataset.faqs) // 2
        return max(len(dataset) // 2, dataset.faqs)


def rows_in_use(dataset: Dataset, plan: Sampling) -> Keys:
    """The same in every order and epoch: a long file's first rows may all be on one topic."""
    faqs = plan.faqs(dataset)
    others = np.arange(dataset.faqs, len(dataset))
    drawn = np.random.default_rng([plan.seed, _ORDER]).permutation(others)
    return np.concatenate([np.arange(faqs), drawn[: plan.starters - faqs + plan.length]])


def order_of(rows: Keys, questions: Callable[[], Floats], dataset: Dataset, plan: Sampling) -> Keys:
    """Places in `rows`: the starting entries, then the rest as they arrive.

    `questions` gives the rows' vectors, which only k-means needs.
    """
    fixed = np.arange(plan.faqs(dataset))
    if plan.start == "kmeans" and plan.starters:
        fixed = most_central(questions(), plan.starters, plan.seed)
    rest = np.setdiff1d(np.arange(len(rows)), fixed)
    if plan.order != "shuffled":
        rest = rest[np.argsort(rows[rest])]
        if plan.order == "time" and dataset.times is not None:
            rest = rest[np.argsort(dataset.times[rows[rest]], kind="stable")]
    elif plan.epoch:
        rest = np.random.default_rng([plan.seed, _ORDER, plan.epoch]).permutation(rest)
    return np.concatenate([fixed, rest])


def most_central(questions: Floats, count: int, seed: int) -> Keys:
    """The member nearest the centre of each of `count` k-means clusters, by direction."""
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning

    directions = unit(questions.astype(np.float32))
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        model = KMeans(count, n_init=1, random_state=seed).fit(directions)
    gaps = np.linalg.norm(directions - model.cluster_centers_[model.labels_], axis=1)
    # The two members of a pair are equally central, and rounding error must not choose.
    nearest_first = np.argsort(gaps.round(4), kind="stable")
    central = nearest_first[np.unique(model.labels_[nearest_first], return_index=True)[1]]
    spare = np.setdiff1d(np.arange(len(questions)), central)  # if few questions are distinct
    return np.concatenate([central, spare[: count - len(central)]])
