"""Maps of a finished run. The page draws them with the Playground's canvas."""

import json
from functools import lru_cache
from typing import Any

from gaset.formatting import amount, counted
from gaset.lessons.pictures.markup import card, tag
from gaset.maps.labels import map_labels
from gaset.maps.plot import plot_of_run
from gaset.maps.projection import in_unit_square
from gaset_core import Trace
from gaset_core.geometry import Floats
from gaset_io.source import Source

KEY = {"starter": "Starting entry", "star": "New answer", "ramp": "Reuse: good fit to bad"}


def canvas(alt: str, plot: dict[str, Any]) -> str:
    data = json.dumps(plot, separators=(",", ":"))
    return tag("div", "map", tag("canvas", role="img", aria_label=alt, data_plot=data))


def sample_map(source: Source, trace: Trace, classes: str = "") -> str:
    positions, labels = _laid_out(source)
    alt = (
        f"A map of {len(trace):,} questions, with similar ones close together. Stars mark "
        f"{counted(trace.created, 'new answer')}. The rest reused an entry, with a mismatch of "
        f"{amount(trace.mismatch)} in all."
    )
    picture = canvas(alt, plot_of_run(positions, trace, labels=labels))
    return card("Every question, with similar ones together", picture, key=KEY, classes=classes)


@lru_cache(maxsize=1)
def _laid_out(source: Source) -> tuple[Floats, list[tuple[str, float, float]]]:
    assert source.positions is not None  # a sample ships its map
    positions = in_unit_square(source.positions)
    return positions, map_labels(source, positions)
