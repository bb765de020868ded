"""Labels for the map: the data's own topics, and phrases for ever smaller regions of it."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gaset.web.maps.phrases import Phrases
from gaset_core.geometry import Floats, Keys
from gaset_io.errors import shortened
from gaset_io.source import Source

MOST_TOPICS = 150
LONGEST_LABEL = 40
MOST_READ = 3000  # questions; more would name the same regions
MEMBERS_SEARCHED = 300
NEAR = 0.06  # as a share of the map's side
FEWEST_IN_A_REGION = 4


class Level(NamedTuple):
    """One zoom level of the map's labels."""

    zoom: float
    radius: float  # as a share of the map's side
    regions: int


LEVELS = Level(1, 0.11, 16), Level(1.9, 0.05, 50), Level(3.8, 0.025, 120)


class Label(NamedTuple):
    """A text at a place on the map."""

    text: str
    x: float
    y: float
    zoom: float  # from which it shows


def map_labels(source: Source, positions: Floats) -> list[Label]:
    """For positions in the unit square; the most important first."""
    topics = _own_topics(source)
    if topics is None:
        return list(_phrases(source.questions, positions, LEVELS))
    labels = []
    for topic, _ in Counter(filter(None, topics)).most_common(MOST_TOPICS):
        members = positions[[each == topic for each in topics]]
        labels.append(_label(topic, members, 1))
    # Synthetic questions, and those whose text is withheld, have no words to be named by.
    has_words = any(topics) and source.stream.mismatch != "squared"
    return labels + list(_phrases(source.questions, positions, LEVELS[1:]) if has_words else [])


def topics_on(source: Source, positions: Floats, labels: list[Label]) -> list[str]:
    """Each row's own topic, or else the nearest of the labels on the whole map."""
    if (topics := _own_topics(source)) is not None:
        return topics
    broad = [label for label in labels if label.zoom == 1]
    if not broad:
        return [""] * len(positions)
    gaps = positions[:, None] - np.array([(label.x, label.y) for label in broad])
    return [broad[nearest].text for nearest in np.linalg.norm(gaps, axis=-1).argmin(axis=1)]


def _own_topics(source: Source) -> list[str] | None:
    """One name for everything says nothing, and whole sentences would hide the points."""
    names = set(source.topics or ["one"])
    too_long = sum(len(name) > LONGEST_LABEL for name in names)
    are_poor = names != {""} and (len(names) == 1 or too_long > len(names) / 2)
    return None if are_poor else source.topics


def _phrases(questions: list[str], positions: Floats, levels: tuple[Level, ...]) -> Iterator[Label]:
    # In an order of their own, so that a reshuffle of the same rows keeps its labels.
    rows = np.lexsort(positions.T)[:: -(-len(questions) // MOST_READ)]
    phrases, places = Phrases([questions[row] for row in rows]), positions[rows]
    for level in levels:
        for members in _regions(places, level):
            if named := phrases.name(members.tolist()):
                text, users = named
                yield _label(text, places[users], level.zoom)


def _regions(places: Floats, level: Level) -> Iterator[Keys]:
    """Discs that share no point, the fullest first. Each lists its most central point first."""
    centres = places[:: -(-len(places) // (4 * MEMBERS_SEARCHED))]
    near = _within(centres, places, level.radius)
    counts, is_free = near.sum(axis=1), np.ones(len(places), dtype=bool)
    for _ in range(level.regions):
        members = np.flatnonzero(near[counts.argmax()] & is_free)
        if len(members) < FEWEST_IN_A_REGION:
            return
        is_free[members] = False
        counts -= near[:, members].sum(axis=1)
        offsets = places[members] - places[members].mean(axis=0)
        yield members[np.linalg.norm(offsets, axis=1).argsort()]


def _label(text: str, points: Floats, zoom: float) -> Label:
    """In the middle of the largest clump, since a scattered topic's mean may be empty ground."""
    points = points[:MEMBERS_SEARCHED]
    near = _within(points, points, NEAR / zoom)
    x, y = points[near[near.sum(axis=1).argmax()]].mean(axis=0).astype(float).round(4).tolist()
    return Label(shortened(" ".join(text.split()), LONGEST_LABEL), x, y, zoom)


def _within(some: Floats, others: Floats, radius: float) -> NDArray[np.bool_]:
    some, others = some.astype(np.float32), others.astype(np.float32)
    across, down = (np.subtract.outer(some[:, axis], others[:, axis]) for axis in (0, 1))
    near: NDArray[np.bool_] = across**2 + down**2 < radius**2
    return near
