"""Whether a log's answers are worded anew, and the tolerances that might then suit it."""

import numpy as np

from gaset.scoring.tolerance import compares_texts
from gaset_core.geometry import Floats, Keys, unit
from gaset_io.source import Source

# From letter for letter up to where different answers are as close as rewordings.
BY_MEANING = (0.0, 0.1, 0.14, 0.18, 0.21, 0.24, 0.26, 0.28, 0.3, 0.33, 0.36, 0.4, 0.45, 0.5)
BY_WORDS = (0.0, 0.25, 0.4, 0.5, 0.58, 0.65, 0.7, 0.74, 0.76, 0.78, 0.79, 0.81, 0.83, 0.86)
STRICT_BY_WORDS = 0.4  # lets through about as much as the default does by meaning
NEAR_BY_MEANING, NEAR_BY_WORDS = 0.3, 0.75  # two answers this close may well be one
FEWEST_NEAR = 0.1  # of the questions
ASKED, AMONG = 500, 4000  # rows, spread over the log
NOTICE = (
    "Many “wrong” answers may be mere rewordings, since this log words each answer anew. A short "
    "review settles it."
)


def tolerances(source: Source) -> tuple[float, ...]:
    return BY_WORDS if source.tfidf else BY_MEANING


def grid_index(source: Source, tolerance: float) -> int:
    """The place of the nearest of those tolerances, which says how generous a run is."""
    return int(np.abs(np.array(tolerances(source)) - tolerance).argmin())


def is_reworded(source: Source) -> bool:
    """Whether like questions get answers that are close more often than the very same one."""
    if source.basis != "answers" or not (compares_texts(source) and source.has_text):
        return False
    rows, nearest = neighbours(source)
    same = np.array(
        [source.answers[a] == source.answers[b] for a, b in zip(rows, nearest, strict=True)]
    )
    limit = NEAR_BY_WORDS if source.tfidf else NEAR_BY_MEANING
    near = ~same & (distances(source.stream.answers, rows, nearest) <= limit)
    return bool(near.mean() > max(same.mean(), FEWEST_NEAR))


def neighbours(source: Source) -> tuple[Keys, Keys]:
    """Some rows, and for each the other row whose question is nearest."""
    among = spread(len(source.questions), AMONG)
    places = spread(len(among), ASKED)
    directions = unit(source.stream.questions[among])
    cosines = directions[places] @ directions.T
    cosines[np.arange(len(places)), places] = -np.inf
    return among[places], among[cosines.argmax(axis=1)]


def spread(count: int, most: int) -> Keys:
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def distances(vectors: Floats, firsts: Keys, seconds: Keys) -> Floats:
    cosines: Floats = np.vecdot(unit(vectors[firsts]), unit(vectors[seconds]))
    return 1 - cosines
