"""What a new entry would save on the questions still to come.

The past suggests a figure: what the entry would have saved on the remembered questions. That is 0
for the first question of a topic, so a regression corrects it. Each remembered question is credited
with what it would have saved on those after it, and the credit is regressed on the features that
could be seen when it came.
"""

import math

import numpy as np

from gaset_core.estimators.base import Prediction
from gaset_core.estimators.ridge import penalised
from gaset_core.extensions.chooser.memory import REMEMBERED, Memory
from gaset_core.extensions.chooser.metric import Metric
from gaset_core.extensions.chooser.neighbours import Neighbours
from gaset_core.extensions.chooser.ranking import DISTANCE
from gaset_core.extensions.lookahead.curve import Curve
from gaset_core.extensions.lookahead.novelty import Novelty
from gaset_core.geometry import ROUNDING, Floats

GROWTH = 1.6  # where answers recur, an entry saves this many times what distance suggests
CEILING = 1.5  # in costs: it could be paid for later, so having it now is worth only so much
COMEBACK = 1 / 500  # until it is learned, the share of questions that share a new one's answer
FIRST_SIGHT = 0.2  # the same, as a count among the questions so far
PRIOR = np.array([0.7, 0.0, 1.0])  # the weights of the three features, until there is credit
PRIOR_STRENGTH = 0.001
UNSEEN = 32  # questions added to the count of past ones, so that an early repeat is not overrated
MOST_SCALE = 1.5  # the largest factor by which a question's own bound scales its fitted saving
REFIT_EVERY = 16  # questions; the first few times as many are each followed by a refit


class Saving:
    """Its arrays run parallel to the memory's. They are in the loss units of `Metric`."""

    def __init__(self, memory: Memory, metric: Metric) -> None:
        self._memory, self._metric = memory, metric
        self._curve, self._novelty = Curve(), Novelty()
        self._nearest = np.zeros(REMEMBERED)  # the distance to the library now
        self._newest_key = np.zeros(REMEMBERED, np.intp)  # when the question came
        self._features = np.zeros((REMEMBERED, len(PRIOR)))
        self._scale = np.zeros(REMEMBERED)
        self._credit = np.zeros(REMEMBERED)
        self._weights: Floats = PRIOR
        self._usual_cost = 0.0  # what a later question is likely to be charged

    def forecast(self, around: Neighbours, upper: float, to_come: int, cost: float) -> float:
        """For the question that the memory is about to take in, whose best bound is `upper`."""
        memory, loss_unit = self._memory, self._metric.loss_unit
        if memory.seen % REFIT_EVERY == 0 or memory.seen < 4 * REFIT_EVERY:
            self._refit()
        self._give_credit(around)

        wanting, chance_new = self._novelty.assess(max(upper, 0) / loss_unit)
        nearest = around.to_entries.item(around.entries[0])
        scale = min(wanting / (self._curve.at(nearest) + ROUNDING), MOST_SCALE)
        _, gains = self._curve.gains(self._nearest[: len(memory)], around.to_past)
        past, strangeness = len(memory) + UNSEEN, wanting * min(wanting, 1)
        row = memory.seen % REMEMBERED
        self._features[row] = (
            scale * float(gains.sum()) / past,  # what it would have saved on the past
            FIRST_SIGHT * strangeness / past,  # a topic that is late to appear is likely to be rare
            COMEBACK * strangeness,  # unless all topics are about as common
        )
        self._nearest[row], self._newest_key[row] = nearest, len(around.to_entries) - 1
        self._scale[row], self._credit[row] = scale, 0

        growth = 1 + (GROWTH - 1) * self._novelty.recurrence
        each = growth * loss_unit * max(float(self._weights.dot(self._features[row])), 0)
        self._usual_cost += (cost - self._usual_cost) / min(memory.seen + 1, REMEMBERED)
        ceiling = CEILING * self._usual_cost * chance_new
        return ceiling * -math.expm1(-each * to_come / ceiling) if ceiling else 0.0

    def add(self, direction: Floats, length: float) -> None:
        """Take note of a new entry, whose question has this direction and length."""
        to_past = self._memory.distances(direction, length)
        nearest = self._nearest[: len(to_past)]
        np.minimum(nearest, to_past, out=nearest)

    def learn_from_answer(self, candidates: Prediction, losses: Floats, new: bool) -> None:
        losses = losses / self._metric.loss_unit
        self._curve.learn(candidates.features[:, DISTANCE], losses)
        self._novelty.learn_from_answer(losses.item(0), new)

    def learn_from_feedback(self, candidates: Prediction, loss: float) -> None:
        loss /= self._metric.loss_unit
        self._curve.learn(candidates.features[:1, DISTANCE], np.array([loss]))
        self._novelty.learn_from_feedback(loss)

    def _give_credit(self, around: Neighbours) -> None:
        """To each remembered question, against the library as it stood when that one came.

        So the credit does not depend on what the rule went on to pay for.
        """
        memory = self._memory
        if not memory.seen:
            return
        newest = self._newest_key[: len(memory)]
        first = newest.item(memory.seen % len(memory))  # the oldest question's
        since = around.to_entries[first:].copy()
        since[0] = around.to_entries[: first + 1].min()
        np.minimum.accumulate(since, out=since)
        if since[0] == np.inf:  # all that it held then is retired
            since[since == np.inf] = 1
        rows, gains = self._curve.gains(since[newest - first], around.to_past)
        self._credit[rows] += gains

    def _refit(self) -> None:
        """Ridge regression of credit for each later question, weighted by their number."""
        self._curve.refit()
        count = len(self._memory)
        later = (self._memory.seen - 1 - np.arange(count)) % REMEMBERED
        features, credit = self._features[:count].T, (self._credit * self._scale)[:count]
        gram = penalised((features * later) @ features.T, PRIOR_STRENGTH)
        self._weights = np.linalg.solve(gram, features @ credit + PRIOR_STRENGTH * PRIOR)
