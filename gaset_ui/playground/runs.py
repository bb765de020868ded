"""The race that the Playground shows, and the two that a step of its first slider would."""

import time
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from streamlit.delta_generator import DeltaGenerator

from gaset.rules import RuleError
from gaset.runs import verdict
from gaset.runs.cache import SHARED
from gaset.runs.prefetch import Prefetcher
from gaset.runs.race import Race, run_race
from gaset.settings import PARAMETERS, Settings
from gaset.settings.presets import OPENING
from gaset.web.maps.shading import Shading, Snapshots, shade, snapshots_for
from gaset_io.embed import Progress
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui.shared import notices, sources, state

QUICK_SECONDS = 2.5  # a slower run is too much work to do on a guess


@dataclass
class TimedRace:
    race: Race
    seconds: float  # that it took
    snapshots: Snapshots | None  # until it is shaded
    shadings: list[Shading] | None = None

    @classmethod
    def of(cls, settings: Settings, source: Source, progress: Progress) -> "TimedRace":
        start = time.thread_time()
        snapshots = snapshots_for(settings, source.stream)
        warmed = SHARED if settings.source == OPENING.source and not snapshots else None
        race = run_race(settings, source, progress, snapshots, warmed)
        return cls(race, time.thread_time() - start, snapshots)

    def shade(self, progress: Progress) -> list[Shading] | None:
        if snapshots := self.snapshots:
            start = time.thread_time()
            with suppress(RuleError):  # it failed at a point of the plane where nobody asked
                self.shadings = shade(self.race, progress, snapshots)
            self.snapshots = None
            self.seconds += time.thread_time() - start
        return self.shadings


def current_run(settings: Settings, slot: DeltaGenerator) -> TimedRace:
    """`slot` is where progress shows. After a failure there is a message, and still a run."""
    source = sources.current_source(settings, slot)

    def run(settings: Settings) -> TimedRace:
        key = (replace(settings, map=Settings.map), source)
        bar = notices.progress_bar(slot, after=1.5)  # a quick run should not make the page jump
        return state.remember(
            "run", key, lambda: _prefetcher().take(key) or TimedRace.of(*key, bar)
        )

    while True:
        try:
            finished = run(settings)
        except RuleError as error:
            notices.show("error", f"{error} Until then, this race goes on without it.")
            sides = (side for side in ("rule", "baseline") if getattr(settings, side) == error.key)
            settings = replace(settings, **{side: getattr(Settings, side) for side in sides})
            if settings.baseline == settings.rule:
                settings = replace(settings, baseline=Settings.baseline)
        except InputError as error:
            if settings.estimator == Settings.estimator:
                raise
            notices.show("warning", f"{error} This run does.")
            settings = replace(settings, estimator=Settings.estimator)
        else:
            slot.empty()
            return finished


def prepare_next_steps(run: TimedRace) -> None:
    """While the visitor looks at this run, work out the one on either side of it."""
    race = run.race
    name = race.rule.swept
    value, stops = getattr(race.settings, name), [*map(float, PARAMETERS[name].stops)]
    steps: list[Any] = [s for s in stops if s > value][:1] + [s for s in stops if s < value][-1:]
    keys = [(replace(race.settings, **{name: step}), race.source) for step in steps]
    work = {key: partial(_whole_run, *key) for key in keys if run.seconds <= QUICK_SECONDS}
    _prefetcher().prepare(work, keep={(race.settings, race.source): run})


def _whole_run(settings: Settings, source: Source, progress: Progress) -> TimedRace:
    run = TimedRace.of(settings, source, progress)
    run.shade(progress)
    verdict.sources_of_the_gap(run.race)  # the race keeps what this needs
    return run


def _prefetcher() -> Prefetcher[tuple[Settings, Source], TimedRace]:
    return state.remember("prefetcher", None, Prefetcher)
