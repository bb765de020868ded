"""The rule of `algorithm_1.py`, made fast, and with a choice of estimator."""

import numpy as np
from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.estimators import ESTIMATORS
from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.geometry import Floats
from gaset_core.library import smallest
from gaset_core.policy import CoinPolicy, Decision


def creation_chance(upper_bound: float, cost: float) -> float:
    """min{1, UCB / c}. A free answer is always worth having."""
    return 1.0 if cost == 0 else min(1.0, max(0.0, upper_bound / cost))


class DoublyOptimistic(CoinPolicy):
    """The paper's agent: picks an entry by its lower bound, and pays with chance upper bound / c.

    Parameters:
        cost: The paper's c: what a new answer costs, in units of mismatch.
        alpha: How far the bounds reach on either side of an estimate.
        estimator: A name in `ESTIMATORS`. "quadratic" is the paper's, and "calibrated" suits text.
        seed: Fixes the coin.
        learn_from_creation: Departs from the paper, whose agent learns only when it reuses.
        ridge: The paper's λ.
        mismatch, shared_space: As for `Stream`. `simulate` sets them to the stream's.

    >>> agent = DoublyOptimistic(cost=1, estimator="quadratic")
    >>> trace = simulate(agent, synthetic_stream(length=300))
    >>> agent
    <DoublyOptimistic(cost=1, alpha=0.1): entries=14, asked=300>
    """

    _shown = ("cost", "alpha")

    def __init__(
        self,
        cost: float,
        alpha: float = 0.1,
        estimator: str = "calibrated",
        seed: int = 0,
        learn_from_creation: bool = False,
        *,
        ridge: float = 1.0,
        mismatch: str | None = None,
        shared_space: bool | None = None,
    ) -> None:
        super().__init__(seed)
        self.cost = checks.non_negative("cost", cost)
        self.alpha = checks.non_negative("alpha", alpha)
        self.learn_from_creation = learn_from_creation
        kind = ESTIMATORS[checks.one_of("estimator", estimator, ESTIMATORS)]
        self.estimator = kind(checks.positive("ridge (λ)", ridge))
        measure = kind.default_mismatch if mismatch is None else mismatch
        self.describe_answers(measure, shared_space)

    def _weigh(self, question: Floats, cost: float) -> tuple[Prediction, float]:
        loss = self.estimator.predict(question, self._library, self.alpha)
        best = loss.take(smallest(loss.lower, SHORTLIST))  # optimistic about reuse
        upper = best.estimate.item(0) + best.margin.item(0)
        return best, creation_chance(upper, cost)  # and about creation

    def create(self, decision: Decision, answer: ArrayLike) -> int:
        key = super().create(decision, answer)
        if self.learn_from_creation and (candidates := decision.candidates) is not None:
            # The paid answer shows, for free, how each candidate would have done.
            losses = self._library.mismatches(key, candidates.keys)
            self.estimator.learn(candidates.features, losses)
        return key

    def _learn(self, decision: Decision, candidates: Prediction, loss: float) -> None:
        self.estimator.learn(candidates.features[:1], np.array([loss]))

    def _chances(self, questions: Floats, cost: float) -> Floats:
        if type(self)._weigh is not DoublyOptimistic._weigh:  # noqa: SLF001
            return super()._chances(questions, cost)  # the short cut below is for our formula
        bounds = self.estimator.upper_bounds(questions, self._library, self.alpha)
        return np.clip(bounds / cost, 0, 1) if cost else np.ones(len(bounds))  # creation_chance

    def _checked(self, question: ArrayLike) -> Floats:
        question = super()._checked(question)
        self.estimator.check_dimension(len(question))
        return question
