"""The cosine baselines at many settings in one pass, and the best threshold among them.

These policies learn nothing, so all their settings can share one matrix product.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from gaset_core import checks
from gaset_core.geometry import MISMATCHES, Floats, Keys, unit
from gaset_core.library import REPEAT
from gaset_core.stream import Stream

BLOCK = 128  # questions compared at once, so that memory grows with T and not with T²
# Finest near 0, where low-dimensional streams and some embedders keep all their distances.
THRESHOLDS = tuple(
    sorted(
        {round(step * 10.0**power, 5) for power in (-5, -4, -3) for step in (1, 2, 5)}
        | {step / 100 for step in range(20)}
        | {step / 40 for step in range(41)}
        | {1.1, 1.25, 1.5, 2.0}
    )
)

OnProgress = Callable[[float], None] | None
# From a question's number and each setting's distance to its nearest entry: which ones create.
Rule = Callable[[int, Floats], NDArray[np.bool_]]


@dataclass(frozen=True)
class Outcome:
    """The totals of one run."""

    created: int
    spent: float  # in units of c: the same as `created`, unless the stream has prices
    mismatch: float

    @classmethod
    def of(cls, stream: Stream, creates: NDArray[np.bool_], losses: Floats) -> "Outcome":
        return cls(int(creates.sum()), float(stream.prices[creates].sum()), float(losses.sum()))

    def total(self, cost: float) -> float:
        return cost * self.spent + self.mismatch


_swept: WeakKeyDictionary[Stream, list[Outcome]] = WeakKeyDictionary()


def best_threshold(stream: Stream, cost: float, on_progress: OnProgress = None) -> float:
    """Of THRESHOLDS, the one with the lowest total cost. Only a stream's first call takes time."""
    cost = checks.non_negative("cost", cost)
    if stream not in _swept:
        _swept[stream] = threshold_outcomes(stream, THRESHOLDS, on_progress)
    return THRESHOLDS[int(np.argmin([outcome.total(cost) for outcome in _swept[stream]]))]


def threshold_outcomes(
    stream: Stream, distances: Sequence[float], on_progress: OnProgress = None
) -> list[Outcome]:
    """What `simulate(Threshold(distance), stream)` totals, for each distance."""
    limits = np.maximum(distances, REPEAT)
    return _sweep(stream, len(limits), lambda _, nearest: nearest > limits, on_progress)


def fixed_outcomes(
    stream: Stream, probabilities: Sequence[float], seed: int, on_progress: OnProgress = None
) -> list[Outcome]:
    """What `simulate(FixedProbability(p, seed), stream)` totals, for each p."""
    creates = np.random.default_rng(seed).random((len(stream), 1)) < probabilities
    creates[0] |= stream.starters == 0
    return _sweep(stream, len(probabilities), lambda t, _: creates[t], on_progress)


def _sweep(stream: Stream, settings: int, rule: Rule, on_progress: OnProgress) -> list[Outcome]:
    directions = unit(stream.questions).astype(np.float32)
    rows, starters = len(directions), stream.starters
    held = np.zeros((settings, rows), dtype=bool)  # each setting's library
    held[:, :starters] = True
    losses = np.zeros((settings, rows))

    for start in range(starters, rows, BLOCK):
        end = min(start + BLOCK, rows)
        distances = 1 - directions[start:end] @ directions[:end].T
        nearest, served = _nearest_held(distances, held[:, :start])
        for step, row in enumerate(range(start, end)):
            held[:, row] = creates = rule(row - starters, nearest[:, step])
            later = slice(step + 1, None)
            closer = creates[:, None] & (distances[later, row] < nearest[:, later])
            np.copyto(nearest[:, later], distances[later, row], where=closer)
            np.copyto(served[:, later], row, where=closer)
        losses[:, start:end] = _mismatches(stream, start, served) * ~held[:, start:end]
        if on_progress:
            on_progress((end - starters) / len(stream))

    arrivals = zip(held[:, starters:], losses[:, starters:], strict=True)
    return [Outcome.of(stream, creates, loss) for creates, loss in arrivals]


def _nearest_held(distances: Floats, held: NDArray[np.bool_]) -> tuple[Floats, Keys]:
    """For each setting and question, the distance to the nearest entry and that entry's row."""
    nearest = np.full((len(held), len(distances)), np.inf, dtype=np.float32)
    served = np.zeros(nearest.shape, dtype=np.intp)
    for setting, library in enumerate(map(np.flatnonzero, held)):
        if len(library):
            served[setting] = library[distances.take(library, axis=1).argmin(axis=1)]
            nearest[setting] = distances[np.arange(len(distances)), served[setting]]
    return nearest, served


def _mismatches(stream: Stream, start: int, served: Keys) -> Floats:
    """The loss of serving each of these rows, (settings, n), to the n questions from `start`."""
    compare, answers = MISMATCHES[stream.mismatch], stream.answers
    losses = np.empty(served.shape)
    for step, rows in enumerate(served.T):
        distinct, which = np.unique(rows, return_inverse=True)  # most settings agree
        losses[:, step] = compare(answers[[start + step]], answers[distinct])[0, which]
    return losses
