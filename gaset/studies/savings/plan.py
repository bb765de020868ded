"""What is wanted of a study: the runs that it takes, and the tolerance that the ratings choose."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, cycle, islice
from typing import NamedTuple

import numpy as np

from gaset.runs.cache import Cache
from gaset.runs.loading import load_source
from gaset.scoring import rewording
from gaset.settings import Settings
from gaset.studies.review.audit import Audit, Draw, Frozen, with_lapsed
from gaset.studies.review.estimates import Estimates, Reuses
from gaset.studies.review.ratings import Card, Pair, Rating, Ratings, count_verdicts
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.study import Comparison, Study
from gaset_io.progress import Progress, no_progress

LIMITS = (0.01, 0.02, 0.05, 0.1, 0.2)  # on the chart of the saving against the limit
SURE = 0.9  # the ratings show that a limit is kept when its chance is this high
NEARLY = 0.98  # of the most right reuses; of the runs that come this close, the safest is chosen
BATCH = 20  # cards from one run
FIRST_INDEX = 0.75  # of the way up. Cards from a strict run would not show where answers turn wrong
AROUND = (0, 1, -1)  # the batches' grid steps, when many are drawn before any is rated
_CARDS = 11  # keeps these draws apart from the others of the same seed


class Step(NamedTuple):
    """One comparison that a plan has yet to run."""

    study: Study
    limit: float
    tolerance: float


@dataclass(frozen=True, eq=False)
class GridRun:
    """The error budget's run at one tolerance, as the ratings see it."""

    tolerance: float
    reuses: Reuses
    right: float
    wrong: float
    chance: float  # that it keeps the limit


