"""From settings to trade-off curves. The page and both commands come through here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from gaset_core import Stream
from gaset_core.experiments.hindsight import Outcome, fixed_outcomes, threshold_outcomes
from gaset_core.experiments.tradeoff import BASELINES, GRIDS, RULES, Setup, Tradeoff, setups_of
from gaset_io.dataset import Dataset
from gaset_ui import sweeps
from gaset_ui.loading import load_source
from gaset_ui.race import estimator_for, run_agent
from gaset_ui.settings import Number, Settings

EPOCHS = 10  # as in the paper
EPOCHS_ALLOWED = Number(1, 100)
STREAM_BYTES = 256 * 2**20  # long streams are loaded a few epochs at a time
NOT_SWEPT = ("rule", "cost", "baseline", "p", "threshold", "map", "epoch")

Name = tuple[int, tuple[Setup, ...]]  # of a task: its epoch, and the setups that it runs


def essentials(settings: Settings) -> Settings:
    """Without what the curves do not depend on, so that changing that loses no work."""
    return replace(settings, **{name: getattr(Settings, name) for name in NOT_SWEPT})


def both_rules(settings: Settings) -> list[str]:
    """The chosen one first."""
    return sorted(RULES, key=lambda rule: rule != settings.rule)


def settings_of(settings: Settings, setup: Setup, epoch: int) -> Settings:
    """The Playground's settings for one run of the sweep."""
    settings = replace(settings, epoch=epoch)
    if setup.policy == "fixed":
        return replace(settings, baseline="fixed", p=setup.setting)
    if setup.policy == "threshold":
        return replace(settings, baseline="threshold", threshold=setup.setting)
    return replace(settings, rule=setup.policy, cost=setup.setting)


def share_done(tradeoff: Tradeoff, rules: Sequence[str], epochs: int) -> float:
    """Each of a rule's runs is a task, and so is a baseline's whole curve."""
    names = [name for epoch in range(epochs) for name in _names(rules, epoch)]
    return sum(_has_run(tradeoff, name) for name in names) / len(names)


def fill(
    tradeoff: Tradeoff,
    settings: Settings,
    upload: Dataset | None,
    rules: Sequence[str],
    epochs: int,
    watch: Callable[[float], None] = lambda share: None,
    cache: sweeps.Cache = sweeps.SHARED,
) -> Tradeoff:
    """Add the runs that are missing, as they arrive. `watch` may raise to stop the sweep.

    One epoch must have been loaded before, so that there is nothing to download or embed.
    """

    def take(results: dict[Name, list[Outcome]]) -> None:
        for (epoch, setups), outcomes in results.items():
            for setup, outcome in zip(setups, outcomes, strict=True):
                tradeoff.add(setup, epoch, outcome)
        watch(share_done(tradeoff, rules, epochs))

    settings = essentials(settings)
    tasks: dict[Name, partial[list[Outcome]]] = {}
    loaded = 0
    for epoch in range(epochs):
        if missing := [name for name in _names(rules, epoch) if not _has_run(tradeoff, name)]:
            take({})
            stream = load_source(replace(settings, epoch=epoch), upload).stream
            for rule in rules:
                estimator_for(replace(settings, rule=rule), stream)  # refuses before work starts
            tasks |= {name: partial(_run, settings, stream, *name) for name in missing}
            loaded += stream.questions.nbytes + stream.answers.nbytes
        # The first epoch goes alone, so that nothing delays the first picture.
        if epoch in (0, epochs - 1) or loaded > STREAM_BYTES / 2:
            take(sweeps.run(tasks, take, cache))
            tasks, loaded = {}, 0
    return tradeoff


def _names(rules: Sequence[str], epoch: int) -> list[Name]:
    whole_curves = [tuple(setups_of(policy)) for policy in BASELINES]
    single_runs = [(setup,) for rule in rules for setup in setups_of(rule)]
    return [(epoch, setups) for setups in (*whole_curves, *single_runs)]


def _has_run(tradeoff: Tradeoff, name: Name) -> bool:
    epoch, setups = name
    return epoch in tradeoff.runs.get(setups[-1], ())


def _run(
    settings: Settings, stream: Stream, epoch: int, setups: tuple[Setup, ...]
) -> list[Outcome]:
    settings, policy = settings_of(settings, setups[0], epoch), setups[0].policy
    if policy == "fixed":
        return fixed_outcomes(stream, GRIDS[policy], settings.coin_seed, sweeps.checkpoint)
    if policy == "threshold":
        return threshold_outcomes(stream, GRIDS[policy], sweeps.checkpoint)
    if settings.cost == 0:  # either rule always creates, which would be the slowest run of all
        return [Outcome(len(stream), float(stream.prices.sum()), 0.0)]
    trace = run_agent(settings, stream, sweeps.checkpoint)
    return [Outcome.of(stream, trace.creates, trace.losses)]
