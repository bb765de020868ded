"""From settings to trade-off curves. The page and both commands come through here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from gaset.rules import BASELINES, FILES, RULES, policies
from gaset.rules.batched import Outcome
from gaset.runs import sweeps
from gaset.runs.cache import Cache
from gaset.runs.loading import SOURCE_FIELDS, load_source
from gaset.runs.race import run_agent
from gaset.settings import Settings
from gaset.settings.parameters import Number
from gaset.studies.tradeoff.curves import Setup, Tradeoff, setups_of
from gaset_core import Stream
from gaset_io.dataset import Dataset
from gaset_io.source import Source

EPOCHS = 10  # as in the paper
EPOCHS_ALLOWED = Number(1, 100)
# The epochs that start unasked, by the most questions that a stream may have for them.
FIRST_LOOK = {400: 3, 2500: 1}
STREAM_BYTES = 256 * 2**20  # long streams are loaded a few epochs at a time

Name = tuple[int, tuple[Setup, ...]]  # of a task: its epoch, and the setups that it runs


def essentials(settings: Settings) -> Settings:
    """Without what the curves do not depend on, so that changing that loses no work."""
    held = (name for rule in RULES.values() for name in rule.settings if name != rule.swept)
    return settings.only({*SOURCE_FIELDS, "feedback", "tolerance", *held} - {"epoch"})


def all_rules(chosen: str) -> list[str]:
    """The chosen one first."""
    return sorted(RULES, key=lambda rule: rule != chosen)


def own_setup(settings: Settings) -> Setup:
    """The user's own setting. It is always run, even if it lies between those of the curve."""
    return Setup(settings.rule, float(getattr(settings, RULES[settings.rule].swept)))


def settings_of(settings: Settings, setup: Setup, epoch: int) -> Settings:
    """The Playground's settings for one run of the sweep."""
    side = "rule" if setup.policy in RULES else "baseline"
    changes: dict[str, Any] = {side: setup.policy, policies()[setup.policy].swept: setup.setting}
    return replace(settings, epoch=epoch, **changes)


def fill(
    tradeoff: Tradeoff,
    settings: Settings,
    upload: Dataset | None,
    rules: Sequence[str],
    epochs: int,
    watch: Callable[[float], None] = lambda share: None,
    cache: Cache | None = None,
) -> Tradeoff:
    """Add the runs that are missing, as they arrive. `watch` may raise to stop the sweep.

    One epoch must have been loaded before, so that there is nothing to download or embed.
    """

    def take(results: dict[Name, list[Outcome]]) -> None:
        for (epoch, setups), outcomes in results.items():
            for setup, outcome in zip(setups, outcomes, strict=True):
                tradeoff.add(setup, epoch, outcome)
        done = [_has_run(tradeoff, (epoch, setups)) for epoch in range(epochs) for setups in parts]
        watch(sum(done) / len(done))

    parts, settings = _parts(own_setup(settings), rules), essentials(settings)
    tasks: dict[Name, partial[list[Outcome]]] = {}
    loaded = 0
    for epoch in range(epochs):
        if missing := [(epoch, each) for each in parts if not _has_run(tradeoff, (epoch, each))]:
            take({})
            source = load_source(replace(settings, epoch=epoch), upload)
            stream = source.stream
            for rule in rules:
                RULES[rule].resolve(settings, stream)  # refuses before work starts
            tasks |= {name: _task(settings, source, name) for name in missing}
            loaded += stream.questions.nbytes + stream.answers.nbytes
        # The first epoch goes alone, so that nothing delays the first picture.
        if epoch in (0, epochs - 1) or loaded > STREAM_BYTES / 2:
            take(sweeps.run(tasks, take, cache, _is_ours))
            tasks, loaded = {}, 0
    return tradeoff


def add_finished(
    tradeoff: Tradeoff,
    settings: Settings,
    upload: Dataset | None,
    rules: Sequence[str],
    cache: Cache,
) -> None:
    """Add the further epochs that the cache has whole, as after a reload."""
    parts, held = _parts(own_setup(settings), rules), essentials(settings)
    for epoch in range(len(tradeoff.epochs(*rules)), EPOCHS):
        source, found = load_source(replace(held, epoch=epoch), upload), {}
        for setups in reversed(parts):
            found[setups] = cache.find(_task(held, source, (epoch, setups)))
            if found[setups] is None:
                return
        for setups, outcomes in found.items():
            for setup, outcome in zip(setups, outcomes, strict=True):
                tradeoff.add(setup, epoch, outcome)


def first_look(questions: int) -> int:
    return next((epochs for most, epochs in FIRST_LOOK.items() if questions <= most), 0)


def warm(settings: Settings, cache: Cache) -> None:
    """What the page runs unasked."""
    epochs = first_look(len(load_source(settings).stream))
    fill(Tradeoff(), settings, None, all_rules(settings.rule), epochs, cache=cache)


def _parts(own: Setup, rules: Sequence[str]) -> list[tuple[Setup, ...]]:
    """An epoch's tasks: each baseline's whole curve, and then each run of a rule."""
    runs = dict.fromkeys([own, *(setup for rule in rules for setup in setups_of(rule))])
    return [*(tuple(setups_of(policy)) for policy in BASELINES), *((setup,) for setup in runs)]


def _task(settings: Settings, source: Source, name: Name) -> partial[list[Outcome]]:
    # A threshold may be copied into another cache, so it keeps the file's own units.
    stream = source.stream_for_caches if name[1][0].policy == "threshold" else source.stream
    return partial(_run, settings, stream, *name)


def _is_ours(name: Name) -> bool:
    """A user's rule is never cached, since its file, or anything that it reads, may change."""
    return name[1][0].policy not in FILES


def _has_run(tradeoff: Tradeoff, name: Name) -> bool:
    epoch, setups = name
    return epoch in tradeoff.runs.get(setups[-1], ())


def _run(
    settings: Settings, stream: Stream, epoch: int, setups: tuple[Setup, ...]
) -> list[Outcome]:
    settings, policy = settings_of(settings, setups[0], epoch), setups[0].policy
    if baseline := BASELINES.get(policy):
        seed, tolerance = settings.coin_seed, settings.tolerance
        return baseline.outcomes(stream, baseline.grid, seed, sweeps.checkpoint, tolerance)
    if settings.cost == 0 and RULES[policy].pays_when_free:  # it would be the slowest run of all
        return [Outcome(len(stream), float(stream.prices.sum()), 0.0, 0, 0)]
    trace = run_agent(settings, stream, sweeps.checkpoint)
    return [Outcome.of(stream, trace.creates, trace.losses, settings.tolerance)]
