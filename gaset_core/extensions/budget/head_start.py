"""The error budget for live use, where the first paraphrase should be reused too."""

from dataclasses import replace

from gaset_core.extensions.budget.rule import Assessed, ErrorBudget
from gaset_core.geometry import Floats, unit
from gaset_core.policy import Decision

ALLOWANCE = 6  # wrong answers beyond the limit, at the first question
ALLOWANCE_LASTS = 500  # questions, over which it shrinks evenly to none
FIRST_QUESTIONS = 100  # too few to learn the risks from, so the distance stands in for them
PARAPHRASE = 0.25  # the cosine distance within which one of those is reused


class HeadStart(ErrorBudget):
    """Keeps to `max_wrong` plus an allowance, and so has no hard limit.

    A reuse is charged when it is reported, since the caller may overrule a decision.
    """

    def allowance(self) -> float:
        return ALLOWANCE * max(1 - self._account.questions / ALLOWANCE_LASTS, 0)

    def _allowed(self) -> float:
        return super()._allowed() + self.allowance()

    def _decide(self, question: Floats, cost: float, coin: float) -> Decision:
        decision = super()._decide(question, cost, coin)
        assert isinstance(decision, Assessed)
        self._account.release(decision.number)
        if self._account.questions > FIRST_QUESTIONS:
            return decision
        rated, unrated, _ = self._account.wrong()
        left = self._allowed() - rated - unrated  # with no margin, which would take all of it
        is_close = 1 - unit(question) @ self._library.directions.filled[decision.key] <= PARAPHRASE
        if decision.probability < 1 or (is_close and (decision.risk or 0) <= left):
            return replace(decision, create=False, probability=0.0, spot_check=False)
        return decision
