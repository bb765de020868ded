"""A guess at the answer that a question wants: a Gaussian process on its nearest neighbours."""

from typing import NamedTuple

import numpy as np

from gaset_core.extensions.chooser.memory import Memory
from gaset_core.extensions.chooser.metric import Metric
from gaset_core.extensions.chooser.neighbours import Neighbours
from gaset_core.geometry import Floats
from gaset_core.library import Library

LENGTH_SCALE = 0.5  # two questions' answers are taken to correlate as exp(−distance / LENGTH_SCALE)
NOISE_VARIANCE = 0.15  # the variance of an answer that no neighbour can explain
ECHO = 0.5  # in a shared space, an answer is taken to repeat this much of its question


class Posterior(NamedTuple):
    """The Gaussian process's posterior over the answer that one question wants."""

    mean: Floats  # of the answer wanted
    variance: float  # as a share of the prior variance
    votes: Floats  # the weight of each neighbour: the entries, and then the rated questions


class GaussianProcess:
    """Neighbours are entries, whose answers are known, and past questions that got feedback."""

    def __init__(self, library: Library, memory: Memory, metric: Metric) -> None:
        self._library, self._memory, self._metric = library, memory, metric
        self._usual: Floats | float = 0.0  # the mean of answer − echo
        self._answers_seen = 0

    def posterior(self, around: Neighbours) -> Posterior:
        library, memory, metric = self._library, self._memory, self._metric
        entries, rated = around.entries, around.rated
        directions = library.directions.filled.take(entries, axis=0)
        lengths, answers = library.lengths.filled.take(entries), metric.points(entries)
        distances = around.to_entries[entries]
        if len(rated):
            directions = np.concatenate([directions, memory.directions.take(rated, axis=0)])
            lengths = np.concatenate([lengths, memory.lengths[rated]])
            answers = np.concatenate([answers, memory.answers.take(rated, axis=0)])
            distances = np.concatenate([distances, around.to_past[rated]])

        apart = metric.distances(directions.dot(directions.T), lengths[:, None], lengths)
        kernel = np.exp(apart / -LENGTH_SCALE)
        kernel.flat[:: len(kernel) + 1] = 1 + NOISE_VARIANCE
        likeness = np.exp(distances / -LENGTH_SCALE)
        weights = np.linalg.solve(kernel, likeness)
        mean = weights.dot(answers) + (1 - sum(weights.tolist())) * self._usual
        if metric.echoes:
            mean += ECHO * (around.direction - weights.dot(directions))
        return Posterior(mean, 1 - float(weights.dot(likeness)), weights)

    def learn(self, direction: Floats, answer: Floats) -> None:
        """Keep the mean answer, which a guess falls back on where no neighbour is near."""
        residue = answer - ECHO * direction if self._metric.echoes else answer
        self._answers_seen += 1
        self._usual += (residue - self._usual) / self._answers_seen
