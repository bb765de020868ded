"""What the browser is sent. race.js reads it."""

import base64
import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gaset.rules.explanation import CHANCE, Line
from gaset.runs import verdict
from gaset.runs.race import Lane, Race
from gaset.scoring import tolerance
from gaset.scoring.tally import tolerance_on
from gaset.settings import Settings
from gaset.style.story import STORIES, retold
from gaset.web.maps import projection
from gaset.web.maps.labels import map_labels, topics_on
from gaset.web.maps.shading import Shading
from gaset_core.geometry import Floats
from gaset_core.trace import NO_ENTRY
from gaset_io.errors import shortened
from gaset_io.source import Source

LONGEST_TEXT = 600

Pack = Callable[[ArrayLike, str], object]  # from values and their dtype


def _packed(values: ArrayLike, dtype: str = "<f4") -> str:
    """Raw numbers in base64: small, quick to parse, and able to hold NaN, which JSON cannot."""
    return base64.b64encode(np.asarray(values, dtype=dtype).tobytes()).decode()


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
        positions = projection.pca(source.for_map)
    elif positions is None:
        order = source.rows.argsort()  # so that a reshuffle of the same rows finds the same map
        positions = tsne(source.for_map[order])[order.argsort()]
    scaled, extent = projection.in_unit_square(positions), np.ptp(positions, axis=0)
    answers, answer_of = _numbered(source.answers)
    # So that a ball looks round.
    keeps_shape = stream.mismatch == "squared" and np.ptp(scaled, axis=0).all()
    labels = map_labels(source, scaled)
    topics, topic_of = _numbered(topics_on(source, scaled, labels))
    scene = {
        "streamId": hashlib.sha256(stream.questions.tobytes()).hexdigest(),
        "starters": stream.starters,
        "x": _packed(scaled[:, 0]),
        "y": _packed(scaled[:, 1]),
        "aspect": float(extent[0] / extent[1]) if keeps_shape else None,
        "labels": labels,
        "topics": [shortened(topic, LONGEST_TEXT) for topic in topics],
        "topicOf": topic_of,
        "questions": [shortened(question, LONGEST_TEXT) for question in source.questions],
        "answers": [shortened(answer, LONGEST_TEXT) for answer in answers],
        "answerOf": answer_of,
        "prices": _packed(stream.prices),
        "shiftAt": source.shift_at,
        "words": STORIES[source.story],
        "credit": source.credit,
    }
    digest = hashlib.sha256(json.dumps(scene).encode()).hexdigest()
    return Scene(digest, json.dumps(scene | {"id": digest}).encode())


def describe_race(scene: Scene, race: Race, pack: Pack = _packed) -> dict[str, Any]:
    source, settings = race.source, race.settings
    has_limit = any(lane.record.swept == "max_wrong" for lane in race.lanes.values())
    return {
        "id": _id_of(race),
        "sceneId": scene.id,
        "finding": retold(verdict.finding(race), source.story),
        "reason": retold(verdict.reason(race), source.story),
        "needsFile": settings.source == "upload",
        "meaning": retold(tolerance.meaning(source, settings.tolerance), source.story),
        "tolerance": tolerance_on(source.stream, settings.tolerance),
        "cost": race.cost,
        "limit": settings.max_wrong if has_limit else None,
        "usualWorst": _usual_worst(race),
        "lanes": [_describe_lane(race, lane, pack) for lane in race.lanes.values()],
    }


def describe_shading(
    scene: Scene, race: Race, shadings: Sequence[Shading] | None
) -> dict[str, Any]:
    """It is sent apart from the race, since it takes longer to work out."""
    lanes = [
        {
            "counts": np.asarray(counts).tolist(),
            "side": chances.shape[-1],
            "chances": _packed((255 * chances).round(), "u1"),
        }
        for counts, chances in shadings or []
    ]
    # With no shading the message stays the same from race to race, so nothing is drawn twice.
    return {"raceId": _id_of(race) if lanes else None, "sceneId": scene.id, "lanes": lanes}


def _id_of(race: Race) -> str:
    return hashlib.sha256(repr(race.settings).encode()).hexdigest()


def _numbered(texts: Sequence[str]) -> tuple[list[str], list[int]]:
    """The distinct texts, and the place of each text among them."""
    places = {text: place for place, text in enumerate(dict.fromkeys(texts))}
    return list(places), [places[text] for text in texts]


def _describe_lane(race: Race, lane: Lane, pack: Pack) -> dict[str, Any]:
    trace, record = lane.trace, lane.record
    rows = np.where(trace.candidates == NO_ENTRY, NO_ENTRY, trace.entry_rows[trace.candidates])
    arrays = ["estimate", "actual", *["lcb", "ucb"] * record.has_bounds]
    why = record.explain(trace, race.settings.cost * trace.prices, lane.setting)
    empty = Line(CHANCE, "1, since the library is empty", rows[:, 0] == NO_ENTRY)
    return {
        "name": lane.label,
        "shortName": record.name,
        "colour": record.colour._asdict(),
        "dash": record.dash,
        "creates": pack(trace.creates, "u1"),
        "wrong": pack(race.wrong(lane), "u1"),
        "rows": pack(rows, "<i2"),
        "arrays": {name: pack(getattr(trace, name), "<f4") for name in arrays},
        "formulas": _describe_lines([empty, *why.formulas], len(trace), pack),
        "verdicts": _describe_lines(why.verdicts, len(trace), pack),
        "numbers": {
            name: pack(np.broadcast_to(values, len(trace)), "<f4")
            for name, values in why.numbers.items()
        },
    }


def _describe_lines(lines: Sequence[Line], steps: int, pack: Pack) -> dict[str, Any]:
    """The lines, and for each question the place of the first that applies."""
    first = np.argmax([np.broadcast_to(line.when, steps) for line in lines], axis=0)
    return {"lines": [line[:2] for line in lines], "chosen": pack(first, "u1")}


def _usual_worst(race: Race) -> float:
    """The top of the scale in Why. Cosine mismatch has a natural one. A squared one has not."""
    losses = np.concatenate([lane.trace.losses for lane in race.lanes.values()])
    if race.source.stream.mismatch != "squared" or not losses.any():
        return 1.0
    return float(f"{np.quantile(losses[losses > 0], 0.95):.1g}")
