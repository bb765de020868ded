"""How fast to spend the budget, and how often to check."""

import numpy as np

from gaset_core.extensions.budget.account import REPEAT_LEVEL
from gaset_core.geometry import Floats

RECENT = 400  # questions; the next ones are taken to be as risky as these
SOONEST, SPREAD = 100, 0.1  # what is left is spent over SOONEST + SPREAD × the questions so far
HIGHEST_RISK = 0.5  # however much is left, an answer that is probably wrong is not served
RESERVE = 2.0  # wrong answers; the last of the budget is kept for the safest reuses
CHECKS = 2.0  # the chance of a spot check, as a multiple of the risk's mean absolute deviation
UNVERIFIED_WEIGHT = 0.3  # what that chance gains for each unverified reuse per example
FEWEST_CHECKS, MOST_CHECKS = 0.005, 0.75
RATINGS = 50  # the latest reuses, whose share with feedback is tracked


class Pace:
    """A record of recent risks, which sets the highest risk to take and the rate of checks."""

    def __init__(self) -> None:
        self._recent = np.zeros(REPEAT_LEVEL + 1)  # questions at each level; old ones fade
        self._rated = 0.0

    def note_question(self, level: int) -> None:
        self._recent *= 1 - 1 / RECENT
        self._recent[level] += 1

    def note_reuse(self) -> None:
        self._rated *= 1 - 1 / RATINGS

    def note_rating(self) -> None:
        self._rated = min(self._rated + 1 / RATINGS, 1)

    def risk_limit(self, risks: Floats, rate: float, left: float) -> float:
        """Reuse up to this risk would have been wrong for `rate` of the recent questions."""
        order = risks.argsort()
        spent = (self._recent * risks)[order].cumsum()
        affordable = int(spent.searchsorted(rate * self._recent.sum()))
        marginal = risks.item(order[affordable]) if affordable < len(order) else 1.0
        return max(min(marginal, HIGHEST_RISK * min((left - 1) / RESERVE, 1)), 0)

    def chance_of_check(self, deviation: float, unverified_rate: float) -> float:
        """Check where the risk is in doubt, and answers that are much reused on little evidence.

        Feedback does the same job for free.
        """
        chance = max(CHECKS * deviation, FEWEST_CHECKS) * (1 + UNVERIFIED_WEIGHT * unverified_rate)
        return min(chance, MOST_CHECKS) * (1 - self._rated)
