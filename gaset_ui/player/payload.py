"""What the browser is sent. race.js reads it."""

import base64
import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gaset_core.geometry import Floats
from gaset_core.trace import NO_ENTRY
from gaset_io.errors import shortened
from gaset_io.source import Source
from gaset_ui import projection, verdict
from gaset_ui.race import Lane, Race
from gaset_ui.settings import Settings
from gaset_ui.story import STORIES, retold
from gaset_ui.topics import map_labels

LONGEST_TEXT = 600


@dataclass(frozen=True)
class Scene:
    """The questions and their places: the part that does not depend on the policies."""

    id: str
    encoded: bytes  # JSON


def scene_of(
    source: Source, settings: Settings, tsne: Callable[[Floats], Floats] = projection.tsne
) -> Scene:
    """A page passes its own `tsne`, which keeps its results."""
    if settings.projection == "pca":
        return describe_scene(source, projection.pca(source.stream.questions))
    if source.positions is not None:
        return describe_scene(source, source.positions)
    order = source.rows.argsort()  # so that a reshuffle of the same rows finds the same map
    return describe_scene(source, tsne(source.stream.questions[order])[order.argsort()])


def describe_scene(source: Source, positions: Floats) -> Scene:
    stream = source.stream
    extent = np.ptp(positions, axis=0)
    spread = extent > 1e-9 * np.abs(positions).max()
    scaled = np.where(
        spread, (positions - positions.min(axis=0)) / np.where(spread, extent, 1), 0.5
    )
    answers = {answer: index for index, answer in enumerate(dict.fromkeys(source.answers))}
    keeps_shape = stream.mismatch == "squared" and spread.all()  # so that a ball looks round
    scene = {
        "streamId": hashlib.sha256(stream.questions.tobytes()).hexdigest(),
        "starters": stream.starters,
        "x": _packed(scaled[:, 0]),
        "y": _packed(scaled[:, 1]),
        "aspect": float(extent[0] / extent[1]) if keeps_shape else None,
        "labels": map_labels(source, scaled),
        "questions": [shortened(question, LONGEST_TEXT) for question in source.questions],
        "answers": [shortened(answer, LONGEST_TEXT) for answer in answers],
        "answerOf": [answers[answer] for answer in source.answers],
        "prices": _packed(stream.prices),
        "words": STORIES[source.story],
        "credit": source.credit,
    }
    digest = hashlib.sha256(json.dumps(scene).encode()).hexdigest()
    return Scene(digest, json.dumps(scene | {"id": digest}).encode())


def describe_race(scene: Scene, race: Race) -> dict[str, Any]:
    return {
        "sceneId": scene.id,
        "finding": retold(verdict.finding(race), race.source.story),
        "reason": retold(verdict.reason(race), race.source.story),
        "needsFile": race.settings.source == "upload",
        "cost": race.settings.cost,
        "worst": _top_of_colour_scale(race),
        "lanes": [_describe_lane(lane) for lane in race.lanes.values()],
    }


def _describe_lane(lane: Lane) -> dict[str, Any]:
    trace = lane.trace
    rows = np.where(trace.candidates == NO_ENTRY, NO_ENTRY, trace.entry_rows[trace.candidates])
    numbers = ["creates", "probability", "coin", "estimate", "actual"]
    if lane.rule in ("paper", "lookahead"):
        numbers += ["lcb", "ucb", "saving"]
    return {
        "name": lane.name,
        "rule": lane.rule,
        "parameter": lane.parameter,
        "arrays": {"rows": _packed(rows)}
        | {name: _packed(getattr(trace, name)) for name in numbers},
    }


def _top_of_colour_scale(race: Race) -> float:
    """Cosine mismatch has a natural top. A squared one takes it from the race."""
    losses = np.concatenate([lane.trace.losses for lane in race.lanes.values()])
    if race.source.stream.mismatch != "squared" or not losses.any():
        return 1.0
    return float(f"{np.quantile(losses[losses > 0], 0.95):.1g}")


def _packed(values: ArrayLike) -> str:
    """Float32 in base64: small, quick to parse, and able to hold NaN, which JSON cannot."""
    return base64.b64encode(np.asarray(values, dtype="<f4").tobytes()).decode()
