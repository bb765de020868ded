"""GASet's error budget: reuse as much as possible, with at most a set share of wrong answers."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.estimators.base import Prediction
from gaset_core.extensions.budget import pace
from gaset_core.extensions.budget.account import REPEAT_LEVEL, UNKNOWN_LEVEL, Account, Charge
from gaset_core.extensions.budget.features import Features
from gaset_core.extensions.budget.groups import Groups
from gaset_core.extensions.budget.repeats import Repeats
from gaset_core.extensions.budget.score import Score
from gaset_core.extensions.chooser import Chooser
from gaset_core.extensions.redirect import redirect
from gaset_core.geometry import ROUNDING_32, Floats, Keys, fingerprint
from gaset_core.policy import Decision, Policy

DEVIATIONS = 1.645  # of the count of wrong answers, held back from the budget
CUSHION = 0.3  # more deviations that the pace leaves, so that one surprise does not halt all reuse
ALPHA = 0.1  # the width of the chooser's bounds


class WrongShare(NamedTuple):
    """A share of all the questions so far, with a 90% interval."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Assessed(Decision):
    """A decision, with what the rule needs in order to learn from its outcome, however late."""

    number: int = field(repr=False)
    fingerprint: bytes = field(repr=False)
    charge: Charge = field(repr=False)
    features: Floats | None = field(repr=False)  # None for an exact repeat


