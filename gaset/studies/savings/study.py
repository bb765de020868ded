"""Three policies on one log, at each limit and tolerance that has been asked for."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property

from gaset.rules.batched import THRESHOLDS, threshold_outcomes
from gaset.runs.cache import Cache
from gaset.scoring import rewording
from gaset.scoring.tally import tolerance_on
from gaset.settings import Settings
from gaset.studies.review.audit import Frozen
from gaset.studies.review.estimates import Reuses
from gaset.studies.review.features import Features
from gaset.studies.savings.log import opening_of
from gaset.studies.savings.runs import STEP, Run, exact_repeats
from gaset.style.formatting import exactly
from gaset_core import ErrorBudget, Threshold
from gaset_io.progress import Progress, no_progress
from gaset_io.source import Source

SHORT_LOG = 10_000  # up to here, the other limits are run unasked
PILOT = 4000  # the questions on which the review tries every tolerance
EARLY_SHARE, EARLY_MOST = 0.2, 2000  # the part of the log on which the threshold is chosen
DISTANCES = tuple(each for each in THRESHOLDS if each <= 1)  # LiteLLM takes no others


@dataclass(frozen=True, eq=False)
class Comparison:
    """The three policies' runs at one limit and tolerance."""

    study: "Study"
    limit: float
    tolerance: float
    distance: float  # the threshold's
    runs: dict[str, Run]  # "budget", "threshold" and "exact"

    @property
    def done(self) -> int:
        return min(run.done for run in self.runs.values())

    @property
    def is_finished(self) -> bool:
        return all(run.is_finished for run in self.runs.values())


class Study:
    """Three policies' runs on one log. `cache` keeps them on disk, so an upload has none."""

    def __init__(self, settings: Settings, source: Source, cache: Cache | None = None) -> None:
        self.settings, self.source, self._cache = settings, source, cache
        self.whole = self  # for a pilot, the study of all the questions
        self.answered = 0  # questions, in all runs: it tells a page when to draw again
        self.early = min(max(round(EARLY_SHARE * len(source.stream)), 1), EARLY_MOST)
        self._comparisons: dict[tuple[float, float], Comparison] = {}
        self._baselines: dict[Hashable, Run] = {}  # many comparisons share one
        self._reuses: dict[tuple[Run, int | None], Reuses] = {}
        self._frozen: dict[Run, Frozen] = {}

    @property
    def is_short(self) -> bool:
        return len(self.source.stream) <= SHORT_LOG

    @cached_property
    def pilot(self) -> "Study":
        """The log's first questions, or the study itself if there are not many more."""
        if len(self.source.stream) <= 1.25 * PILOT:
            return self
        pilot = Study(self.settings, opening_of(self.source, PILOT), self._cache)
        pilot.whole = self
        return pilot

    @cached_property
    def is_reworded(self) -> bool:
        return rewording.is_reworded(self.source)

    @cached_property
    def features(self) -> Features:
        return Features(self.source) if self.whole is self else self.whole.features

    def reuses(self, comparison: Comparison, policy: str) -> Reuses:
        run, done = comparison.runs[policy], comparison.done
        grid_index = (
            None if policy == "exact" else rewording.grid_index(self.source, comparison.tolerance)
        )
        if (known := self._reuses.get((run, grid_index))) is None or known.questions != done:
            known = Reuses(self.features, run.asked[:done], run.served[:done], grid_index)
            if comparison.is_finished:
                self._reuses[run, grid_index] = known
        return known

    def frozen(self, comparison: Comparison) -> Frozen:
        if (run := comparison.runs["budget"]) not in self._frozen:
            self._frozen[run] = Frozen(self.source, run.asked, run.served)
        return self._frozen[run]

    def started(self, limit: float, tolerance: float) -> Comparison | None:
        comparison = self._comparisons.get((limit, tolerance))
        return comparison if comparison and comparison.done else None

    def finished(self, limit: float, tolerance: float) -> Comparison | None:
        comparison = self.started(limit, tolerance)
        return comparison if comparison and comparison.is_finished else None

    def curve(self, tolerance: float) -> list[Comparison]:
        """Those that are finished at this tolerance, by their limits."""
        every = sorted(self._comparisons.copy().items())
        return [each for _, each in every if each.tolerance == tolerance and each.is_finished]

    def run(self, limit: float, tolerance: float, progress: Progress = no_progress) -> Comparison:
        """`progress` may raise to stop it. The next call carries on from there."""
        if (limit, tolerance) not in self._comparisons:
            # An unfinished run holds a whole library, so only the newest are kept.
            self._comparisons = {k: c for k, c in self._comparisons.items() if c.is_finished}
            self._baselines = {k: run for k, run in self._baselines.items() if run.is_finished}
            found = self._from_cache(limit, tolerance)
            self._comparisons[limit, tolerance] = found or self._start(limit, tolerance)
        comparison, length = self._comparisons[limit, tolerance], len(self.source.stream)
        while not comparison.is_finished:
            until = min(comparison.done + STEP, length)
            for run in comparison.runs.values():
                run.advance(until)
            self.whole.answered += STEP
            if self._cache and comparison.is_finished:
                records = {policy: run.record for policy, run in comparison.runs.items()}
                self._cache.keep(self._key(limit, tolerance), (comparison.distance, records))
            progress(until / length, f"At {exactly(limit)} wrong: question {until:,} of {length:,}")
        return comparison

    def _key(self, limit: float, tolerance: float) -> Hashable:
        return "savings", self.source, self.settings.coin_seed, float(limit), float(tolerance)

    def _from_cache(self, limit: float, tolerance: float) -> Comparison | None:
        if not (found := self._cache and self._cache.find(self._key(limit, tolerance))):
            return None
        distance, records = found
        runs = {policy: Run.restored(self.source.stream, *each) for policy, each in records.items()}
        return Comparison(self, limit, tolerance, distance, runs)

    def _start(self, limit: float, tolerance: float) -> Comparison:
        source, stream = self.source, self.source.stream
        distance, its_own = self._distance(limit, tolerance), source.stream_for_caches
        budget = ErrorBudget(limit, tolerance_on(stream, tolerance), self.settings.coin_seed)
        runs = {
            "budget": Run.of(budget, stream),
            "threshold": self._baseline(distance, lambda: Run.of(Threshold(distance), its_own)),
            "exact": self._baseline("exact", lambda: Run(stream, exact_repeats(source))),
        }
        return Comparison(self, limit, tolerance, distance, runs)

    def _baseline(self, key: Hashable, start: Callable[[], Run]) -> Run:
        if key not in self._baselines:
            self._baselines[key] = start()
        return self._baselines[key]

    def _distance(self, limit: float, tolerance: float) -> float:
        """The one that reused most rightly on the early part, within the limit."""
        if self.source.basis == "questions":
            return min(self.source.own_tolerance(tolerance), DISTANCES[-1])
        early = opening_of(self.source, self.early).stream_for_caches
        outcomes = threshold_outcomes(early, DISTANCES, tolerance=tolerance_on(early, tolerance))
        within = [
            (outcome.right, -distance)
            for distance, outcome in zip(DISTANCES, outcomes, strict=True)
            if outcome.wrong <= limit * self.early
        ]
        return abs(max(within, default=(0, 0.0))[1])
