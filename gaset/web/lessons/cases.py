"""The runs of lesson 4: two made-up cases, in each of which one of the bounds matters."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gaset_core import DoublyOptimistic, Stream, Trace, simulate
from gaset_core.agent import creation_chance
from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.estimators.linear import LinearEstimator
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library, smallest

COST, ALPHA = 1.5, 0.1
ASKERS, RUNS = 6, 200


class Variant(NamedTuple):
    """Which of a prediction's three figures does each of the two jobs."""

    name: str
    chooses_by: str
    pays_by: str


PAPER = Variant("Both bounds", "lower", "upper")
NO_LOWER = Variant("Drop the lower", "estimate", "upper")
NO_UPPER = Variant("Drop the upper", "lower", "estimate")
SWAPPED = Variant("Swap them", "upper", "lower")
VARIANTS = (PAPER, NO_LOWER, NO_UPPER, SWAPPED)


class Rewired(DoublyOptimistic):
    """The agent, with the jobs of its two bounds dropped or swapped."""

    def __init__(self, variant: Variant, cost: float, alpha: float, seed: int) -> None:
        super().__init__(cost, alpha, seed=seed)
        self.variant = variant

    def _weigh(self, question: Floats, cost: float) -> tuple[Prediction, float]:
        loss = self.estimator.predict(question, self._library, self.alpha)
        best = loss.take(smallest(getattr(loss, self.variant.chooses_by), SHORTLIST))
        return best, creation_chance(float(getattr(best, self.variant.pays_by)[0]), cost)


class Entry(NamedTuple):
    """A made-up entry, with what the agent believes about it."""

    text: str
    note: str
    guess: float  # this and the next are the agent's, before the first asker
    deviation: float
    mismatch: float


@dataclass(frozen=True)
class Case:
    """One made-up question, with the entries that could serve it."""

    title: str
    question: str
    entries: tuple[Entry, ...]

    @property
    def stream(self) -> Stream:
        answers = np.sqrt([entry.mismatch for entry in self.entries] + [0] * ASKERS)[:, None]
        return Stream(
            np.ones_like(answers), answers, starters=len(self.entries), mismatch="squared"
        )


OVERLOOKED = Case(
    "An untried entry",
    "My parcel never came",
    (
        Entry("How long is delivery?", "Well known, and not quite right", 0.3, 0.05, 0.3),
        Entry("Claim for a lost order", "Untried, and in fact right", 0.45, 0.42, 0.05),
    ),
)
NEAR_MISS = Case(
    "A near miss",
    "Cancel my account",
    (Entry("Cancel my order", "Untried, and in fact wrong", 0.45, 0.42, 0.85),),
)
CASES = (OVERLOOKED, NEAR_MISS)


class Guesses(LinearEstimator):
    """Algorithm 1's regression, with a feature for each entry. A bought answer is known to fit."""

    def __init__(self, case: Case) -> None:
        super().__init__(ridge=ALPHA**2)  # so that a feature's size is its first deviation
        self._guesses, self._deviations = np.transpose(
            [(e.guess, e.deviation) for e in case.entries]
        )

    def prior(self, size: int) -> Floats:
        weights: Floats = self._guesses / self._deviations
        return weights

    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        keys = library.keys_in_use()
        return keys, np.eye(len(keys), len(self._deviations)) * self._deviations


def runs(case: Case, variant: Variant, first_seed: int = 0) -> list[Trace]:
    """Every variant gets the same coins."""
    stream, traces = case.stream, []
    for seed in range(first_seed, first_seed + RUNS):
        agent = Rewired(variant, COST, ALPHA, seed)
        agent.estimator = Guesses(case)
        traces.append(simulate(agent, stream))
    return traces
