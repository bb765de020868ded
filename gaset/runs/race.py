"""From settings to a finished race. The page and the command line both come through here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from gaset.rules import BASELINES, RULES, Rule, batched
from gaset.rules.record import Record
from gaset.runs import trap
from gaset.runs.cache import Cache
from gaset.runs.loading import load_source
from gaset.scoring import tolerance
from gaset.scoring.tally import Tally, tally, wrong_reuses
from gaset.settings import PARAMETERS, Settings
from gaset_core import Stream, Threshold, Trace, simulate
from gaset_core.baselines import matching_probability
from gaset_core.policy import Policy
from gaset_io.embed import Progress, no_progress
from gaset_io.source import Source

Watch = Callable[[Policy, float], None]  # called after each question, with the share done

_never_paying: WeakKeyDictionary[Stream, Trace] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Lane:
    """One policy's side of a race."""

    label: str  # the record's name, with a baseline's setting
    record: Record
    setting: float  # its c, p or distance
    trace: Trace


@dataclass(frozen=True, eq=False)
class Race:
    """Two policies' finished runs on the same questions."""

    settings: Settings
    source: Source
    agent: Lane
    baseline: Lane

    def tally(self, lane: Lane) -> Tally:
        return tally(lane.trace, self.source.stream, self.settings.tolerance)

    def wrong(self, lane: Lane) -> NDArray[np.bool_]:
        """For each question, whether this lane served it a wrong answer."""
        return wrong_reuses(lane.trace, self.source.stream, self.settings.tolerance)

    @cached_property
    def mismatch_by_timing_alone(self) -> float:
        """Had it paid when the agent did, but reused as the baseline does."""
        return batched.mismatch_by_cosine(self.source.stream, self.agent.trace.creates)

    @property
    def lanes(self) -> dict[str, Lane]:
        return {"agent": self.agent, "baseline": self.baseline}

    @property
    def rule(self) -> Rule:
        return RULES[self.settings.rule]

    @property
    def cost(self) -> float | None:
        """c, unless the rule has none."""
        return self.settings.cost if "cost" in self.rule.settings else None

    @property
    def never_paying(self) -> Trace:
        stream = self.source.stream
        if stream not in _never_paying:
            _never_paying[stream] = batched.fixed_probability_trace(stream, 0, seed=0)
        return _never_paying[stream]

    def extremes(self, cost: float) -> dict[str, float]:
        """The total cost of the two policies that need no thought."""
        always = cost * float(self.source.stream.prices.sum())
        return {"always paying": always, "never paying": self.never_paying.total(cost)}

    @cached_property
    def number_warning(self) -> str:
        trace = self.agent.trace
        steps = np.flatnonzero(~trace.creates & ~self.wrong(self.agent))
        served = trace.entry_rows[trace.served[steps]]
        return tolerance.number_warning(self.source, trace.starters + steps, served)

    @property
    def is_trapped(self) -> bool:
        return self.cost is not None and trap.is_trapped(self.agent.trace, self.cost)

    @property
    def could_learn_more(self) -> bool:
        """Whether learning from new answers is on offer, and not yet taken."""
        return "learn" in self.rule.settings and not self.settings.learn


def run_agent(
    settings: Settings, stream: Stream, progress: Progress = no_progress, watch: Watch | None = None
) -> Trace:
    """The chosen rule on a stream. Every page and command that runs it comes through here."""
    policy = RULES[settings.rule].build(settings, stream)

    def report(done: float) -> None:
        progress(done, "Running the agent")
        if watch:
            watch(policy, done)

    seed = settings.coin_seed
    return simulate(policy, stream, feedback=settings.feedback, seed=seed, on_progress=report)


def warm(settings: Settings, cache: Cache) -> None:
    """The agent's run at every stop of its first slider."""
    name, stream = RULES[settings.rule].swept, load_source(settings).stream
    for stop in PARAMETERS[name].stops:
        moved: dict[str, Any] = {name: float(stop)}
        task = partial(run_agent, replace(settings, **moved), stream)
        cache.fetch(task, task)


def run_race(
    settings: Settings,
    source: Source,
    progress: Progress = no_progress,
    watch: Watch | None = None,
    warmed: Cache | None = None,
) -> Race:
    task = partial(run_agent, settings, source.stream)
    trace = (warmed.find(task) if warmed else None) or task(progress, watch)
    return race_of(settings, source, trace, progress)


def race_of(
    settings: Settings, source: Source, trace: Trace, progress: Progress = no_progress
) -> Race:
    """The agent's finished run, with the baseline run against it."""
    agent = _lane_of(settings, trace)
    # A threshold may be copied into another cache, so it stays in the file's own units.
    is_threshold = settings.baseline in ("threshold", "best")
    stream = source.stream_for_caches if is_threshold else source.stream
    return Race(settings, source, agent, run_baseline(settings, stream, trace.created, progress))


def run_baseline(
    settings: Settings, stream: Stream, created: int = 0, progress: Progress = no_progress
) -> Lane:
    """`created` is the number of new answers that the matched baseline is to pay for."""

    def report(done: float) -> None:
        progress(done, "Running the baseline")

    if settings.baseline in RULES:
        rival = rival_of(settings)
        return _lane_of(rival, run_agent(rival, stream, lambda done, _: report(done)))
    if settings.baseline in ("matched", "fixed"):
        p, seed = settings.p, settings.coin_seed
        if settings.baseline == "matched":
            p = matching_probability(created, stream, seed)
        record = BASELINES["fixed"]
        trace = batched.fixed_probability_trace(stream, p, seed)
        return Lane(f"{record.name} (p = {p:.3g})", record, p, trace)
    record = BASELINES["threshold"]
    name, limit = record.name, settings.threshold
    if settings.baseline == "best":
        name, limit = "Best threshold", _best_threshold(settings, stream, report)
    trace = simulate(Threshold(limit), stream, on_progress=report)
    return Lane(f"{name} ({limit:g})", record, limit, trace)


def rival_of(settings: Settings) -> Settings:
    """If the baseline is a rule, the settings that make it the agent."""
    return replace(settings, rule=settings.baseline)


def _lane_of(settings: Settings, trace: Trace) -> Lane:
    rule = RULES[settings.rule]
    return Lane(rule.name, rule, getattr(settings, rule.swept), trace)


def keeps_limit(counts: Tally, settings: Settings) -> bool:
    return counts.wrong / counts.questions <= settings.max_wrong


def _best_threshold(settings: Settings, stream: Stream, report: batched.OnProgress) -> float:
    """The cheapest. Against a rule without c, the one most often right within the same limit."""
    if "cost" in RULES[settings.rule].settings:
        return batched.best_threshold(stream, settings.cost, report)
    outcomes = batched.threshold_outcomes(stream, batched.THRESHOLDS, report, settings.tolerance)
    ranks = [
        (not keeps_limit(each.tally, settings) and each.wrong, -each.right, each.wrong)
        for each in outcomes
    ]
    return batched.THRESHOLDS[ranks.index(min(ranks))]