class ErrorBudget(Policy):
    """Reuses the safest answers, within a limit on the wrong ones.

    If each reuse is rated before the next question, the limit is hard. Otherwise it is kept with
    high probability.

    Parameters:
        max_wrong: The share of all questions that may get a wrong answer.
        tolerance: A reuse is wrong when its mismatch is above this.
        seed: Fixes the spot checks.
        mismatch, shared_space: As for `Stream`. `simulate` sets them to the stream's.

    >>> policy = ErrorBudget(max_wrong=0.05)
    >>> trace = simulate(policy, synthetic_stream(length=300), feedback=0)
    >>> policy
    <ErrorBudget(max_wrong=0.05, tolerance=0.1): entries=79, asked=300>
    >>> policy.wrong_share().high <= 0.05
    True
    """

    _keeps = "compact"  # it runs on whole logs
    _shown = ("max_wrong", "tolerance")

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
        self._alike = max(self.tolerance, ROUNDING_32)  # for comparing two stored answers
        self._chooser = Chooser(self._library)
        self._groups = Groups(self._library, self._chooser.metric, self._alike)
        self._features = Features(self._library, self._chooser, self._groups, self._alike)
        self._repeats = Repeats(self._library, self._alike)
        self._score, self._account, self._pace = Score(), Account(), pace.Pace()
        self._served: dict[int, int] = {}  # the keys of unrated reuses, by the question's number
        self._known: set[int] = set()  # the numbers of the questions whose outcome has been seen

    def wrong_share(self) -> WrongShare:
        """The rule's own estimate of the share of questions so far that got a wrong answer."""
        account = self._account
        rated, mean, deviation = account.wrong()
        unrated = np.clip(mean + DEVIATIONS * deviation * np.array([0, -1, 1]), 0, account.unrated)
        return WrongShare(*((rated + unrated) / max(account.questions, 1)).tolist())

    def _decide(self, question: Floats, cost: float, coin: float) -> Decision:
        number, print_ = self._account.open(), fingerprint(question)
        turn, features = -1, None
        if (key := self._repeats.key_for(print_)) is not None:
            best = Prediction(np.array([key]), np.zeros(1), np.zeros(1), np.empty((1, 0)))
            charge, stake = Charge(REPEAT_LEVEL, 0), 1.0
        else:
            choice = self._chooser.choose(question, ALPHA)
            best, features = choice.candidates, self._features.read(choice)
            turn = self._chooser.remember(choice)
            charge = Charge(self._score.level(features), self._repeats.unchecked(print_))
            stake = self._repeats.stake(print_)

        self._pace.note_question(charge.level)
        risks, (left, rate) = self._account.risks(), self._room()
        risk, limit = risks.item(charge.level), self._pace.risk_limit(risks, rate, left) / stake
        chance = 1.0
        if may_reuse := risk <= limit:
            deviation = self._account.deviation(charge.level)
            chance = self._pace.chance_of_check(
                deviation, self._groups.unverified_rate(best.keys.item(0))
            )
        if not (create := coin < chance):
            self._account.charge(number, charge)  # at once, since more may be decided meanwhile
        return Assessed(
            *(create, chance, *best.first(), coin, question, best),
            turn=turn,
            risk=risk,
            risk_limit=limit,
            budget_left=max(left, 0),
            spot_check=create and may_reuse,
            number=number,
            fingerprint=print_,
            charge=charge,
            features=features,
        )

    def _decide_without_entries(self, question: Floats, coin: float) -> Decision:
        self._account.open()
        decision = super()._decide_without_entries(question, coin)
        return replace(decision, risk=1.0, risk_limit=0.0, budget_left=max(self._room()[0], 0))

    def _allowed(self) -> float:
        """How many of the questions so far may get a wrong answer."""
        return self.max_wrong * self._account.questions

    def _room(self) -> tuple[float, float]:
        """How many wrong answers the budget still allows, and how many to risk per question."""
        rated, mean, deviation = self._account.wrong()
        questions, margin = self._account.questions, DEVIATIONS * deviation
        left = self._allowed() - rated - mean - margin
        spare = left - pace.RESERVE - CUSHION * deviation
        rate = self.max_wrong + spare / (pace.SOONEST + pace.SPREAD * questions)
        spent = rated + mean + 1  # each wrong answer risked has brought its share of the margin
        return left, rate * spent / (spent + margin)

    def add(self, question: ArrayLike, answer: ArrayLike) -> int:
        return self._store(self._checked(question), answer, None)

    def create(self, decision: Decision, answer: ArrayLike) -> int:
        candidates = decision.candidates
        nearby = None if candidates is None else candidates.keys
        key = self._store(self._checked(decision.question), answer, nearby)
        if candidates is None or not isinstance(decision, Assessed):
            return key
        # The paid answer shows, for free, how each candidate would have done.
        losses = self._library.mismatches(key, candidates.keys)
        if decision.turn >= 0:
            self._chooser.ranker.learn_from_answer(decision.turn, candidates, losses)
        if (served := self._served.pop(decision.number, None)) is not None:
            was_wrong = self._library.mismatches(key, [served]).item() > self._alike
            self._account.settle(decision.number, was_wrong)
        self._account.release(decision.number)
        self._observe(decision, losses.item(0) > self._alike)
        return key

    def reuse(self, decision: Decision, loss: float | None) -> None:
        super().reuse(decision, loss)
        if loss is None and isinstance(decision, Assessed) and decision.number not in self._known:
            self._account.charge(decision.number, decision.charge)
            self._serve(decision)

    def redirect(self, decision: Decision, key: int) -> Decision | None:
        """As the function `redirect`, and a reuse that it never assessed is charged in full."""
        redirected = redirect(decision, key)
        if not isinstance(redirected, Assessed) or decision.key is None or key == decision.key:
            return redirected
        if self._library.mismatches(key, [decision.key]).item() <= self._alike:
            return redirected
        return replace(redirected, risk=1.0, charge=Charge(UNKNOWN_LEVEL, 0), features=None)

    def _learn(self, decision: Decision, candidates: Prediction, loss: float) -> None:
        if not isinstance(decision, Assessed):
            return
        key, wrong = candidates.keys.item(0), loss > self.tolerance
        self._account.settle(decision.number, wrong)
        if decision.number in self._known:
            return
        self._serve(decision)
        del self._served[decision.number]
        self._pace.note_rating()
        self._observe(decision, wrong)
        if decision.turn >= 0:
            self._chooser.ranker.learn_from_feedback(decision.turn, candidates, loss)
        if wrong:
            self._repeats.failed(decision.fingerprint)
        elif decision.turn >= 0:
            self._repeats.suited(decision.fingerprint, key)
            self._groups.suited(key, decision.question)

    def _store(self, question: Floats, answer: ArrayLike, nearby: Keys | None) -> int:
        key = self._library.add(question, answer)
        self._chooser.add(key)
        self._groups.add(key, nearby)
        self._repeats.suited(fingerprint(question), key)
        return key

    def _serve(self, decision: Assessed) -> None:
        key = decision.key or 0
        if decision.number not in self._served:
            self._pace.note_reuse()
            self._groups.reused(key)
            if decision.turn >= 0:
                self._repeats.guessed(decision.fingerprint)
        self._served[decision.number] = key

    def _observe(self, decision: Assessed, wrong: bool) -> None:
        """Learn from a question's first outcome. Its features date from before that."""
        if decision.number not in self._known:
            self._known.add(decision.number)
            self._account.observe(decision.charge.level, wrong)
            if decision.features is not None:
                self._score.learn(decision.features, wrong)
