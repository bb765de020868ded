"""From settings to a finished race. The page and the command line both come through here."""

from dataclasses import dataclass
from functools import cached_property

from gaset_core import (
    DoublyOptimistic,
    FixedProbability,
    Threshold,
    Trace,
    simulate,
    synthetic_stream,
)
from gaset_core.baselines import Scripted, matching_probability
from gaset_core.estimators import ESTIMATORS
from gaset_core.policy import Policy
from gaset_io import sample
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress, no_progress
from gaset_io.errors import InputError
from gaset_io.source import Source, from_dataset, from_synthetic
from gaset_ui.settings import Settings

SOURCE_FIELDS = ("source", "seed", "length", "starters", "order", "shape", "dimension", "noise")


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


def load_source(
    settings: Settings, upload: Dataset | None = None, progress: Progress = no_progress
) -> Source:
    if settings.source == "synthetic":
        stream = synthetic_stream(
            settings.shape,
            dimension=settings.dimension,
            length=settings.length,
            noise=settings.noise,
            seed=settings.seed,
            starters=settings.starting_entries,
        )
        return from_synthetic(stream, settings.shape, settings.seed)
    return from_dataset(
        upload if upload and settings.source == "upload" else sample.maternal(),
        length=settings.length,
        starters=settings.starting_entries,
        shuffled=settings.order == "shuffled",
        seed=settings.seed,
        progress=progress,
    )


def run_race(settings: Settings, source: Source, progress: Progress = no_progress) -> Race:
    stream = source.stream
    estimator = settings.estimator
    if estimator == "auto":
        estimator = "quadratic" if stream.mismatch == "squared" else "calibrated"
    try:
        ESTIMATORS[estimator].check_dimension(stream.questions.shape[1])
    except ValueError as error:
        raise InputError(str(error)) from error

    def run(name: str, rule: str, parameter: float, policy: Policy) -> Lane:
        trace = simulate(
            policy, stream, on_progress=lambda done: progress(done, f"Running: {name}")
        )
        return Lane(name, rule, parameter, trace)

    policy = DoublyOptimistic(
        settings.cost,
        settings.alpha,
        estimator,
        settings.seed,
        settings.learn,
        ridge=settings.ridge,
    )
    agent = run("Doubly-optimistic agent", "agent", settings.alpha, policy)
    if settings.baseline == "threshold":
        limit = settings.threshold
        baseline = run(f"Cosine threshold {limit:g}", "threshold", limit, Threshold(limit))
    else:
        p = settings.p
        if settings.baseline == "matched":
            p = matching_probability(agent.trace.created, stream, settings.seed)
        baseline = run(f"Chance: fixed p = {p:.3g}", "fixed", p, FixedProbability(p, settings.seed))
    return Race(settings, source, estimator, agent, baseline)
