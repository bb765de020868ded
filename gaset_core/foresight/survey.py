"""How far one question is from everything that the rule holds."""

import math
from dataclasses import dataclass

import numpy as np

from gaset_core.foresight.memory import Memory
from gaset_core.foresight.space import MEASURED, Space
from gaset_core.geometry import Floats
from gaset_core.library import Library


@dataclass(frozen=True, eq=False)
class Survey:
    direction: Floats  # (d,)
    length: float
    to_entries: Floats  # by key
    to_past: Floats  # by row of the memory


def survey(question: Floats, library: Library, memory: Memory, space: Space) -> Survey:
    """The only step whose work grows with the library: one matrix-vector product."""
    length = math.sqrt(question.dot(question))
    direction = (question / (length or 1)).astype(np.float32)
    if space.squared and memory.seen < MEASURED:
        space.measure(length)
    cosines = library.directions.filled.dot(direction)
    to_entries = space.distances(cosines, library.lengths.filled[:, 0], length)
    if len(library.retired):
        to_entries[library.retired] = np.inf
    to_past = space.distances(memory.cosines(direction), memory.lengths[: len(memory)], length)
    return Survey(direction, length, to_entries, to_past)
