"""Vectors that lie close together, as those of e5 and ada-002 do, and how to spread them out.

c and the tolerance take unrelated texts to be about 1 apart. Such a model puts them 0.2 to 0.3
apart, since all its vectors share one long component. Taking their mean away removes it.
"""

import numpy as np

from gaset_core.geometry import Floats, unit
from gaset_io.recurrence import spread

# Vectors are narrow if nearly all pairs are closer than this. Under MiniLM, which is wide, the
# questions of an FAQ on one subject reach 0.84, and its answers can be closer still.
NEARLY_ALL, NARROW, NARROW_ALONE = 0.95, 0.7, 0.45
FEWEST, MOST = 5, 500  # distinct vectors that are compared
FEWEST_DIMENSIONS = 8  # fewer numbers are coordinates, or codes
RESCALED = (
    "These vectors all lie close together, so they were rescaled: c, α and the tolerance mean "
    "what they do for any model. A threshold stays in the vectors’ own units."
)


def centre_if_narrow(vectors: Floats, limit: float = NARROW) -> Floats | None:
    """The mean of their directions, or None if they are wide enough as they are."""
    if vectors.shape[1] < FEWEST_DIMENSIONS:
        return None
    some = vectors[spread(len(vectors), 4 * MOST)]
    distinct = list({row.tobytes(): place for place, row in enumerate(some)}.values())
    if len(distinct) < FEWEST:
        return None
    directions = unit(some[distinct].astype(np.float64))
    compared = directions[spread(len(directions), MOST)]
    distances = 1 - (compared @ compared.T)[np.triu_indices(len(compared), 1)]
    centre: Floats = directions.mean(axis=0)
    return centre if np.quantile(distances, NEARLY_ALL) < limit else None


def centred(vectors: Floats, centre: Floats | None) -> Floats:
    return vectors if centre is None else unit(unit(vectors) - centre)


def mean_distance(vectors: Floats) -> float:
    """1 − cosine, on average over all pairs."""
    mean = unit(vectors).mean(axis=0)
    return float(1 - mean @ mean)
