"""From settings to a finished race. The page and the command line both come through here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gaset.batched import best_threshold, fixed_probability_trace, mismatch_by_cosine
from gaset.rules import BASELINES, RULES, Rule
from gaset.rules.record import Record
from gaset.settings import Settings
from gaset.studies import trap
from gaset.tally import Tally, tally, wrong_reuses
from gaset_core import Stream, Threshold, Trace, simulate
from gaset_core.baselines import matching_probability
from gaset_io.embed import Progress, no_progress
from gaset_io.source import Source


@dataclass(frozen=True, eq=False)
class Lane:
    """One policy's side of a race."""

    name: str
    record: Record
    setting: float  # its c, p or distance
    trace: Trace


@dataclass(frozen=True, eq=False)
class Race:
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
        return mismatch_by_cosine(self.source.stream, self.agent.trace.creates)

    @property
    def lanes(self) -> dict[str, Lane]:
        return {"agent": self.agent, "baseline": self.baseline}

    @property
    def rule(self) -> Rule:
        return RULES[self.settings.rule]

    @property
    def is_trapped(self) -> bool:
        return trap.is_trapped(self.agent.trace, self.settings.cost)

    @property
    def could_learn_more(self) -> bool:
        """Whether learning from new answers is on offer, and not yet taken."""
        return "learn" in self.rule.settings and not self.settings.learn


def run_agent(settings: Settings, stream: Stream, progress: Progress = no_progress) -> Trace:
    """The chosen rule on a stream. Every page and command that runs it comes through here."""
    return simulate(
        RULES[settings.rule].build(settings, stream),
        stream,
        feedback=settings.feedback,
        seed=settings.coin_seed,
        on_progress=lambda done: progress(done, "Running the agent"),
    )


def run_race(settings: Settings, source: Source, progress: Progress = no_progress) -> Race:
    rule, trace = RULES[settings.rule], run_agent(settings, source.stream, progress)
    agent = Lane(rule.lane_name, rule, getattr(settings, rule.swept), trace)
    baseline = run_baseline(settings, source.stream, trace.created, progress)
    return Race(settings, source, agent, baseline)


def run_baseline(
    settings: Settings, stream: Stream, created: int = 0, progress: Progress = no_progress
) -> Lane:
    """`created` is the number of new answers that the matched baseline is to buy."""

    def report(done: float) -> None:
        progress(done, "Running the baseline")

    if settings.baseline in ("matched", "fixed"):
        p, seed = settings.p, settings.coin_seed
        if settings.baseline == "matched":
            p = matching_probability(created, stream, seed)
        record = BASELINES["fixed"]
        return Lane(f"{record.name} = {p:.3g}", record, p, fixed_probability_trace(stream, p, seed))
    record = BASELINES["threshold"]
    name, limit = record.name, settings.threshold
    if settings.baseline == "best":
        name, limit = "Best threshold:", best_threshold(stream, settings.cost, report)
    trace = simulate(Threshold(limit), stream, on_progress=report)
    return Lane(f"{name} {limit:g}", record, limit, trace)
