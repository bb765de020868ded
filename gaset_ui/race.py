"""From settings to a finished race. The page and the command line both come through here."""

from dataclasses import dataclass
from functools import cached_property

from gaset_core import (
    DoublyOptimistic,
    FixedProbability,
    Stream,
    Threshold,
    Trace,
    simulate,
)
from gaset_core.baselines import Scripted, matching_probability
from gaset_core.estimators import ESTIMATORS
from gaset_core.policy import Policy
from gaset_io.embed import Progress, no_progress
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui.settings import Settings


@dataclass(frozen=True, eq=False)
class Lane:
    """One policy's side of a race."""

    name: str
    rule: str  # "agent", "fixed" or "threshold"
    parameter: float  # its α, p or distance
    trace: Trace


@dataclass(frozen=True, eq=False)
class Race:
    settings: Settings
    source: Source
    estimator: str
    agent: Lane
    baseline: Lane

    @cached_property
    def mismatch_by_timing_alone(self) -> float:
        """Had it paid when the agent did, but reused as the baseline does."""
        return simulate(Scripted(self.agent.trace.creates), self.source.stream).mismatch

    @property
    def lanes(self) -> dict[str, Lane]:
        return {"agent": self.agent, "baseline": self.baseline}


def estimator_for(settings: Settings, stream: Stream) -> str:
    if settings.rule == "lookahead":
        return "calibrated"
    if settings.estimator == "auto":
        return "quadratic" if stream.mismatch == "squared" else "calibrated"
    try:
        ESTIMATORS[settings.estimator].check_dimension(stream.questions.shape[1])
    except ValueError as error:
        raise InputError(str(error)) from error
    return settings.estimator


def run_agent(settings: Settings, stream: Stream, progress: Progress = no_progress) -> Trace:
    """The chosen rule on a stream. Every page and command that runs it comes through here."""
    policy = DoublyOptimistic(
        settings.cost,
        settings.alpha,
        estimator_for(settings, stream),
        settings.coin_seed,
        settings.learn,
        ridge=settings.ridge,
    )
    return simulate(policy, stream, on_progress=lambda done: progress(done, "Running the agent"))


def run_race(settings: Settings, source: Source, progress: Progress = no_progress) -> Race:
    stream, seed = source.stream, settings.coin_seed

    def run(name: str, rule: str, parameter: float, policy: Policy) -> Lane:
        trace = simulate(
            policy, stream, on_progress=lambda done: progress(done, "Running the baseline")
        )
        return Lane(name, rule, parameter, trace)

    trace = run_agent(settings, stream, progress)
    agent = Lane("Doubly-optimistic agent", "agent", settings.alpha, trace)
    if settings.baseline == "threshold":
        limit = settings.threshold
        baseline = run(f"Cosine threshold {limit:g}", "threshold", limit, Threshold(limit))
    else:
        p = settings.p
        if settings.baseline == "matched":
            p = matching_probability(trace.created, stream, seed)
        baseline = run(f"Chance: fixed p = {p:.3g}", "fixed", p, FixedProbability(p, seed))
    return Race(settings, source, estimator_for(settings, stream), agent, baseline)
