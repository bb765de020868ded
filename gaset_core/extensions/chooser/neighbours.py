"""How far one question is from everything that the rule holds."""

import math
from dataclasses import dataclass

import numpy as np

from gaset_core.estimators.base import SHORTLIST
from gaset_core.extensions.chooser.memory import Memory
from gaset_core.extensions.chooser.metric import MEASURED, Metric
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library, smallest


@dataclass(frozen=True, eq=False)
class Neighbours:
    """One question's distances to the entries and to past questions."""

    direction: Floats  # (d,)
    length: float
    to_entries: Floats  # by key; infinite for a retired entry
    to_past: Floats  # by row of the memory; empty if nothing needs it
    entries: Keys  # the nearest, nearest first
    rated: Keys  # the rows of the nearest past questions that got feedback


def find_neighbours(
    question: Floats, library: Library, memory: Memory, metric: Metric, all_past: bool
) -> Neighbours:
    """One matrix-vector product over the library, and if need be one over the memory."""
    length = math.sqrt(question.dot(question))
    direction = (question / (length or 1)).astype(np.float32)
    if metric.squared and memory.seen < MEASURED:
        metric.measure(length)

    cosines = library.cosines(question)
    to_entries = metric.distances(cosines, library.lengths.filled[:, 0], length)
    if len(library.retired):
        to_entries[library.retired] = np.inf
    entries = smallest(to_entries, min(SHORTLIST, library.in_use))

    rated = memory.rated.nonzero()[0]
    to_past = memory.distances(direction, length) if all_past or len(rated) else np.empty(0)
    rated = rated[smallest(to_past[rated], SHORTLIST)]
    return Neighbours(direction, length, to_entries, to_past, entries, rated)
