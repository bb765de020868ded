"""GASet's own rule: pay when the mismatch now, plus what the answer will save later, exceeds c."""

from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.estimators.base import Prediction
from gaset_core.extensions.chooser import Chooser
from gaset_core.extensions.lookahead.saving import Saving
from gaset_core.geometry import Floats
from gaset_core.policy import Decision, Policy

AT_LEAST = 750  # with no horizon, expect as many questions again as so far, and at least this many


class Lookahead(Policy):
    """Creates when the best entry's upper bound + a new entry's expected saving > cost.

    Parameters:
        cost: What a new answer costs, in units of mismatch.
        horizon: The number of questions expected in all, if that is known.
        alpha: How far the bounds reach on either side of an estimate.
        seed: Changes no choice, since the rule tosses no coin.
        mismatch, shared_space: As for `Stream`. `simulate` sets them to the stream's.

    >>> policy = Lookahead(cost=1, horizon=300)
    >>> trace = simulate(policy, synthetic_stream("clusters", length=300))
    >>> policy
    <Lookahead(cost=1, horizon=300, alpha=0.1): entries=12, asked=300>
    """

    _shown = ("cost", "horizon", "alpha")

    def __init__(
        self,
        cost: float,
        horizon: int | None = None,
        alpha: float = 0.1,
        seed: int = 0,
        *,
        mismatch: str | None = None,
        shared_space: bool | None = None,
    ) -> None:
        super().__init__(seed)
        self.cost = checks.non_negative("cost", cost)
        self.horizon = None if horizon is None else checks.whole("horizon", horizon)
        self.alpha = checks.non_negative("alpha", alpha)
        self.describe_answers("cosine" if mismatch is None else mismatch, shared_space)
        self._chooser = Chooser(self._library)
        self._saving = Saving(self._chooser.memory, self._chooser.metric)

    def _decide(self, question: Floats, cost: float, coin: float) -> Decision:
        choice = self._chooser.choose(question, self.alpha, all_past=True)
        best = choice.candidates
        key, estimate, lcb, ucb = best.first()
        saving = self._saving.forecast(choice.around, ucb, self._to_come(), cost)
        turn = self._chooser.remember(choice)
        create = cost == 0 or ucb + saving > cost
        return Decision(
            create, float(create), key, estimate, lcb, ucb, coin, question, best, saving, turn
        )

    def _to_come(self) -> int:
        """The number of questions expected after this one."""
        if self.horizon is None:
            return max(self._asked, AT_LEAST)
        return abs(self.horizon - self._asked)  # once past it, expect as many again past it

    def add(self, question: ArrayLike, answer: ArrayLike) -> int:
        key = super().add(question, answer)
        library = self._library
        self._chooser.add(key)
        self._saving.add(library.directions.filled[key], library.lengths.filled.item(key))
        return key

    def create(self, decision: Decision, answer: ArrayLike) -> int:
        metric = self._chooser.metric
        held = metric.distinct_answers
        key = super().create(decision, answer)
        if (candidates := decision.candidates) is not None:
            # The paid answer shows, for free, how each candidate would have done.
            losses = self._library.mismatches(key, candidates.keys)
            self._chooser.ranker.learn_from_answer(decision.turn, candidates, losses)
            self._saving.learn_from_answer(candidates, losses, metric.distinct_answers > held)
        return key

    def _learn(self, decision: Decision, candidates: Prediction, loss: float) -> None:
        self._chooser.ranker.learn_from_feedback(decision.turn, candidates, loss)
        self._saving.learn_from_feedback(candidates, loss)
