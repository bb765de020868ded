"""A study at the user's limit and prices: what the page, the command and the report show."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gaset.rules import policies
from gaset.scoring import tolerance
from gaset.scoring.details import details_of
from gaset.scoring.tally import tolerance_on
from gaset.settings import Settings
from gaset.settings.parameters import Number
from gaset.studies.review import sheet
from gaset.studies.review.audit import Audit
from gaset.studies.savings.plan import SURE, Plan
from gaset.studies.savings.runs import Scored
from gaset.studies.savings.study import Comparison
from gaset.studies.tradeoff.money import CURRENCIES, DEFAULT_CURRENCY
from gaset.style.colours import BROWN, Colour
from gaset_io.embed import Progress, no_progress
from gaset_io.source import Source

MONTHLY = Number(0, 10**12)


@dataclass(frozen=True)
class Pricing:
    """The price and the monthly volume that turn a share into money."""

    price: float = 0.5  # of a new answer
    monthly: int = 10_000  # questions
    currency: str = DEFAULT_CURRENCY

    def money(self, amount: float) -> str:
        """To the cent only while cents matter."""
        return f"{CURRENCIES[self.currency]}{amount:,.{2 if 0 < amount < 100 else 0}f}"


class Range(NamedTuple):
    """An estimate, and the ends of its 90% interval."""

    estimate: float
    low: float
    high: float


class Look(NamedTuple):
    """A policy's name and style in a chart."""

    name: str
    colour: Colour
    dash: str
    marker: str


def _look(policy: str) -> Look:
    record = policies()[policy]
    return Look(record.name, record.colour, record.dash, record.marker)


LOOKS = {
    "budget": _look("budget"),
    "threshold": _look("threshold"),
    "exact": Look("Exact repeats", BROWN, "dash", "square"),
}


@dataclass(frozen=True, eq=False)
class Savings:
    """The scored runs of a plan, with their worth in money."""

    plan: Plan
    comparison: Comparison
    pricing: Pricing
    ratings_file: str = sheet.FILE_NAME  # for the command that makes it again

    @classmethod
    def of(
        cls,
        plan: Plan,
        pricing: Pricing,
        progress: Progress = no_progress,
        *,
        with_curve: bool = False,
    ) -> "Savings":
        """Run to the end. The curve is left out of a long log, where it would take too long."""
        plan = plan.run(progress, with_curve=with_curve and plan.study.is_short)
        savings = cls.so_far(plan, pricing)
        assert savings is not None
        return savings

    @classmethod
    def so_far(cls, plan: Plan, pricing: Pricing) -> "Savings | None":
        comparison = plan.shown(plan.chosen())
        return cls(plan, comparison, pricing) if comparison else None

    @property
    def source(self) -> Source:
        return self.plan.study.source

    @property
    def settings(self) -> Settings:
        limit, tolerance = self.comparison.limit, self.comparison.tolerance
        return replace(self.plan.study.settings, max_wrong=limit, tolerance=tolerance)

    @property
    def is_judged(self) -> bool:
        """With no answers, labels or ratings, nothing tells a wrong reuse from a right one."""
        return self.source.basis != "questions" or self.has_verdicts

    @property
    def has_verdicts(self) -> bool:
        return self.plan.is_rated or self.audit is not None

    @cached_property
    def audit(self) -> Audit | None:
        return self.plan.audit()

    @cached_property
    def audited_saving(self) -> Range:
        """A month's. A wrong reuse is taken to be as dear as the average one."""
        assert self.audit is not None
        run, reused = self.scored["budget"], self.audit.reuses / self.audit.questions
        most = self.if_all_right(run)
        estimate, high, low = (most * (1 - wrong / reused) for wrong in self.audit.wrong_share)
        return Range(estimate, max(low, 0), high)

    @cached_property
    def personal(self) -> float:
        """The share of the error budget's reuses whose answer holds someone else's details."""
        run, details = self.scored["budget"], details_of(self.source)
        rows, counts = np.unique(run.served[~run.paid], return_counts=True)
        found = sum(
            count for row, count in zip(rows, counts, strict=True) if details.is_personal(row)
        )
        return float(found / (counts.sum() or 1))

    @cached_property
    def scored(self) -> dict[str, Scored]:
        return self._scored(self.comparison)

    @property
    def runs(self) -> dict[str, Scored]:
        """Those worth showing: the error budget cannot be judged where nothing is wrong."""
        runs = self.scored
        return runs if self.is_judged else {key: runs[key] for key in ("exact", "threshold")}

    @property
    def lead(self) -> Scored:
        """The run that the finding and the lists describe."""
        return next(iter(self.runs.values()))

    @cached_property
    def curve(self) -> dict[float, dict[str, Scored]]:
        """Each finished run at this tolerance, by its limit."""
        curve = self.plan.study.curve(self.comparison.tolerance)
        return {each.limit: self._scored(each) for each in curve}

    @cached_property
    def generous(self) -> Scored | None:
        """While the result is open, its high end: the run that takes most rewordings as right."""
        comparison = self.plan.shown(self.plan.tolerance_grid[-1]) if self.plan.is_open else None
        return self._scored(comparison)["budget"] if comparison else None

    @cached_property
    def number_warning(self) -> str:
        run = self.lead
        return tolerance.number_warning(self.source, run.asked[run.right], run.served[run.right])

    def saving(self, run: Scored) -> float:
        """A month's. Only right reuses count, and only those of real questions."""
        if self.source.simulated:
            return 0.0
        return run.saved * self.pricing.price * self.pricing.monthly

    def if_all_right(self, run: Scored) -> float:
        reused = run.prices[~run.paid].sum() / (run.prices.sum() or 1)
        return float(reused * self.pricing.price * self.pricing.monthly)

    def breaks_limit(self, run: Scored) -> bool:
        return self.is_judged and not run.keeps(self.comparison.limit)

    def may_break_limit(self, run: Scored) -> bool:
        """It does, or the ratings cannot show that it does not."""
        return self.breaks_limit(run) or run.chance_within < SURE

    def surely_breaks_limit(self, run: Scored) -> bool:
        interval = run.wrong_share
        return interval.low > self.comparison.limit if interval else self.breaks_limit(run)

    def _scored(self, comparison: Comparison) -> dict[str, Scored]:
        done, stream, scored = comparison.done, self.source.stream, {}
        for policy, run in comparison.runs.items():
            rows = run.asked[:done], run.served[:done], stream.prices[:done]
            if self.plan.is_rated:
                estimates, reuses = self.plan.estimates, comparison.study.reuses(comparison, policy)
                wrong = estimates.count(reuses)
                chance = wrong.chance_within(comparison.limit * done)
                scored[policy] = Scored(
                    *rows, estimates.risks(reuses), wrong.share_of(done), chance
                )
            else:
                is_wrong = run.losses[:done] > tolerance_on(stream, comparison.tolerance)
                scored[policy] = Scored(*rows, is_wrong.astype(float))
        return scored
