"""The trade-off in money: each policy at its cheapest setting, and what that saves."""

from dataclasses import dataclass

import numpy as np

from gaset.studies.intervals import Interval, mean_interval
from gaset.studies.tradeoff.curves import Setup, Shares, Tradeoff, setups_of
from gaset_core.geometry import Floats


@dataclass(frozen=True)
class Prices:
    """The prices of a new answer and of a wrong one."""

    new: float  # of a new answer
    wrong: float  # of a mismatch of 1; a smaller mismatch costs in proportion


@dataclass(frozen=True, eq=False)
class Bill:
    """What one setup costs. The arrays are (epochs,)."""

    setup: Setup
    shares: Shares
    created: Floats
    for_answers: Floats
    for_mismatch: Floats

    @property
    def totals(self) -> Floats:
        return self.for_answers + self.for_mismatch

    @property
    def total(self) -> float:
        return float(self.totals.mean())

    def saving(self, rival: "Bill") -> Interval:
        """Paired: both met the same questions in each epoch, so the luck of the order cancels."""
        return mean_interval(rival.totals - self.totals)


def bill(tradeoff: Tradeoff, setup: Setup, prices: Prices, epochs: list[int]) -> Bill:
    runs = [tradeoff.runs[setup][epoch] for epoch in epochs]
    created, spent, mismatch = np.transpose([(r.created, r.spent, r.mismatch) for r in runs])
    shares = tradeoff.shares(setup, epochs)
    return Bill(setup, shares, created, prices.new * spent, prices.wrong * mismatch)


def cheapest(tradeoff: Tradeoff, policy: str, prices: Prices, epochs: list[int]) -> Bill:
    """In hindsight: the one setting with the lowest mean over these epochs."""
    bills = (bill(tradeoff, setup, prices, epochs) for setup in setups_of(policy))
    return min(bills, key=lambda each: each.total)
