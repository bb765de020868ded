"""What every policy has in common: a library, a coin, and the calls that drive it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.estimators.base import Prediction
from gaset_core.geometry import Floats
from gaset_core.library import Library


@dataclass(frozen=True, eq=False)
class Decision:
    """What a policy chose for one question. It stays valid after later decisions.

    `key` is the best entry, also when the policy creates. `estimate`, `lcb` and `ucb` are that
    entry's mismatch and its bounds, unclipped; a baseline gives the cosine distance for all
    three. All four are None when the library is empty.
    """

    create: bool
    probability: float
    key: int | None
    estimate: float | None
    lcb: float | None
    ucb: float | None
    _coin: float = field(repr=False)
    _question: Floats = field(repr=False)
    _candidates: Prediction | None = field(repr=False)  # best first


class Policy(ABC):
    def __init__(self, seed: int) -> None:
        self._library = Library()
        self._coins = np.random.default_rng(checks.whole("seed", seed))

    def __len__(self) -> int:
        """The number of entries in the library."""
        return len(self._library)

    def add(self, question: ArrayLike, answer: ArrayLike) -> int:
        """Store a starting entry, and return its key."""
        return self._library.add(self._checked(question), answer)

    def decide(self, question: ArrayLike) -> Decision:
        """Choose between reusing an entry and paying for a new answer."""
        question = self._checked(question)
        # One coin a question, needed or not, so that policies with one seed share their luck.
        coin = self._coins.random()
        if not self._library:
            return Decision(True, 1.0, None, None, None, None, coin, question, None)
        candidates, chance = self._weigh(question)
        return Decision(
            create=coin < chance,
            probability=chance,
            key=int(candidates.keys[0]),
            estimate=float(candidates.estimate[0]),
            lcb=float(candidates.lower[0]),
            ucb=float(candidates.upper[0]),
            _coin=coin,
            _question=question,
            _candidates=candidates,
        )

    def create(self, decision: Decision, answer: ArrayLike) -> int:
        """Store the answer that was paid for, and return its key."""
        return self.add(decision._question, answer)

    def reuse(self, decision: Decision, loss: float | None) -> None:
        """Report how badly the reused entry did; None when nobody gave feedback."""
        if decision._candidates is None:
            raise ValueError("decision has no entry to reuse, since the library was empty")
        if loss is not None:
            self._learn(decision._candidates, checks.finite("loss", loss))

    @abstractmethod
    def _weigh(self, question: Floats) -> tuple[Prediction, float]:
        """The candidates for reuse, best first, and the chance of creating instead."""

    def _learn(self, candidates: Prediction, loss: float) -> None:  # noqa: B027
        """Take in the best candidate's loss. Baselines learn nothing."""

    def _checked(self, question: ArrayLike) -> Floats:
        return checks.array("question", question, axes=1, length=self._library.questions.width)
