"""What a new entry would save on the questions still to come."""

import math

import numpy as np

from gaset_core.estimators.base import Prediction
from gaset_core.estimators.calibrated import soft_steps
from gaset_core.foresight.memory import REMEMBERED, Memory
from gaset_core.foresight.space import Space
from gaset_core.foresight.survey import Survey
from gaset_core.geometry import ROUNDING, Floats

GROWTH = 2.6
CEILING = 1.5
PRIOR = (0.7, 0.0, 1.0)
PRIOR_STRENGTH = 0.002
UNSEEN = 32
MOST_SCALE = 3.0
FADE = 0.998
REFIT_EVERY = 8
MODE = 4
WU = 1.5
CURVE = 1.0
GAM = 1.0
NOV = 1.0

KNOTS = np.append(np.linspace(0, 2, 41), 1e4)


def _basis(distances: Floats) -> Floats:
    return np.vstack([distances, soft_steps(distances)])


_AT_KNOTS = _basis(KNOTS)


class Saving:
    def __init__(self, memory: Memory, space: Space) -> None:
        self._memory, self._space = memory, space
        self._nearest = np.zeros(REMEMBERED, np.float32)
        self._entries_then = np.zeros(REMEMBERED, np.intp)
        self._signs = np.zeros((REMEMBERED, 3))
        self._scale = np.zeros(REMEMBERED)
        self._credit = np.zeros(REMEMBERED)
        self._weights = np.array(PRIOR)
        self._gram, self._moment = CURVE * np.eye(8), np.zeros(8)
        self._lessons: list[tuple[Floats, Floats]] = []
        self._curve = KNOTS
        self._u = (0.0, 0.0)
        self._paid = np.zeros(3)
        self._created = self._rated = 0

    def expected(self, around: Survey, upper: float, to_come: float, cost: float) -> float:
        memory, unit = self._memory, self._space.loss_unit
        count, row = len(memory), memory.seen % REMEMBERED
        if memory.seen % REFIT_EVERY == 0 or memory.seen < 64:
            self._refit()
        to_past = around.to_past
        nearest = float(around.to_entries.min())
        local = 0.0
        if count:
            local = float(self._gains(self._nearest[:count], to_past)[1].sum()) / (count + UNSEEN)
            oldest = self._entries_then[row if count == REMEMBERED else 0] - 1
            since = around.to_entries[oldest:].copy()
            since[0] = around.to_entries[: oldest + 1].min()
            then = np.minimum.accumulate(since)[self._entries_then[:count] - (oldest + 1)]
            rows, gains = self._gains(then, to_past)
            self._credit[rows] += gains

        self._paid *= FADE
        new, every, squares = self._paid.tolist()
        feedback = min((self._rated + 1) / (memory.seen - self._created + 2), 1)
        novelty = 1 - feedback * (1 - (new + NOV) / (every + NOV))
        u = max(upper, 0) / unit
        v = u * novelty
        scale = min(v / (float(np.interp(nearest, KNOTS, self._curve)) + ROUNDING), MOST_SCALE)
        signs = (local * scale, v / 1000, v * min(v, 1) / 500)
        self._nearest[row], self._entries_then[row] = nearest, len(around.to_entries)
        self._signs[row], self._scale[row], self._credit[row] = signs, scale, 0
        saving = GROWTH * unit * max(float(self._weights.dot(signs)), 0) * to_come
        self._u = (0.99 * self._u[0] + u * u, 0.99 * self._u[1] + u)
        wu = self._u[0] / (self._u[1] + ROUNDING) + ROUNDING
        wrong = (squares + 1) / (every + 1)
        chance = [
            novelty + (1 - novelty) * min(v / wrong, 1),
            min(v / wrong, 1),
            1,
            novelty,
            min(v / wu, 1),
            min(v / min(wrong, WU * wu), 1),
        ][MODE]
        top = CEILING * cost * chance
        return -top * math.expm1(-saving / top) if top else 0.0

    def add(self, to_past: Floats) -> None:
        nearest = self._nearest[: len(to_past)]
        np.minimum(nearest, to_past, out=nearest)

    def learn_from_answer(self, candidates: Prediction, losses: Floats, new: bool) -> None:
        losses = losses / self._space.loss_unit
        self._lessons.append((candidates.features[:, 0], losses))
        loss = losses.item(0)
        self._paid += (loss * new, loss, loss * loss)
        self._created += 1

    def learn_from_feedback(self, candidates: Prediction, loss: float) -> None:
        self._lessons.append((candidates.features[:1, 0], np.array([loss / self._space.loss_unit])))
        self._rated += 1

    def _gains(self, before: Floats, after: Floats):
        rows = (after < before).nonzero()[0]
        was = np.interp(before[rows], KNOTS, self._curve)
        gain = was - np.interp(after[rows], KNOTS, self._curve)
        return rows, gain * (gain / (was + ROUNDING)) ** GAM

    def _refit(self) -> None:
        if self._lessons:
            distances, losses = map(np.concatenate, zip(*self._lessons, strict=True))
            self._lessons.clear()
            basis = _basis(distances)
            self._gram += basis @ basis.T
            self._moment += basis @ (losses - distances)
            curve = KNOTS + np.linalg.solve(self._gram, self._moment) @ _AT_KNOTS
            self._curve = np.maximum.accumulate(np.maximum(curve, 0))
        count = len(self._memory)
        ages = (self._memory.seen - 1 - np.arange(count)) % REMEMBERED
        signs = self._signs[:count].T
        gram = (signs * ages) @ signs.T + PRIOR_STRENGTH * np.eye(3)
        moment = signs @ (self._credit * self._scale)[:count] + PRIOR_STRENGTH * np.array(PRIOR)
        self._weights = np.linalg.solve(gram, moment)
