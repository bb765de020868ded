"""Every question is paid for, reused rightly, or reused wrongly."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gaset_core import Stream, Trace


class Tally(NamedTuple):
    """The counts of paid, right and wrong answers in a run."""

    created: int
    right: int
    wrong: int

    @property
    def questions(self) -> int:
        return sum(self)

    @property
    def shares(self) -> tuple[float, float, float]:
        """Paid, right and wrong, as shares of all questions."""
        questions = max(self.questions, 1)
        return self.created / questions, self.right / questions, self.wrong / questions


def tolerance_on(stream: Stream, tolerance: float) -> float:
    """Another label is wrong, however high the tolerance is set."""
    return min(tolerance, 0.5) if stream.mismatch == "exact" else tolerance


def wrong_reuses(trace: Trace, stream: Stream, tolerance: float) -> NDArray[np.bool_]:
    return trace.losses > tolerance_on(stream, tolerance)


def tally(trace: Trace, stream: Stream, tolerance: float) -> Tally:
    wrong = int(wrong_reuses(trace, stream, tolerance).sum())
    return Tally(trace.created, len(trace) - trace.created - wrong, wrong)
