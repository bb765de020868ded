"""Figure 2 of the paper: what each policy spends, against the mismatch or wrong answers left.

Spending is a share of what always paying spends, and mismatch a share of what never paying
suffers. Both are taken within an epoch, so that every comparison is paired. Wrong answers are a
share of all questions.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gaset.rules import policies
from gaset.rules.batched import Outcome
from gaset.studies.intervals import Interval, mean_interval, ratio_interval
from gaset_core.geometry import Floats

MEASURES = {"mismatch": "Mismatch", "wrong": "Wrong answers"}


class Setup(NamedTuple):
    """A policy at one setting, which is one point of a curve."""

    policy: str  # a key of `policies()`
    setting: float  # its c, limit, p or distance


class Shares(NamedTuple):
    """Of all questions."""

    paid: float
    right: float
    wrong: float


ALWAYS, NEVER = Setup("fixed", 1.0), Setup("fixed", 0.0)


@dataclass(frozen=True)
class Point:
    """One setup, over the epochs that have run."""

    setup: Setup
    epochs: int
    created: float
    cost: Interval
    mismatch: Interval
    shares: Shares

    def height(self, measure: str) -> float:
        return self.shares.wrong if measure == "wrong" else self.mismatch.mean


@dataclass(eq=False)
class Tradeoff:
    """The runs so far. A sweep fills it in any order."""

    runs: dict[Setup, dict[int, Outcome]] = field(default_factory=dict)

    def add(self, setup: Setup, epoch: int, outcome: Outcome) -> None:
        self.runs.setdefault(setup, {})[epoch] = outcome

    def __len__(self) -> int:
        return sum(map(len, self.runs.values()))

    def epochs(self, *names: str) -> list[int]:
        """Those in which these policies, and fixed-p, have run at every setting of their grids."""
        setups = [setup for policy in (*names, "fixed") for setup in setups_of(policy)]
        return sorted(set.intersection(*(set(self.runs.get(setup, ())) for setup in setups)))

    def only(self, epochs: Collection[int]) -> "Tradeoff":
        runs = self.runs.items()
        return Tradeoff({setup: {e: its[e] for e in epochs if e in its} for setup, its in runs})

    def whole_epochs(self, *names: str) -> "Tradeoff":
        """Only the epochs before the first unfinished one: what a shorter sweep would give."""
        return self.only([e for place, e in enumerate(self.epochs(*names)) if e == place])

    def place(self, setup: Setup, epoch: int, measure: str = "mismatch") -> tuple[float, float]:
        """Where one run lies on the chart."""
        run, always, never = (self.runs[each][epoch] for each in (setup, ALWAYS, NEVER))
        left = run.tally.shares[2] if measure == "wrong" else run.mismatch / (never.mismatch or 1)
        return run.spent / (always.spent or 1), left

    def shares(self, setup: Setup, epochs: Iterable[int]) -> Shares:
        """Their mean over these epochs."""
        each = [self.runs[setup][epoch].tally.shares for epoch in epochs]
        return Shares(*np.mean(each, axis=0).tolist())

    def point(self, setup: Setup) -> Point | None:
        epochs = sorted(self.runs.get(setup, {}).keys() & self.runs.get(NEVER, {}).keys())
        if not epochs:
            return None
        cost, mismatch = map(mean_interval, np.transpose([self.place(setup, e) for e in epochs]))
        created = float(np.mean([self.runs[setup][epoch].created for epoch in epochs]))
        return Point(setup, len(epochs), created, cost, mismatch, self.shares(setup, epochs))

    def curve(self, policy: str) -> list[Point]:
        return [point for setup in setups_of(policy) if (point := self.point(setup))]

    def band(self, policy: str, costs: list[float], measure: str = "mismatch") -> list[Interval]:
        """The measure at each of these spends, read off every whole epoch's own curve."""
        lines = [np.interp(costs, *self.line(policy, e, measure)) for e in self.epochs(policy)]
        return [mean_interval(samples) for samples in np.transpose(lines)]

    def wrong_at_the_spend_of(self, setup: Setup, policy: str, epoch: int) -> float:
        """The policy's share wrong, read off its curve where it spends what this run did."""
        return float(np.interp(self.place(setup, epoch)[0], *self.line(policy, epoch, "wrong")))

    def area(self, policy: str, epoch: int, measure: str, start: float = 0) -> float:
        """Under the curve, from the spend `start` to always paying."""
        costs, heights = self.line(policy, epoch, measure)
        if start:
            beyond = costs > start
            heights = np.append(np.interp(start, costs, heights), heights[beyond])
            costs = np.append(start, costs[beyond])
        return float(np.trapezoid(heights, costs))

    def area_ratio(
        self, policy: str, rival: str = "fixed", measure: str = "mismatch"
    ) -> Interval | None:
        """Below 1, the policy has less of the measure for the same spend.

        None before a whole epoch has run, and when the rival has none to remove.
        """
        epochs = self.epochs(policy, rival)
        starts = dict.fromkeys(epochs, 0.0)
        if stops_short(policy):
            starts = {e: min(self.place(each, e)[0] for each in setups_of(policy)) for e in epochs}
        ours, theirs = (
            [self.area(each, e, measure, starts[e]) for e in epochs] for each in (policy, rival)
        )
        return ratio_interval(ours, theirs) if any(theirs) else None

    def line(self, policy: str, epoch: int, measure: str = "mismatch") -> Floats:
        """One epoch's curve, (2, n): spends in rising order, and the measure at each."""
        points = [self.place(each, epoch, measure) for each in (NEVER, *setups_of(policy), ALWAYS)]
        return np.transpose(sorted(points, key=lambda point: (point[0], -point[1])))


def stops_short(policy: str) -> bool:
    """No limit makes a rule stop paying, so it is judged only over the spends that it reaches."""
    return policies()[policy].swept == "max_wrong"


def setups_of(policy: str) -> list[Setup]:
    return [Setup(policy, setting) for setting in policies()[policy].grid]
