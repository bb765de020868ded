"""Simulated visitors, who ask about an FAQ's entries in their own words.

It needs only the entries' vectors, so it works with any embedder, and with no text.
"""

import numpy as np

from gaset_core.geometry import Floats, Keys, unit

# How much of what sets a question apart from the FAQ's mean a visitor's wording loses, on average.
WORDINGS = {"close": 0.5, "typical": 0.65, "loose": 0.8}
CONCENTRATION = 3.0  # of that share's beta distribution: about that of Banking77's real questions
SHAPED = 0.7  # of the noise is spread as the FAQ is; the rest goes in any direction
MARK = " (simulated wording)"
_VISITORS = 101  # keeps these draws apart from the others of the same seed


def visit(entries: Floats, count: int, wording: str, seed: int) -> tuple[Keys, Floats]:
    """For each visitor, the entry that they ask about, and the unit vector of their wording.

    Popularity follows Zipf's law: the k-th most popular entry is asked in proportion to 1 / k.
    """
    random = np.random.default_rng([seed, _VISITORS])
    popularity = 1 / (1 + random.permutation(len(entries)))
    asked = random.choice(len(entries), count, p=popularity / popularity.sum())

    directions = unit(entries.astype(np.float32))
    mean = directions.mean(axis=0)
    offsets = directions - mean
    shaped = random.standard_normal((count, len(entries)), np.float32) @ offsets
    anywhere = random.standard_normal(shaped.shape, np.float32)
    noise = unit(SHAPED**0.5 * unit(shaped) + (1 - SHAPED) ** 0.5 * unit(anywhere))

    usual = WORDINGS[wording]
    lost = random.beta(CONCENTRATION * usual, CONCENTRATION * (1 - usual), (count, 1))
    own = offsets[asked]
    length = np.linalg.norm(own, axis=1, keepdims=True)
    worded = mean + np.sqrt(1 - lost) * own + np.sqrt(lost) * length * noise
    return asked, unit(worded).astype(np.float32)
