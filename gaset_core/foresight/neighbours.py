"""Which entry to reuse. Guess the answer from the question's neighbours, then score entries by it.

Neighbours are entries, whose answers are known, and past questions that got feedback. So an entry
learns from the questions that it served: it is found through those that it served well, and is
marked down near those that it did not.
"""

import numpy as np

from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.estimators.calibrated import soft_steps
from gaset_core.estimators.ridge import Ridge
from gaset_core.foresight.memory import NOBODY, Memory
from gaset_core.foresight.space import Space
from gaset_core.foresight.survey import Survey
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library, smallest

REACH = 0.5  # two questions' answers are taken to correlate as exp(−distance / REACH)
DOUBT = 0.15  # the variance of an answer that no neighbour can explain
ECHO = 0.5  # in a shared space, an answer is taken to repeat this much of its question
WELL_SERVED = 0.1  # a loss up to this share of the usual one shows that the answer was right
RUNNER_UP = 0.15  # the weight of a lesson about an entry that was not chosen
PAST = 16
FEATURES = 19
DROP = ()
STRENGTH = 1.0


class Neighbours:
    def __init__(self, library: Library, memory: Memory, space: Space) -> None:
        self._library, self._memory, self._space = library, memory, space
        self._ridge = Ridge(np.zeros(FEATURES), STRENGTH)  # of what distance alone gets wrong
        self._usual_residue: Floats | float = 0.0  # the mean of answer − echo
        self._answers_seen = 0
        self._usual_loss = 0.0
        self._losses_seen = 0

    def predict(self, around: Survey, alpha: float) -> tuple[Prediction, Floats]:
        """The candidates, one for each distinct answer, and the guess at the answer wanted."""
        library, memory, space = self._library, self._memory, self._space
        entries = smallest(around.to_entries, min(SHORTLIST, library.in_use))
        past = memory.rated.nonzero()[0]
        past = past[smallest(around.to_past[past], PAST)]
        keys, closest = self._candidates(around, entries, past)
        guess, doubt = self._guess(around, entries, past)

        answers = space.points(keys)
        distance = around.to_entries[keys]
        phi = np.zeros((FEATURES, len(keys)))
        phi[0] = distance
        phi[1] = closest
        phi[2:9] = soft_steps(phi[1])
        phi[9] = phi[1] - min(closest)
        phi[10] = expected = space.mismatch(guess, answers)
        phi[11] = expected - min(expected.tolist())
        phi[12] = doubt
        if self._echoes:
            misfit = 1 - answers.dot(around.direction)
            own_misfit = 1 - library.own_fit.filled.take(keys)
            root = np.sqrt(phi[1])
            phi[13] = misfit - own_misfit
            phi[14] = misfit - min(misfit.tolist())
            phi[15] = root * misfit
            phi[16] = root * own_misfit
        phi[17] = 1 - np.exp(-phi[11] / 0.1)
        phi[18] = np.minimum(phi[10], 1) ** 2
        if DROP:
            phi[list(DROP)] = 0
        estimate = space.loss_unit * phi[0] + self._ridge.weights.dot(phi)
        margin = alpha * space.loss_unit * self._ridge.deviation(phi.T)
        return Prediction(keys, estimate, margin, phi.T), guess

    def add(self, key: int) -> None:
        """Take note of a new entry."""
        self._note(self._space.points(np.array([key]))[0], self._library.directions.filled[key])

    def learn_from_answer(self, turn: int, candidates: Prediction, losses: Floats) -> None:
        """A paid answer shows how every candidate would have done."""
        weights = np.full(len(losses), RUNNER_UP**0.5)
        weights[0] = 1
        unexplained = losses - self._space.loss_unit * candidates.features[:, 0]
        self._ridge.learn(candidates.features * weights[:, None], unexplained * weights)
        if (row := self._memory.row_of(turn)) is not None:
            self._memory.rated[row] = False  # its entry speaks for it now

    def learn_from_feedback(self, turn: int, candidates: Prediction, loss: float) -> None:
        memory, space = self._memory, self._space
        features = candidates.features[:1]
        self._ridge.learn(features, loss - space.loss_unit * features[:, 0])
        self._losses_seen += 1
        self._usual_loss += (abs(loss) - self._usual_loss) / self._losses_seen
        if (row := memory.row_of(turn)) is None:
            return
        answer = space.points(candidates.keys[:1])[0]
        well_served = loss <= WELL_SERVED * self._usual_loss
        if not well_served:
            surprise = (candidates.estimate.item(0) - loss) / space.loss_unit
            answer = space.corrected(memory.answers[row], answer, surprise)
        memory.answers[row], memory.rated[row] = answer, True
        memory.well_served_by[row] = candidates.keys[0] if well_served else NOBODY
        self._note(answer, memory.directions[row])

    @property
    def _echoes(self) -> bool:
        return self._library.shared_space and self._library.mismatch == "cosine"

    def _note(self, answer: Floats, direction: Floats) -> None:
        residue = answer - ECHO * direction if self._echoes else answer
        self._answers_seen += 1
        self._usual_residue += (residue - self._usual_residue) / self._answers_seen

    def _candidates(self, around: Survey, entries: Keys, past: Keys) -> tuple[Keys, list[float]]:
        """One key for each answer nearby, and the distance to the nearest question it suited."""
        kinds, retired = self._space.kinds, len(self._library.retired)
        keys: dict[int, int] = {}
        closest: dict[int, float] = {}
        suited = entries.tolist() + self._memory.well_served_by[past].tolist()
        distances = around.to_entries[entries].tolist() + around.to_past[past].tolist()
        for key, distance in zip(suited, distances, strict=True):
            if key == NOBODY or (retired and around.to_entries[key] == np.inf):
                continue
            if (kind := kinds[key]) not in keys:
                keys[kind], closest[kind] = key, distance
            elif distance < closest[kind]:
                closest[kind] = distance
        return np.array(list(keys.values())), list(closest.values())

    def _guess(self, around: Survey, entries: Keys, past: Keys) -> tuple[Floats, float]:
        """The mean and variance of the answer wanted, by a Gaussian process on the neighbours."""
        library, memory, space = self._library, self._memory, self._space
        directions = library.directions.filled.take(entries, axis=0)
        lengths, answers = library.lengths.filled.take(entries), space.points(entries)
        distances = around.to_entries[entries]
        if len(past):
            directions = np.concatenate([directions, memory.directions.take(past, axis=0)])
            lengths = np.concatenate([lengths, memory.lengths[past]])
            answers = np.concatenate([answers, memory.answers.take(past, axis=0)])
            distances = np.concatenate([distances, around.to_past[past]])

        apart = space.distances(directions.dot(directions.T), lengths[:, None], lengths)
        kernel = np.exp(apart / -REACH)
        kernel.flat[:: len(kernel) + 1] += DOUBT
        likeness = np.exp(distances / -REACH)
        weights = np.linalg.solve(kernel, likeness)
        guess = weights.dot(answers) + (1 - sum(weights.tolist())) * self._usual_residue
        if self._echoes:
            guess += ECHO * (around.direction - weights.dot(directions))
        return guess, 1 - float(weights.dot(likeness))
