"""Maps of a finished run, with the Playground's marks."""

from functools import lru_cache

import numpy as np

from gaset_core import Trace
from gaset_core.geometry import Floats
from gaset_io.source import Source
from gaset_ui.learn.markup import card
from gaset_ui.learn.svg import HEIGHT, SQUARE, STAR, WIDTH, dots, drawing, label, stamps
from gaset_ui.topics import map_labels
from gaset_ui.verdict import amount, counted

SHADES = 5
MARGIN = 10
LABEL_ROOM = (105, 20)  # labels closer than this, across and down, would overlap
KEY = {"starter": "Starting entry", "star": "New answer", "ramp": "Reuse: good fit to bad"}


def marks(places: Floats, trace: Trace, worst: float = 1) -> str:
    """`places` has a row for each row of the stream. `worst` is the darkest shade's mismatch."""
    arrivals = places[trace.starters :]
    shades = np.minimum(trace.losses / worst * SHADES, SHADES - 1).astype(int)
    size = float(np.clip(22 / max(trace.created, 1) ** 0.25, 4.5, 8))  # a crowd needs small stars
    return "".join(
        [
            *(dots(f"shade-{s}", arrivals[~trace.creates & (shades == s)]) for s in range(SHADES)),
            stamps("star", size * STAR, arrivals[trace.creates]),
            stamps("starter", 4 * SQUARE, places[: trace.starters]),
        ]
    )


def sample_map(source: Source, trace: Trace, classes: str = "") -> str:
    places, labels = _laid_out(source)
    alt = (
        f"A map of {len(trace):,} questions, with similar ones close together. Stars mark "
        f"{counted(trace.created, 'new answer')}. The rest reused an entry, with a mismatch of "
        f"{amount(trace.mismatch)} in all."
    )
    picture = drawing(alt, marks(places, trace), labels)
    return card("Every question, with similar ones together", picture, key=KEY, classes=classes)


@lru_cache(maxsize=1)
def _laid_out(source: Source) -> tuple[Floats, str]:
    assert source.positions is not None  # a sample ships its map
    scaled = (source.positions - source.positions.min(axis=0)) / np.ptp(source.positions, axis=0)
    corner, size = np.array([MARGIN, HEIGHT - MARGIN]), [WIDTH - 2 * MARGIN, 2 * MARGIN - HEIGHT]
    written: dict[str, Floats] = {}
    for topic, x, y in map_labels(source, scaled):
        place = np.clip(corner + np.array([x, y]) * size, [48, 14], [WIDTH - 48, HEIGHT])
        if all((abs(place - other) > LABEL_ROOM).any() for other in written.values()):
            written[topic] = place
    labels = "".join(label(topic, x, y, "topic") for topic, (x, y) in written.items())
    return corner + scaled * size, labels
