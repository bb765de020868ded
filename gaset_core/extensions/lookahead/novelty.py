"""How much of a mismatch is for want of a new answer, and how much is a wrong choice of entry.

Feedback mends wrong choices for free, so only the first kind is worth paying for in advance.
"""

from gaset_core.geometry import ROUNDING, ROUNDING_32

PAID_FADE = 0.998  # for each question; paid answers are rare, so they are remembered for longer
BOUND_FADE = 0.99


class Novelty:
    """Losses and bounds are in the loss units of `Metric`."""

    def __init__(self) -> None:
        self._paid_loss = self._paid_loss_if_new = 0.0
        self._bounds = self._squared_bounds = 0.0
        self._reuses = self._ratings = self._hits = 0

    @property
    def recurrence(self) -> float:
        """How sure it is that one answer can be exactly right for several questions, 0 to 1."""
        return 1 - 1 / (1 + self._hits) ** 2

    def assess(self, upper: float) -> tuple[float, float]:
        """The part of a question's upper bound that needs a new answer, and the chance it does."""
        self._paid_loss *= PAID_FADE
        self._paid_loss_if_new *= PAID_FADE
        self._bounds = BOUND_FADE * self._bounds + upper
        self._squared_bounds = BOUND_FADE * self._squared_bounds + upper * upper

        held = (self._paid_loss - self._paid_loss_if_new) / (self._paid_loss + 1)
        rated = min((self._ratings + 1) / (max(self._reuses, 0) + 2), 1)
        self._reuses += 1  # until it is paid for
        wanting = upper * (1 - held * rated)
        # Bounds weighted by themselves: the size of a miss, however many hits there are.
        miss = self._squared_bounds / (self._bounds + ROUNDING)
        # Where answers never recur, a small bound is no sign of a hit.
        return wanting, min(max(wanting / (miss + ROUNDING), 1 - self.recurrence), 1)

    def learn_from_answer(self, loss: float, new: bool) -> None:
        """`loss` is the chosen entry's, and `new` that the library did not hold the answer."""
        self._paid_loss += loss
        self._paid_loss_if_new += loss * new
        self._reuses -= 1
        self._hits += not new

    def learn_from_feedback(self, loss: float) -> None:
        self._hits += abs(loss) < ROUNDING_32
        self._ratings += 1
