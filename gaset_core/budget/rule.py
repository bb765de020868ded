"""GASet's error budget: reuse as much as possible, with at most a set share of wrong answers."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.budget.account import Account
from gaset_core.chooser.memory import Memory
from gaset_core.chooser.metric import Metric
from gaset_core.chooser.neighbours import find_neighbours
from gaset_core.chooser.ranking import Ranker
from gaset_core.estimators.base import Prediction
from gaset_core.geometry import Floats
from gaset_core.policy import Decision, Policy

LEVELS = np.linspace(-8, 4, 49)
DEVIATIONS = 1.65


class WrongShare(NamedTuple):
    """A share of all the questions so far, with a 90% interval."""

    estimate: float
    low: float
    high: float


class ErrorBudget(Policy):
    """Reuses the safest answers, so that at most `max_wrong` of all questions get a wrong one."""

    def __init__(
        self,
        max_wrong: float = 0.05,
        tolerance: float = 0.1,
        seed: int = 0,
        *,
        mismatch: str | None = None,
        shared_space: bool | None = None,
    ) -> None:
        super().__init__(seed)
        self.max_wrong = checks.non_negative("max_wrong", max_wrong, at_most=1)
        self.tolerance = checks.non_negative("tolerance", tolerance)
        self.describe_answers("cosine" if mismatch is None else mismatch, shared_space)
        self._metric = Metric(self._library)
        self._memory = Memory(self._metric)
        self._ranker = Ranker(self._library, self._memory, self._metric)
        shift, slope = (
            x.ravel() for x in np.meshgrid(np.linspace(-4, 6, 41), np.linspace(0.2, 3, 15))
        )
        curves = 1 / (1 + np.exp(-shift - slope * LEVELS[:, None]))
        self._account = Account(curves, np.exp(-(shift**2) / 8 - (slope - 1) ** 2))
        self._levels: list[int] = []
        self._charged: dict[int, int] = {}
        self._rated: set[int] = set()
        self._wrong = 0

    def wrong_share(self) -> WrongShare:
        """The rule's own estimate of the share of questions that got a wrong answer."""
        mean, variance = self._account.wrong()
        margin = DEVIATIONS * math.sqrt(max(variance, 0))
        counts = (mean, mean - margin, mean + margin)
        return WrongShare(*((self._wrong + max(n, 0)) / max(self._asked, 1) for n in counts))

    def _decide_without_entries(self, question: Floats, coin: float) -> Decision:
        decision = super()._decide_without_entries(question, coin)
        return replace(decision, risk=1.0, risk_limit=0.0, budget_left=self._left())

    def _left(self) -> float:
        return (self.max_wrong - self.wrong_share().high) * self._asked

    def _decide(self, question: Floats, cost: float, coin: float) -> Decision:
        turn = self._memory.seen
        around = find_neighbours(question, self._library, self._memory, self._metric)
        best, guess = self._ranker.predict(around, 0.1)
        self._memory.add(around.direction, around.length, guess)
        self._account.age(1)
        doubt = math.log(max(best.estimate.item(0) / self._metric.loss_unit, 0) + 0.02) * 1.5 + 2
        level = int(np.abs(LEVELS - doubt).argmin())
        self._levels.append(level)
        risks, left, recent = self._account.risks(), self._left(), self._levels[-400:]
        spent = np.cumsum(np.bincount(recent, minlength=len(LEVELS)) * risks) / len(recent)
        limit = min(float(risks[spent <= self.max_wrong + left / 400].max(initial=0)), 0.5)
        risk = risks.item(level)
        allowed = risk <= limit and left >= 1
        chance = min(0.07 * math.sqrt(risk / 0.05), 0.07) if allowed else 1.0
        if not (create := coin < chance):
            self._charge(turn)
        return Decision(
            create, chance, *best.first(), coin, question, best, 0.0, turn,
            risk, limit, max(left, 0), create and allowed,
        )  # fmt: skip

    def _charge(self, turn: int) -> None:
        if turn not in self._charged and turn not in self._rated:
            self._charged[turn] = self._levels[turn]
            self._account.charge(self._levels[turn])

    def _see(self, turn: int, wrong: bool) -> None:
        if turn in self._charged:
            self._account.charge(self._charged.pop(turn), -1)
        if turn not in self._rated:
            self._rated.add(turn)
            self._account.observe(self._levels[turn], wrong)

    def add(self, question: ArrayLike, answer: ArrayLike) -> int:
        key = super().add(question, answer)
        self._metric.register(key)
        self._ranker.add(key)
        return key

    def create(self, decision: Decision, answer: ArrayLike) -> int:
        key = super().create(decision, answer)
        if (candidates := decision.candidates) is not None:
            losses = self._library.between(np.array([key]), candidates.keys)[0]
            self._ranker.learn_from_answer(decision.turn, candidates, losses)
            self._see(decision.turn, losses.item(0) > self.tolerance)
        return key

    def reuse(self, decision: Decision, loss: float | None) -> None:
        super().reuse(decision, loss)
        self._charge(decision.turn)

    def _learn(self, decision: Decision, candidates: Prediction, loss: float) -> None:
        self._ranker.learn_from_feedback(decision.turn, candidates, loss)
        self._wrong += loss > self.tolerance and decision.turn not in self._rated
        self._see(decision.turn, loss > self.tolerance)