@dataclass(frozen=True)
class Plan:
    """A study at one limit, with the ratings that choose its tolerance and the audit of its run."""

    study: Study
    limit: float
    tolerance: float  # until there are ratings and, if it was named, after that too
    is_named: bool = False
    ratings: Ratings = field(default_factory=dict)
    audit_cards: Ratings = field(default_factory=dict)  # they never choose anything
    lapsed: int = 0  # verdicts of an audit of another run, which are now among the ratings

    @cached_property
    def is_rated(self) -> bool:
        return any(each.verdict for each in self.ratings.values()) and self.estimates.rated > 0

    @property
    def is_open(self) -> bool:
        """Whether the result hangs on what nobody has said yet: if a rewording is right."""
        return not (self.is_named or self.is_rated) and self.study.is_reworded

    @cached_property
    def estimates(self) -> Estimates:
        return Estimates(self.study.source, self.study.features, self.ratings)

    @property
    def tolerance_grid(self) -> tuple[float, ...]:
        """The tolerances that the ratings choose among."""
        source = self.study.source
        if self.is_named or source.basis == "labels":
            return (self.tolerance,)
        return rewording.tolerances(source)

    def steps(
        self, *, reviewing: bool = False, whole: bool = True, with_curve: bool = False
    ) -> Iterator[Step]:
        """The runs that are missing, in order. Run each before asking for the next.

        Cards need only the pilot's. The result needs those on the `whole` log too.
        """
        wanted = chain(
            self._on_the_pilot() if reviewing or self.is_rated else (),
            self._on_the_whole(with_curve) if whole else (),
        )
        return (step for step in wanted if not step.study.finished(step.limit, step.tolerance))

    def first_steps(self) -> list[Step]:
        """Those missing before the pilot has a result to show, and cards to rate."""
        steps = (Step(self.study.pilot, self.limit, tolerance) for tolerance in self._ends)
        return [step for step in steps if not step.study.finished(step.limit, step.tolerance)]

    def run(self, progress: Progress = no_progress, **wishes: bool) -> "Plan":
        """Returns the plan that stands in the end: another one, if its audit has lapsed."""
        if self.audit_cards:
            self.take(self.steps(), progress)
        plan = self.settled()
        plan.take(plan.steps(**wishes), progress)
        return plan

    def settled(self) -> "Plan":
        """Itself, unless its run turns out to be another than the one that was audited."""
        draw = Draw.of(self.audit_cards)
        if not (draw and (frozen := self.frozen())) or frozen.run == draw.run:
            return self
        return self._without_audit

    @cached_property
    def _without_audit(self) -> "Plan":
        ratings, lapsed = (
            with_lapsed(self.ratings, self.audit_cards),
            count_verdicts(self.audit_cards),
        )
        return replace(self, ratings=ratings, audit_cards={}, lapsed=lapsed)

    def frozen(self) -> Frozen | None:
        """The error budget's final run, once it is known."""
        if any(self.steps()) or not (comparison := self.study.finished(self.limit, self.chosen())):
            return None
        return self.study.frozen(comparison)

    def audit(self) -> Audit | None:
        """None until a person has rated one of its cards."""
        draw = Draw.of(self.audit_cards)
        if not (draw and (frozen := self.frozen())) or frozen.run != draw.run:
            return None
        audit = frozen.audit(self.audit_cards, draw.size, self.limit)
        return audit if audit.rated else None

    def take(self, steps: Iterable[Step], progress: Progress) -> None:
        for study, limit, tolerance in steps:
            is_on_grid = study is self.study.pilot and limit == self.limit
            is_on_grid &= tolerance not in self._ends
            study.run(limit, tolerance, self._over_the_grid(progress) if is_on_grid else progress)

    def chosen(self) -> float:
        """The tolerance with about the most right reuses, of those that are sure to keep the limit.

        The pilot proposes. If the whole log then fails to show it, the next best is taken.
        """
        if not self.is_rated or not (runs := self._runs(self.study.pilot)):
            return self.tolerance
        failed = {run.tolerance for run in self._runs(self.study) if run.chance < SURE}
        sure = [run for run in runs if run.chance >= SURE and run.tolerance not in failed]
        return (_best(sure) if sure else min(runs, key=lambda run: run.wrong)).tolerance

    def shown(self, tolerance: float) -> Comparison | None:
        """The run on the whole log or, while that has not come as far, on the pilot."""
        runs = (study.started(self.limit, tolerance) for study in (self.study, self.study.pilot))
        return max(filter(None, runs), key=lambda comparison: comparison.done, default=None)

    def draw(self, count: int) -> dict[Pair, Rating]:
        """Up to `count` new cards, from the run one step more generous than the best so far."""
        source, runs = self.study.source, self._runs(self.study.pilot)
        random = np.random.default_rng([self.study.settings.seed, _CARDS, len(self.ratings)])
        seen, numbers = set(self.estimates.drawn.tolist()), source.row_numbers
        cards: dict[Pair, Rating] = {}

        def unseen(run: GridRun) -> Iterator[tuple[Pair, Rating]]:
            reuses = run.reuses
            for at in self.estimates.candidates(reuses, random):
                if reuses.cards[at] not in seen:
                    seen.add(reuses.cards[at])
                    asked, served = reuses.asked[at], reuses.served[at]
                    pair = int(numbers[asked]), int(numbers[served])
                    yield pair, Rating(Card.of(source, asked, served), grid_index=reuses.grid_index)

        if not runs:
            return {}
        first = runs.index(_best(runs)) + 1
        if self.estimates.rated < BATCH:
            first = max(first, round(FIRST_INDEX * (len(runs) - 1)))
        for start, offset in zip(range(0, count, BATCH), cycle(AROUND), strict=False):
            aim = max(min(first + offset, len(runs) - 1), 0)
            # Where that run has too few, those above it make up the number, and then those below.
            new = chain.from_iterable(map(unseen, runs[aim:] + runs[:aim][::-1]))
            cards.update(islice(new, min(BATCH, count - start)))
        return cards

    def _over_the_grid(self, progress: Progress) -> Progress:
        runs = len(self.tolerance_grid)
        done = sum(
            bool(self.study.pilot.finished(self.limit, each)) for each in self.tolerance_grid
        )
        doing = f"Trying tolerance {done + 1} of {runs}"
        return lambda share, _: progress(min((done + share) / runs, 1), doing)

    @property
    def _ends(self) -> tuple[float, ...]:
        """What the result takes before any rating."""
        return self.tolerance, *self.tolerance_grid[-1:] * self.is_open

    def _on_the_pilot(self) -> Iterator[Step]:
        """Every other tolerance first, so that there is soon something to choose from."""
        tolerances = *self._ends, *self.tolerance_grid[::-2], *self.tolerance_grid[-2::-2]
        return (Step(self.study.pilot, self.limit, tolerance) for tolerance in tolerances)

    def _on_the_whole(self, with_curve: bool) -> Iterator[Step]:
        study, limit = self.study, self.limit
        if self.is_rated:
            while not study.finished(limit, self.chosen()):
                yield Step(study, limit, self.chosen())
        else:
            yield from (Step(study, limit, tolerance) for tolerance in self._ends)
        is_judged = self.is_rated or study.source.basis != "questions"
        if with_curve and is_judged and not self.is_open:
            yield from (Step(study, other, self.chosen()) for other in LIMITS)

    def _runs(self, study: Study) -> list[GridRun]:
        runs = []
        for tolerance in self.tolerance_grid:
            if comparison := study.finished(self.limit, tolerance):
                if comparison not in self._weighed:
                    reuses = study.reuses(comparison, "budget")
                    wrong = self.estimates.count(reuses)
                    chance = wrong.chance_within(self.limit * reuses.questions)
                    run = GridRun(tolerance, reuses, reuses.reused - wrong.mean, wrong.mean, chance)
                    self._weighed[comparison] = run
                runs.append(self._weighed[comparison])
        return runs

    @cached_property
    def _weighed(self) -> dict[Comparison, GridRun]:
        return {}


def _best(runs: list[GridRun]) -> GridRun:
    """The last few right reuses are the dearest in wrong ones, so they are not worth the risk."""
    if sure := [run for run in runs if run.chance >= SURE]:
        most = max(run.right for run in sure)
        runs = [run for run in sure if run.right >= NEARLY * most]
    return min(runs, key=lambda run: run.wrong)


def warm(settings: Settings, cache: Cache) -> None:
    """What the page runs unasked."""
    settings, _ = whole_log(settings, None)
    study = Study(settings, load_source(settings), cache)
    Plan(study, settings.max_wrong, settings.tolerance).run(with_curve=True)
