"""GASet's estimator for text: it starts from cosine distance, and learns how far to trust it."""

import numpy as np

from gaset_core.estimators.base import SHORTLIST
from gaset_core.estimators.linear import LinearEstimator
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.library import Library

STEP_CENTRES = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75])
STEP_WIDTH = 0.04
STEP_HEIGHT = 0.5
VOTE_TEMPERATURE = 0.07

_STEP_ODDS = np.exp(STEP_CENTRES / STEP_WIDTH)[:, None]
_STEPS_AT_ZERO = STEP_HEIGHT / (1 + _STEP_ODDS)


def soft_steps(distances: Floats) -> Floats:
    """Logistic steps, (7, n), from 0 at distance 0. Their sum can bend distance into mismatch."""
    steps: Floats = STEP_HEIGHT / (1 + _STEP_ODDS * np.exp(distances / -STEP_WIDTH))
    steps -= _STEPS_AT_ZERO
    return steps


class Calibrated(LinearEstimator):
    """A ridge regression of mismatch on cosine distance and a few other features."""

    label = "Calibrated (for text)"

    def prior(self, size: int) -> Floats:
        weights = np.zeros(size)
        weights[0] = 1  # until there is feedback, mismatch is cosine distance
        return weights

    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        keys, distance = library.nearest(question, SHORTLIST)
        behind_nearest = distance - distance[0]
        votes = np.exp(behind_nearest / -VOTE_TEMPERATURE)
        votes /= sum(votes.tolist())
        answers = library.answer_directions.filled.take(keys, axis=0)
        if library.mismatch == "cosine":  # the same as below, without comparing each pair
            dissent = 1 - answers.dot(votes.dot(answers))
        else:
            dissent = library.between(keys, keys).dot(votes)
        columns = [distance, soft_steps(distance).ravel(), behind_nearest, dissent]

        if library.shared_space:
            fits_this = answers.dot(unit(question))
            fits_its_own = library.own_fit.filled.take(keys)
            root = np.sqrt(distance)
            columns += [
                fits_its_own - fits_this,
                max(fits_this.tolist()) - fits_this,
                root * (1 - fits_this),
                root * (1 - fits_its_own),
            ]
        return keys, np.concatenate(columns).reshape(-1, len(keys)).T
