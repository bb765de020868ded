"""A cosine baseline whose creations are known in advance, run in a few array operations.

Fixed-p is one, since its coins ignore the questions. So is "pay when that other run did".
"""

import numpy as np
from numpy.typing import NDArray

from gaset_core.geometry import Floats, unit
from gaset_core.library import REPEAT
from gaset_core.simulate import EXPLAINED
from gaset_core.stream import Stream
from gaset_core.trace import NO_ENTRY, Trace

BLOCK = 256  # questions compared at once, which bounds the memory


def fixed_probability_trace(stream: Stream, probability: float, seed: int) -> Trace:
    """What `simulate(FixedProbability(probability, seed), stream)` returns."""
    chance = np.full(len(stream), probability, dtype=float)
    if stream.starters == 0:
        chance[0] = 1
    coin = np.random.default_rng(seed).random(len(stream))
    creates = coin < chance
    rows, distance = _nearest_entries(stream, creates, EXPLAINED)
    key_of_row = np.cumsum(np.append(np.ones(stream.starters, int), creates)) - 1
    is_entry = rows != NO_ENTRY
    keys = np.where(is_entry, key_of_row[rows], NO_ENTRY)
    actual = np.where(is_entry, stream.losses(rows), np.nan)
    bounds = (distance, distance, distance)
    return Trace(
        stream.starters, creates, chance, coin, keys, *bounds, actual, prices=stream.prices
    )


def mismatch_by_cosine(stream: Stream, creates: NDArray[np.bool_]) -> float:
    """The mismatch of paying at these questions, and otherwise reusing the nearest."""
    rows, _ = _nearest_entries(stream, creates, 1)
    return float(stream.losses(rows)[~creates].sum())


def _nearest_entries(
    stream: Stream, creates: NDArray[np.bool_], count: int
) -> tuple[NDArray[np.intp], Floats]:
    """For each question, the rows of the nearest entries so far and their distances, (T, count)."""
    directions = unit(stream.questions).astype(np.float32)
    entries = np.append(np.arange(stream.starters), stream.starters + np.flatnonzero(creates))
    stored = directions[entries]
    rows = np.full((len(stream), count), NO_ENTRY)
    distance = np.full((len(stream), count), np.nan)
    for start in range(0, len(stream), BLOCK):
        steps = np.arange(start, min(start + BLOCK, len(stream)))
        arrivals = stream.starters + steps
        held = entries[entries < arrivals[-1]]
        table = 1 - directions[arrivals] @ stored[: len(held)].T
        table[held >= arrivals[:, None]] = np.inf
        for rank in range(min(count, len(held))):
            best = table.argmin(axis=1)
            nearest = table[steps - start, best]
            found = np.isfinite(nearest)
            rows[steps[found], rank] = held[best[found]]
            distance[steps[found], rank] = nearest[found]
            table[steps - start, best] = np.inf
    return rows, np.where(distance <= REPEAT, 0, distance)
