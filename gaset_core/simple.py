"""The base class for a rule of your own. `algorithm_1.py` is an example."""

import copy
from abc import abstractmethod
from numbers import Integral, Real
from typing import Any

import numpy as np

from gaset_core import checks
from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.policy import CoinPolicy, Decision


class SimplePolicy(CoinPolicy):
    """A rule of your own: write `choose`, and `learn` if it learns.

    Parameters:
        cost: The paper's c. During `choose`, `self.cost` is the price of this question's answer.
        alpha: The paper's α, for a rule that wants it.
        seed: Fixes the coin, which is the one that every policy with this seed tosses.

    >>> class PayWhenFar(SimplePolicy):
    ...     def choose(self, question, entries):
    ...         distances = ((entries - question) ** 2).sum(axis=1)
    ...         return distances.argmin(), distances.min() > self.cost
    >>> policy = PayWhenFar(cost=0.1)
    >>> trace = simulate(policy, synthetic_stream(length=300))
    >>> policy
    <PayWhenFar(cost=0.1, alpha=0.1): entries=22, asked=300>
    """

    _shown = ("cost", "alpha")

    def __init__(self, cost: float = 1, alpha: float = 0.1, seed: int = 0) -> None:
        super().__init__(seed)
        self.cost = checks.non_negative("cost", cost)
        self.alpha = checks.non_negative("alpha", alpha)

    @abstractmethod
    def choose(self, question: Floats, entries: Floats, /) -> tuple[Any, Any]:
        """Return the row of `entries` to reuse, and the chance of paying instead.

        `question` is (d,), and `entries` is (n, d): the stored questions, at least one.
        """

    def learn(self, question: Floats, entry: Floats, loss: float, /) -> None:
        """After a reuse with feedback. `entry` is the stored question whose answer was reused."""

    def _weigh(self, question: Floats, cost: float) -> tuple[Prediction, float]:
        library, usual = self._library, self.cost
        keys = library.keys_in_use()
        entries = library.questions.filled[keys if len(library.retired) else slice(None)]
        entries.setflags(write=False)
        self.cost = cost
        try:
            row, chance = _checked_choice(self.choose(question, entries), len(keys))
        finally:
            self.cost = usual if self.cost == cost else self.cost  # unless the rule set its own
        return self._candidates(question, keys[row]), chance

    def _candidates(self, question: Floats, chosen: int) -> Prediction:
        """For "Why?": the chosen entry, then the nearest others, each with its cosine distance."""
        nearest, _ = self._library.nearest(question, SHORTLIST)
        keys: Keys = np.append(chosen, nearest[nearest != chosen])
        distances = np.maximum(1 - unit(self._library.questions.filled[keys]) @ unit(question), 0)
        return Prediction(keys, distances, np.zeros(len(keys)), distances[:, None])

    def _learn(self, decision: Decision, candidates: Prediction, loss: float) -> None:
        self.learn(decision.question, self._library.questions.filled[decision.key].copy(), loss)

    def _chances(self, questions: Floats, cost: float) -> Floats:
        """`choose` may count or remember, so each question goes to a copy of the rule."""
        shared = {id(each): each for each in (self._library, self._coins)}
        copies = (copy.deepcopy(self, shared.copy()) for _ in questions)
        weigh = type(self)._weigh  # noqa: SLF001
        return np.array([weigh(c, q, cost)[1] for c, q in zip(copies, questions, strict=True)])


def _checked_choice(choice: object, count: int) -> tuple[int, float]:
    if not isinstance(choice, tuple | list) or len(choice) != 2:
        raise ValueError(f"choose must return an entry and a chance of paying, not {choice!r:.60}")
    row, chance = choice
    if isinstance(row, bool) or not isinstance(row, Integral) or not 0 <= int(row) < count:
        raise ValueError(f"choose must return an entry from 0 to {count - 1}, not {row!s:.60}")
    if not isinstance(chance, Real | np.bool_) or not 0 <= float(chance) <= 1:
        raise ValueError(f"choose must return a chance of paying from 0 to 1, not {chance!s:.60}")
    return int(row), float(chance)
