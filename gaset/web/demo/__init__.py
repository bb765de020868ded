"""The file for a class: one HTML file with every race of a grid, and the lessons.

Python runs them all beforehand, so the browser only plays.
"""

import json
from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from gaset.rules import BASELINES, RULES
from gaset.runs import cache, sweeps
from gaset.runs.race import Race, race_of, run_agent
from gaset.scoring.tally import Tally
from gaset.settings import PARAMETERS, Settings
from gaset.studies.tradeoff.markup import TEMPLATES
from gaset.style import colours
from gaset.style.story import retold
from gaset.web import assets, player
from gaset.web.demo import about, columns, tour
from gaset.web.lessons import LESSONS, stage
from gaset.web.player.payload import describe_race, scene_of
from gaset.web.report import without_text
from gaset_core import Stream
from gaset_io.errors import InputError
from gaset_io.progress import Progress, no_progress
from gaset_io.source import Source

FORMAT_VERSION = 1
FILE_NAME = "gaset-demo.html"
MOST_QUESTIONS = 5000  # the file grows with them, and the time to make it with their square
# c runs from always paying to hardly ever. An α at or above about 2c is the trap.
GRID = {
    "cost": (0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 2, 5, 10, 100),
    "alpha": (0, 0.1, 0.3, 0.5, 1, 2),
}
HERE = Path(__file__).resolve().parent

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


def sliders(settings: Settings) -> dict[str, list[float]]:
    """The stops of each of the rule's main settings. The run that it opens on is among them."""
    rule = RULES[settings.rule]
    usual = {rule.swept: rule.grid} | GRID
    return {
        name: sorted({*map(float, usual.get(name, ())), getattr(settings, name)})
        for name in rule.main_settings
    }


def render(
    settings: Settings,
    source: Source,
    progress: Progress = no_progress,
    *,
    with_text: bool = True,
    with_lessons: bool = True,
) -> str:
    if len(source.stream) > MOST_QUESTIONS:
        raise InputError(
            f"A file for a class holds at most {MOST_QUESTIONS:,} questions, and this run has "
            f"{len(source.stream):,}. Lower its length."
        )
    shown = source if with_text else without_text(source, settings)
    stops = sliders(settings)
    races = _races(settings, source, stops, _part(progress, 0, 0.65))
    tasks = {number: partial(tour.frames, number) for number in LESSONS if with_lessons}
    frames = _run(tasks, "Running the lessons", _part(progress, 0.65, 0.9), cache.SHARED)

    progress(0.9, "Drawing the map")
    is_plane = settings.source == "synthetic" or settings.map == "pca"
    scene = scene_of(shown, settings if is_plane else replace(settings, map="tsne"))
    progress(0.95, "Packing the file")
    described = [describe_race(scene, race, np.asarray) | _summary(race) for race in races.values()]
    index, planes = columns.pack(described)
    contents = index | {
        "scene": json.loads(scene.encoded),
        "sliders": [
            {"name": name, "stops": values, "start": values.index(getattr(settings, name))}
            for name, values in stops.items()
        ],
        "chance": _chance(settings, source.stream),
        "lessons": [tour.describe(number, each, [*races]) for number, each in frames.items()],
    }
    hues = {side: lane.record.colour for side, lane in races[settings].lanes.items()}
    hues["chance"] = BASELINES["fixed"].colour
    script, usual_css = HERE / "demo.js", player.STANDALONE_CSS
    html = TEMPLATES.get_template("web/demo/demo.html").render(
        format_version=FORMAT_VERSION,
        told=partial(retold, story=source.story),
        colours=partial(colours.variables, colours=colours.THEMED | colours.PAGE | hues),
        sliders={name: PARAMETERS[name] for name in stops},
        settings=settings,
        source=shown,
        rival=races[settings].baseline.record.name,
        finding=described[[*races].index(settings)]["finding"],
        facts=about.facts(settings, shown, len(races), with_text),
        command=about.command(settings, stops),
        lessons={number: LESSONS[number] for number in frames},
        as_html=tour.as_html,
        player=assets.component(player.HTML, script, *player.CSS, usual_css, HERE / "player.css"),
        stage=stage.component(script, usual_css, HERE / "stage.css"),
        contents=columns.deflated([json.dumps(contents).encode()]),
        numbers=columns.deflated(planes),
    )
    progress(1, "Packing the file")
    return html


def _races(
    settings: Settings, source: Source, stops: Mapping[str, list[float]], progress: Progress
) -> dict[Settings, Race]:
    """One for each combination of stops, with the last slider's changing fastest."""
    rule, stream = RULES[settings.rule], source.stream
    rule.resolve(settings, stream)  # an unsuitable estimator is refused before any worker starts
    grid = [
        replace(settings, **dict[str, Any](zip(stops, values, strict=True)))
        for values in product(*stops.values())
    ]
    tasks = {each: partial(run_agent, each, stream, sweeps.checkpoint) for each in grid}
    traces = _run(tasks, f"Running {len(grid)} settings", _part(progress, 0, 0.85))
    races: dict[Settings, Race] = {}
    for each, trace in traces.items():
        progress(0.85 + 0.15 * len(races) / len(grid), "Running the baseline")
        races[each] = race_of(each, source, trace)
    return races


def _run(
    tasks: Mapping[K, partial[T]], doing: str, progress: Progress, kept: cache.Cache | None = None
) -> dict[K, T]:
    return sweeps.run(tasks, lambda done: progress(len(done) / len(tasks), doing), kept)


def _part(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, doing: progress(start + share * (end - start), doing)


def _summary(race: Race) -> dict[str, object]:
    """What the page around the player shows."""
    points = [_point(race.tally(lane)) for lane in race.lanes.values()]
    return {"isTrapped": race.is_trapped, "points": points}


def _chance(settings: Settings, stream: Stream) -> list[tuple[float, float]]:
    fixed = BASELINES["fixed"]
    outcomes = fixed.outcomes(stream, fixed.grid, settings.coin_seed, None, settings.tolerance)
    return [_point(outcome.tally) for outcome in outcomes]


def _point(counts: Tally) -> tuple[float, float]:
    """On the trade-off chart: the shares that were paid for, and wrong."""
    paid, _, wrong = counts.shares
    return paid, wrong
