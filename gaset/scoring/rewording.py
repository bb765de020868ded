"""Whether a log's answers are worded anew, and the tolerances that might then suit it."""

import numpy as np

from gaset.scoring.tolerance import compares_texts
from gaset_io.recurrence import distances, neighbours
from gaset_io.source import Source

# From letter for letter up to where different answers are as close as rewordings.
BY_MEANING = (0.0, 0.1, 0.14, 0.18, 0.21, 0.24, 0.26, 0.28, 0.3, 0.33, 0.36, 0.4, 0.45, 0.5)
BY_WORDS = (0.0, 0.25, 0.4, 0.5, 0.58, 0.65, 0.7, 0.74, 0.76, 0.78, 0.79, 0.81, 0.83, 0.86)
STRICT_BY_WORDS = 0.4  # lets through about as much as the default does by meaning
NEAR_BY_MEANING, NEAR_BY_WORDS = 0.3, 0.75  # two answers this close may well be one
FEWEST_NEAR = 0.1  # of the questions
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
    if source.faq or source.simulated:
        return False
    rows, nearest = neighbours(source.stream.questions)
    same = np.array(
        [source.answers[a] == source.answers[b] for a, b in zip(rows, nearest, strict=True)]
    )
    limit = NEAR_BY_WORDS if source.tfidf else NEAR_BY_MEANING
    near = ~same & (distances(source.stream.answers, rows, nearest) <= limit)
    return bool(near.mean() > max(same.mean(), FEWEST_NEAR))
