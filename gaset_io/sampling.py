"""Which rows of a data set a run uses, which of them start the library, and their order."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gaset_core.geometry import Floats, Keys, unit
from gaset_io.dataset import Dataset

MOST_ENTRIES = 2000  # that simulated visitors ask about
_ORDER = 100  # keeps the shuffle apart from a policy's coin, which has the same seed


@dataclass(frozen=True)
class Sampling:
    length: int = 2000  # the most questions that arrive
    starters: int = 12
    start: str = "random"  # the data's own FAQs and then the first rows, or "kmeans"
    order: str = "shuffled"  # or "file", "time" or "shift"
    seed: int = 0  # decides which rows are used
    epoch: int = 0  # decides only their order
    visitors: int = 0  # this many simulated ones arrive, in place of the rows
    wording: str = "typical"  # theirs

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


def entries_in_use(dataset: Dataset, plan: Sampling) -> Keys:
    """What visitors ask about: a row for each answer, the data's own starting entries first."""
    rows = rows_in_use(dataset, replace(plan, starters=dataset.faqs, length=len(dataset)))
    first_rows: dict[str, int] = {}
    for row in rows.tolist():
        first_rows.setdefault(dataset.answers[row], row)
    return np.array(list(first_rows.values())[: MOST_ENTRIES + plan.starters])


def order_of(rows: Keys, questions: Callable[[], Floats], dataset: Dataset, plan: Sampling) -> Keys:
    """Places in `rows`: the starting entries, then the rest as they arrive.

    `questions` gives the rows' vectors, which only k-means needs.
    """
    fixed = np.arange(plan.faqs(dataset))
    if plan.start == "kmeans" and plan.starters:
        fixed = most_central(questions(), plan.starters, plan.seed)
    rest = np.setdiff1d(np.arange(len(rows)), fixed)
    if plan.order in ("file", "time"):
        rest = rest[np.argsort(rows[rest])]
        if plan.order == "time" and dataset.times is not None:
            rest = rest[np.argsort(dataset.times[rows[rest]], kind="stable")]
    elif plan.epoch:
        rest = shuffled(rest, plan)
    return np.concatenate([fixed, rest])


def shuffled(places: Keys, plan: Sampling) -> Keys:
    return np.random.default_rng([plan.seed, _ORDER, plan.epoch]).permutation(places)


def is_late(questions: Floats, topics: list[str] | None, seed: int) -> NDArray[np.bool_]:
    """Which rows are on the topics that arrive late: as near to half as whole topics allow.

    Without topics, the questions are split across the direction in which they differ most.
    """
    if topics is None or len(set(topics)) < 2:
        directions = unit(questions.astype(np.float32))
        offsets = directions - directions.mean(axis=0)
        main = np.linalg.svd(offsets[:: 1 + len(offsets) // 500], full_matrices=False)[2][0]
        along = offsets @ main
        return np.asarray(along > np.median(along))
    _, topic_of = np.unique(topics, return_inverse=True)
    rank_of = np.random.default_rng([seed, _ORDER]).permutation(topic_of.max() + 1)[topic_of]
    last_early = np.abs(np.bincount(rank_of).cumsum()[:-1] - len(topics) / 2).argmin()
    return np.asarray(rank_of > last_early)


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
