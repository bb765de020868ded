"""Which entry to reuse: the estimator of mismatch that look-ahead and the error budget share.

An entry learns from the questions that it served. It is found through those that it served well,
and marked down near those that it did not.
"""

import numpy as np

from gaset_core.estimators.base import Prediction
from gaset_core.estimators.calibrated import soft_steps
from gaset_core.estimators.ridge import Ridge
from gaset_core.extensions.chooser.correction import Correction
from gaset_core.extensions.chooser.gaussian_process import GaussianProcess, Posterior
from gaset_core.extensions.chooser.memory import NOBODY, Memory
from gaset_core.extensions.chooser.metric import Metric
from gaset_core.extensions.chooser.neighbours import Neighbours
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.library import Library

WELL_SERVED = 0.1  # a loss up to this share of the usual one shows that the answer was right
RUNNER_UP = 0.15  # the weight of a lesson about an entry that was not chosen
CLEAR_LEAD = 0.1  # an answer that fits the guess this much worse than the best is clearly behind
RIDGE = 0.3
SLACK = 0.1  # of a deviation, added to an estimate before it is corrected

_FEATURES = 17
DISTANCE, SUITED, MISFIT = 0, 1, -1  # the places of the features that the rules read too


class Ranker:
    """Mismatch is distance, plus a ridge regression on what distance alone gets wrong."""

    def __init__(self, library: Library, memory: Memory, metric: Metric) -> None:
        self._library, self._memory, self._metric = library, memory, metric
        self._process = GaussianProcess(library, memory, metric)
        self._ridge = Ridge(np.zeros(_FEATURES), RIDGE)
        self._correction = Correction()
        self._usual_loss = 0.0
        self._losses_seen = 0

    def predict(self, around: Neighbours, alpha: float) -> tuple[Prediction, Posterior]:
        """The candidates, one for each distinct answer, and the guess at the answer wanted."""
        keys, suited = self._candidates(around)
        posterior = self._process.posterior(around)
        features = self._features(around, keys, np.array(suited), posterior)
        estimate, deviation = self._regress(features)
        order = (estimate - alpha * deviation).argsort(kind="stable")  # optimistic about reuse
        estimate, deviation = estimate[order], deviation[order]
        factor = self._correction.factor(max(estimate.item(0), 0) + SLACK * deviation.item(0))
        return Prediction(
            keys[order], factor * estimate, factor * alpha * deviation, features[order]
        ), posterior

    def add(self, key: int) -> None:
        """Take note of a new entry."""
        answer = self._metric.points(np.array([key]))[0]
        self._process.learn(self._library.directions.filled[key], answer)

    def learn_from_answer(self, turn: int, candidates: Prediction, losses: Floats) -> None:
        self._check(candidates, losses.item(0))
        weights = np.full(len(losses), RUNNER_UP**0.5)
        weights[0] = 1
        unexplained = losses - self._metric.loss_unit * candidates.features[:, DISTANCE]
        self._ridge.learn(candidates.features * weights[:, None], unexplained * weights)
        if (row := self._memory.row_of(turn)) is not None:
            self._memory.rated[row] = False  # its entry speaks for it now

    def learn_from_feedback(self, turn: int, candidates: Prediction, loss: float) -> None:
        memory, metric = self._memory, self._metric
        self._check(candidates, loss)
        features = candidates.features[:1]
        self._ridge.learn(features, loss - metric.loss_unit * features[:, DISTANCE])
        self._losses_seen += 1
        self._usual_loss += (abs(loss) - self._usual_loss) / self._losses_seen
        if (row := memory.row_of(turn)) is None:
            return
        answer = metric.points(candidates.keys[:1])[0]
        well_served = loss <= WELL_SERVED * self._usual_loss
        if not well_served:
            surprise = (candidates.estimate.item(0) - loss) / metric.loss_unit
            answer = metric.corrected(memory.answers[row], answer, surprise)
        memory.answers[row], memory.rated[row] = answer, True
        memory.well_served_by[row] = candidates.keys[0] if well_served else NOBODY
        self._process.learn(memory.directions[row], answer)

    def _features(
        self, around: Neighbours, keys: Keys, suited: Floats, posterior: Posterior
    ) -> Floats:
        """A row for each candidate. It is *behind* by how much worse it does than the best one."""
        library, metric = self._library, self._metric
        answers = metric.points(keys)
        off_guess = metric.mismatch(posterior.mean, answers)
        behind_on_guess = _behind(off_guess)
        clearly_behind = 1 - np.exp(behind_on_guess / -CLEAR_LEAD)

        # An answer's misfit is its distance from a question, where the two can be compared.
        if library.shared_space and library.mismatch != "exact":
            misfit = 1 - (unit(answers) if metric.squared else answers).dot(around.direction)
            misfit_beyond_own = misfit - (1 - library.own_fit.filled.take(keys))
            behind_on_fit = _behind(misfit)
        else:
            misfit_beyond_own = behind_on_fit = np.zeros(len(keys))

        columns = [
            around.to_entries[keys],  # DISTANCE
            suited,  # SUITED
            soft_steps(suited).ravel(),  # seven of them
            _behind(suited),
            off_guess,
            behind_on_guess,
            clearly_behind,
            np.minimum(off_guess, 1) ** 2,
            np.array([posterior.variance]).repeat(len(keys)),
            misfit_beyond_own,
            behind_on_fit,  # MISFIT
        ]
        return np.concatenate(columns).reshape(_FEATURES, -1).T

    def _regress(self, features: Floats) -> tuple[Floats, Floats]:
        loss_unit = self._metric.loss_unit
        estimate = loss_unit * features[:, DISTANCE] + features.dot(self._ridge.weights)
        return estimate, loss_unit * self._ridge.deviation(features)

    def _check(self, candidates: Prediction, loss: float) -> None:
        estimate, deviation = self._regress(candidates.features[:1])
        self._correction.learn(max(estimate.item(), 0) + SLACK * deviation.item(), loss)

    def _candidates(self, around: Neighbours) -> tuple[Keys, list[float]]:
        """One key for each answer nearby, and the distance to the nearest question it suited."""
        kinds, any_retired = self._metric.kinds, len(self._library.retired)
        nearby = around.entries.tolist() + self._memory.well_served_by[around.rated].tolist()
        distances = around.to_entries[around.entries].tolist()
        distances += around.to_past[around.rated].tolist()
        keys: dict[int, int] = {}
        suited: dict[int, float] = {}
        for key, distance in zip(nearby, distances, strict=True):
            if key == NOBODY or (any_retired and around.to_entries[key] == np.inf):
                continue
            if (kind := kinds[key]) not in keys:
                keys[kind], suited[kind] = key, distance
            elif distance < suited[kind]:
                suited[kind] = distance
        return np.array(list(keys.values())), list(suited.values())


def _behind(values: Floats) -> Floats:
    least: float = min(values.tolist())  # quicker than NumPy's, on so few
    return values - least
