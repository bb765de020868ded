"""One policy's pass over a log. It can stop after any question, and carry on later."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from gaset.scoring.tally import Tally
from gaset_core import ErrorBudget, Stream
from gaset_core.extensions.budget.rule import WrongShare
from gaset_core.geometry import Floats, Keys
from gaset_core.policy import Policy
from gaset_core.simulate import play
from gaset_io.source import Source

STEP = 256  # questions between two reports of progress


class Run:
    """`rows` gives, for each question, the row whose answer it got: its own, if it was paid for."""

    def __init__(self, stream: Stream, rows: Iterator[int], policy: Policy | None = None) -> None:
        self.stream, self._rows, self._policy = stream, rows, policy
        self.asked = np.arange(stream.starters, len(stream.questions))
        self.served = self.asked.copy()
        self.losses: Floats = np.zeros(len(stream))
        self.done = 0  # the arrays hold this far
        self.estimate: tuple[float, ...] = ()  # the error budget's own

    @classmethod
    def of(cls, policy: Policy, stream: Stream) -> "Run":
        """The policy gets no feedback, and sees an answer only after paying for it."""
        return cls(stream, (row for _, row in play(policy, stream, 0, ahead=STEP)), policy)

    @classmethod
    def restored(cls, stream: Stream, served: Keys, losses: Floats, *estimate: float) -> "Run":
        """From the `record` of a finished run."""
        run = cls(stream, iter(()))
        run.served, run.losses, run.estimate, run.done = served, losses, estimate, len(stream)
        return run

    @property
    def record(self) -> tuple[object, ...]:
        return self.served, self.losses, *self.estimate

    @property
    def is_finished(self) -> bool:
        return self.done == len(self.stream)

    def advance(self, until: int) -> None:
        for step in range(self.done, until):
            row, served = self.stream.starters + step, next(self._rows)
            self.served[step] = served
            self.losses[step] = 0 if served == row else self.stream.loss(row, served)
            self.done = step + 1
        if isinstance(self._policy, ErrorBudget):
            self.estimate = self._policy.wrong_share()
        if self.is_finished:
            self._policy, self._rows = None, iter(())  # its library is as large as the log


def exact_repeats(source: Source) -> Iterator[int]:
    """An ordinary cache: it reuses only for the same text or, with no text, the same vector."""
    first_row: dict[Hashable, int] = {}
    for row, text in enumerate(source.questions):
        vector = source.stream.questions[row]
        same = text if source.has_text else blake2b(vector.tobytes(), digest_size=16).digest()
        served = first_row.setdefault(same, row)
        if row >= source.stream.starters:
            yield served


@dataclass(frozen=True, eq=False)
class Scored:
    """A run so far, with what became of each question."""

    asked: Keys
    served: Keys
    prices: Floats
    risks: Floats  # the chance that each got a wrong answer: 0 or 1, unless ratings estimate it
    wrong_share: WrongShare | None = None  # by the ratings
    chance_within: float = 1.0  # of the limit, by the ratings

    @property
    def done(self) -> int:
        return len(self.asked)

    @property
    def paid(self) -> NDArray[np.bool_]:
        return np.equal(self.served, self.asked)

    @cached_property
    def wrong(self) -> NDArray[np.bool_]:
        """Where it is an estimate, the likeliest ones, as many as are estimated."""
        wrong = np.zeros(self.done, bool)
        wrong[np.argsort(-self.risks, kind="stable")[: round(self.risks.sum())]] = True
        return wrong

    @property
    def right(self) -> NDArray[np.bool_]:
        return ~(self.paid | self.wrong)

    @property
    def tally(self) -> Tally:
        return Tally(*(int(each.sum()) for each in (self.paid, self.right, self.wrong)))

    @property
    def saved(self) -> float:
        """The share of the bill that right reuses save, each at its own question's price."""
        return float(self.prices[self.right].sum() / (self.prices.sum() or 1))

    def keeps(self, limit: float) -> bool:
        return self.tally.shares[2] <= limit
