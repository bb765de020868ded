"""Figure 2 of the paper: what each policy spends, against the mismatch that is left.

Spending is a share of what always creating spends, and mismatch a share of what never creating
suffers. Both are taken within an epoch, so that every comparison is paired.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gaset.batched import Outcome
from gaset.rules import policies
from gaset.studies.intervals import Interval, mean_interval, ratio_interval
from gaset_core.geometry import Floats


class Setup(NamedTuple):
    policy: str  # a key of `policies()`
    setting: float  # its c, p or distance


ALWAYS, NEVER = Setup("fixed", 1.0), Setup("fixed", 0.0)


@dataclass(frozen=True)
class Point:
    """One setup, over the epochs that have run."""

    setup: Setup
    epochs: int
    created: float
    cost: Interval
    mismatch: Interval


@dataclass(eq=False)
class Tradeoff:
    """The runs so far. A sweep fills it in any order, and it can be read at any time."""

    runs: dict[Setup, dict[int, Outcome]] = field(default_factory=dict)

    def add(self, setup: Setup, epoch: int, outcome: Outcome) -> None:
        self.runs.setdefault(setup, {})[epoch] = outcome

    def __len__(self) -> int:
        return sum(map(len, self.runs.values()))

    def epochs(self, *names: str) -> list[int]:
        """Those in which these policies, and fixed-p, have run at every setting."""
        setups = [setup for policy in (*names, "fixed") for setup in setups_of(policy)]
        return sorted(set.intersection(*(set(self.runs.get(setup, ())) for setup in setups)))

    def whole_epochs(self, *names: str) -> "Tradeoff":
        """Only the epochs before the first unfinished one: what a shorter sweep would give."""
        whole = {epoch for place, epoch in enumerate(self.epochs(*names)) if epoch == place}
        return Tradeoff(
            {setup: {epoch: runs[epoch] for epoch in whole} for setup, runs in self.runs.items()}
        )

    def shares(self, setup: Setup, epoch: int) -> tuple[float, float]:
        """One run's normalised cost and mismatch."""
        run, always, never = (self.runs[each][epoch] for each in (setup, ALWAYS, NEVER))
        return run.spent / (always.spent or 1), run.mismatch / (never.mismatch or 1)

    def point(self, setup: Setup) -> Point | None:
        epochs = sorted(self.runs.get(setup, {}).keys() & self.runs.get(NEVER, {}).keys())
        if not epochs:
            return None
        costs, mismatches = zip(*(self.shares(setup, epoch) for epoch in epochs), strict=True)
        created = float(np.mean([self.runs[setup][epoch].created for epoch in epochs]))
        return Point(setup, len(epochs), created, mean_interval(costs), mean_interval(mismatches))

    def curve(self, policy: str) -> list[Point]:
        return [point for setup in setups_of(policy) if (point := self.point(setup))]

    def band(self, policy: str, costs: list[float]) -> list[Interval]:
        """The mismatch at each of these budgets, read off every whole epoch's own curve."""
        lines = [np.interp(costs, *self._line(policy, epoch)) for epoch in self.epochs(policy)]
        return [mean_interval(samples) for samples in np.transpose(lines)]

    def area(self, policy: str, epoch: int) -> float:
        """Under the curve from never creating to always creating: the mean over all budgets."""
        costs, mismatches = self._line(policy, epoch)
        return float(np.trapezoid(mismatches, costs))

    def area_ratio(self, policy: str, rival: str = "fixed") -> Interval | None:
        """Below 1, the policy has less mismatch for the same spend.

        None before a whole epoch has run, and when the rival has no mismatch to remove.
        """
        epochs = self.epochs(policy, rival)
        ours, theirs = ([self.area(each, epoch) for epoch in epochs] for each in (policy, rival))
        return ratio_interval(ours, theirs) if any(theirs) else None

    def _line(self, policy: str, epoch: int) -> Floats:
        """(2, n): costs in rising order, and their mismatches."""
        points = [self.shares(setup, epoch) for setup in (NEVER, *setups_of(policy), ALWAYS)]
        return np.transpose(sorted(points, key=lambda point: (point[0], -point[1])))


def setups_of(policy: str) -> list[Setup]:
    return [Setup(policy, setting) for setting in policies()[policy].grid]
