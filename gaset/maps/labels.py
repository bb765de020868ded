"""Labels for the map: the data's own topics, or else the words that mark each region."""

from collections import Counter

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.errors import shortened
from gaset_io.source import Source

MOST_LABELS = 14
LONGEST_LABEL = 26
REGIONS = 10
QUESTIONS_A_REGION = 12
STEM = 5  # words that share this many first letters name one region only
MEMBERS_SEARCHED = 300
NEAR = 0.06  # as a share of the map's side


def map_labels(source: Source, positions: Floats) -> list[tuple[str, float, float]]:
    """Text, x and y, for positions in the unit square; the largest topics first."""
    topics = source.topics
    if topics is None or _are_poor_labels(topics):
        topics = _topics_from_words(source.questions, positions)
    labels = []
    for topic, _ in Counter(filter(None, topics)).most_common(MOST_LABELS):
        x, y = _densest(positions[[each == topic for each in topics]])
        labels.append((shortened(" ".join(topic.split()), LONGEST_LABEL), float(x), float(y)))
    return labels


def _are_poor_labels(topics: list[str]) -> bool:
    """One name for everything says nothing, and whole sentences would hide the points."""
    names = set(topics)
    too_long = sum(len(name) > 1.5 * LONGEST_LABEL for name in names)
    return names != {""} and (len(names) == 1 or too_long > len(names) / 2)


def _densest(points: Floats) -> Floats:
    """The middle of the largest clump, since a scattered topic's mean may be empty ground."""
    points = points[:MEMBERS_SEARCHED]
    near = np.linalg.norm(points[:, None] - points, axis=-1) < NEAR
    middle: Floats = points[near[near.sum(axis=1).argmax()]].mean(axis=0)
    return middle


def _topics_from_words(questions: list[str], positions: Floats) -> list[str]:
    from sklearn.cluster import KMeans
    from sklearn.feature_extraction.text import CountVectorizer

    count = min(REGIONS, len(np.unique(positions.round(3), axis=0)) // QUESTIONS_A_REGION)
    vectorizer = CountVectorizer(
        stop_words="english", binary=True, min_df=2, token_pattern=r"\b[^\W\d_]{3,}\b"
    )
    try:
        has_word = vectorizer.fit_transform(questions)
        regions = KMeans(count, n_init=3, random_state=0).fit_predict(positions)
    except ValueError:  # too few questions, or no word that comes twice
        return [""] * len(questions)
    words, overall = vectorizer.get_feature_names_out(), np.ravel(has_word.mean(axis=0))
    names, taken = {}, set()
    for region in np.unique(regions):
        inside = np.ravel(has_word[regions == region].mean(axis=0))
        marked = inside * np.log((inside + 1e-9) / overall)  # common here, and rare elsewhere
        chosen: list[str] = []
        for word in words[np.argsort(-marked)[: (marked > 0).sum()]]:
            if len(chosen) < 2 and word[:STEM] not in taken:
                chosen.append(word)
                taken.add(word[:STEM])
        names[region] = ", ".join(chosen)
    return [names[region] for region in regions]
