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


def logistic_steps(distances: Floats) -> Floats:
    """Soft steps, (7, n), whose weighted sum can bend distance into mismatch."""
    steps: Floats = 1 / (1 + np.exp((STEP_CENTRES[:, None] - distances) / STEP_WIDTH))
    return STEP_HEIGHT * steps


STEPS_AT_ZERO = logistic_steps(np.zeros(1))


class Calibrated(LinearEstimator):
    def prior(self, size: int) -> Floats:
        weights = np.zeros(size)
        weights[0] = 1  # until there is feedback, mismatch is cosine distance
        return weights

    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        keys, distance = library.nearest(question, SHORTLIST)
        answers = library.answers.filled[keys]
        behind_nearest = distance - distance[0]
        votes = np.exp(-behind_nearest / VOTE_TEMPERATURE)
        columns = [
            distance,
            *(logistic_steps(distance) - STEPS_AT_ZERO),
            behind_nearest,
            library.compare(answers, answers) @ votes / votes.sum(),  # the neighbours' dissent
        ]
        if library.shared_space:
            answers = unit(answers)
            fits_this = answers @ unit(question)
            fits_its_own = np.vecdot(answers, unit(library.questions.filled[keys]))
            columns += [
                fits_its_own - fits_this,
                fits_this.max() - fits_this,
                np.sqrt(distance) * (1 - fits_this),
                np.sqrt(distance) * (1 - fits_its_own),
            ]
        return keys, np.array(columns).T
