"""Which answers to write first, for someone who already has the whole log."""

from dataclasses import dataclass

import numpy as np

from gaset_core.geometry import MISMATCHES, Floats, Keys, unit
from gaset_core.stream import Stream

MOST_PAIRS = 5_000_000  # of a candidate and a question; a long stream tries fewer candidates
NUMBERS_AT_ONCE = 4_000_000  # a comparison of answers may need a number a pair and dimension


@dataclass(frozen=True)
class Entry:
    """An answer worth writing early, with the mismatch that it removes."""

    row: int  # of the stream
    serves: int  # the questions that move to it when it is added
    share: float  # of the starting library's mismatch that it removes, after those before it


def first_entries(stream: Stream, count: int = 10) -> list[Entry]:
    """Greedily, the entries that remove most mismatch when each question gets its nearest one.

    With no starting library, the first question's entry stands in for one.
    """
    starters = max(stream.starters, 1)
    asked = np.arange(starters, len(stream.questions))
    if not len(asked):
        return []
    candidates = asked[:: -(-(len(asked) ** 2) // MOST_PAIRS)]
    directions = unit(stream.questions).astype(np.float32)

    def weigh(rows: Keys) -> tuple[Floats, Floats]:
        return directions[rows] @ directions[asked].T, _mismatches(stream, rows, asked)

    similarity, mismatch = weigh(np.arange(starters))
    nearest = similarity.argmax(axis=0), np.arange(len(asked))
    closest, losses = similarity[nearest], mismatch[nearest]
    at_first = losses.sum()

    similarity, mismatch = weigh(candidates)
    entries: list[Entry] = []
    while len(entries) < count:
        takes = similarity > closest
        gains = np.sum(losses - mismatch, axis=1, where=takes)
        best = gains.argmax()
        if gains[best] <= 1e-6 * at_first:
            break
        taken = takes[best]
        entries.append(
            Entry(int(candidates[best]), int(taken.sum()), float(gains[best] / at_first))
        )
        closest[taken], losses[taken] = similarity[best, taken], mismatch[best, taken]
    return entries


def _mismatches(stream: Stream, these: Keys, those: Keys) -> Floats:
    compare, ours = MISMATCHES[stream.mismatch], stream.answers[these]
    numbers = len(those) * (len(ours) if stream.mismatch == "cosine" else ours.size)
    parts = np.array_split(those, min(len(those), 1 + numbers // NUMBERS_AT_ONCE))
    return np.hstack([compare(ours, stream.answers[part]).astype(np.float32) for part in parts])
