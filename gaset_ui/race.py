"""From settings to a finished race. The page and the command line both come through here."""

from dataclasses import dataclass
from functools import cached_property

from gaset_core import DoublyOptimistic, Lookahead, Stream, Threshold, Trace, simulate
from gaset_core.baselines import matching_probability
from gaset_core.estimators import ESTIMATORS
from gaset_core.experiments.hindsight import best_threshold
from gaset_core.policy import Policy
from gaset_core.timetable import fixed_probability_trace, mismatch_by_cosine
from gaset_io.embed import Progress, no_progress
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui.settings import Settings

AGENTS = {"paper": "Doubly-optimistic agent", "lookahead": "Look-ahead agent"}


@dataclass(frozen=True, eq=False)
class Lane:
    """One policy's side of a race."""

    name: str
    rule: str  # "paper", "lookahead", "fixed" or "threshold"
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
        return mismatch_by_cosine(self.source.stream, self.agent.trace.creates)

    @property
    def lanes(self) -> dict[str, Lane]:
        return {"agent": self.agent, "baseline": self.baseline}

    @property
    def learns_from_creation(self) -> bool:
        return self.settings.learn or self.settings.rule == "lookahead"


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
    cost, alpha, seed = settings.cost, settings.alpha, settings.coin_seed
    policy: Policy
    if settings.rule == "lookahead":
        policy = Lookahead(cost, len(stream) if settings.horizon else None, alpha, seed)
    else:
        estimator = estimator_for(settings, stream)
        policy = DoublyOptimistic(
            cost, alpha, estimator, seed, settings.learn, ridge=settings.ridge
        )
    return simulate(
        policy,
        stream,
        feedback=settings.feedback,
        seed=seed,
        on_progress=lambda done: progress(done, "Running the agent"),
    )


def run_race(settings: Settings, source: Source, progress: Progress = no_progress) -> Race:
    stream = source.stream
    trace = run_agent(settings, stream, progress)
    agent = Lane(AGENTS[settings.rule], settings.rule, settings.alpha, trace)
    baseline = _run_baseline(settings, stream, trace.created, progress)
    return Race(settings, source, estimator_for(settings, stream), agent, baseline)


def _run_baseline(settings: Settings, stream: Stream, created: int, progress: Progress) -> Lane:
    def report(done: float) -> None:
        progress(done, "Running the baseline")

    if settings.baseline in ("matched", "fixed"):
        p, seed = settings.p, settings.coin_seed
        if settings.baseline == "matched":
            p = matching_probability(created, stream, seed)
        trace = fixed_probability_trace(stream, p, seed)
        return Lane(f"Chance: fixed p = {p:.3g}", "fixed", p, trace)
    name, limit = "Cosine threshold", settings.threshold
    if settings.baseline == "best":
        name, limit = "Best threshold:", best_threshold(stream, settings.cost, report)
    trace = simulate(Threshold(limit), stream, on_progress=report)
    return Lane(f"{name} {limit:g}", "threshold", limit, trace)
