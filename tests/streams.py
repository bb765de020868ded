"""Small streams, made on the spot."""

import numpy as np

from gaset_core import Stream


def grouped_stream(length=300, starters=3, seed=0):
    """Loose groups of paraphrases, with one answer a group."""
    rng = np.random.default_rng(seed)
    centres, answers = rng.normal(size=(2, 15, 24))
    groups = rng.integers(15, size=starters + length)
    questions = centres[groups] + 0.7 * rng.normal(size=(len(groups), 24))
    return Stream(questions, answers[groups], starters=starters)
