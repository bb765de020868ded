"""What the browser is sent. race.js reads it."""

import base64
import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gaset import verdict
from gaset.maps import projection
from gaset.maps.labels import map_labels
from gaset.race import Lane, Race
from gaset.rules import Rule
from gaset.rules.explanation import CHANCE, Line
from gaset.settings import Settings
from gaset.story import STORIES, retold
from gaset_core.geometry import Floats
from gaset_core.trace import NO_ENTRY
from gaset_io.errors import shortened
from gaset_io.source import Source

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
    stream, positions = source.stream, source.positions
    if settings.projection == "pca":
        positions = projection.pca(stream.questions)
    elif positions is None:
        order = source.rows.argsort()  # so that a reshuffle of the same rows finds the same map
        positions = tsne(stream.questions[order])[order.argsort()]
    scaled, extent = projection.in_unit_square(positions), np.ptp(positions, axis=0)
    answers = {answer: index for index, answer in enumerate(dict.fromkeys(source.answers))}
    # So that a ball looks round.
    keeps_shape = stream.mismatch == "squared" and np.ptp(scaled, axis=0).all()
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
        "lanes": [_describe_lane(race, lane) for lane in race.lanes.values()],
    }


def _describe_lane(race: Race, lane: Lane) -> dict[str, Any]:
    trace, record = lane.trace, lane.record
    rows = np.where(trace.candidates == NO_ENTRY, NO_ENTRY, trace.entry_rows[trace.candidates])
    arrays = ["creates", "estimate", "actual", *["lcb", "ucb"] * isinstance(record, Rule)]
    why = record.explain(trace, race.settings.cost * trace.prices, lane.setting)
    empty = Line(CHANCE, "1, since the library is empty", rows[:, 0] == NO_ENTRY)
    return {
        "name": lane.name,
        "colour": record.colour._asdict(),
        "dash": record.dash,
        "arrays": {"rows": _packed(rows)}
        | {name: _packed(getattr(trace, name)) for name in arrays},
        "formulas": _describe_lines([empty, *why.formulas], len(trace)),
        "verdicts": _describe_lines(why.verdicts, len(trace)),
        "numbers": {
            name: _packed(np.broadcast_to(values, len(trace)))
            for name, values in why.numbers.items()
        },
    }


def _describe_lines(lines: Sequence[Line], steps: int) -> dict[str, Any]:
    """The lines, and for each question the place of the first that applies."""
    first = np.argmax([np.broadcast_to(line.when, steps) for line in lines], axis=0)
    return {"lines": [line[:2] for line in lines], "chosen": first.tolist()}


def _top_of_colour_scale(race: Race) -> float:
    """Cosine mismatch has a natural top. A squared one takes it from the race."""
    losses = np.concatenate([lane.trace.losses for lane in race.lanes.values()])
    if race.source.stream.mismatch != "squared" or not losses.any():
        return 1.0
    return float(f"{np.quantile(losses[losses > 0], 0.95):.1g}")


def _packed(values: ArrayLike) -> str:
    """Float32 in base64: small, quick to parse, and able to hold NaN, which JSON cannot."""
    return base64.b64encode(np.asarray(values, dtype="<f4").tobytes()).decode()
