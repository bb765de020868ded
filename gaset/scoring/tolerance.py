"""What "wrong" means on a source, and the evidence by which a person can judge the tolerance."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gaset.scoring import numbers
from gaset_core.geometry import cosine_mismatch
from gaset_io.errors import quoted
from gaset_io.readers.columns.rows import NO_ANSWER_TEXT
from gaset_io.source import Source

MOST_COMPARED = 1000  # distinct answers, each against all the others
# Reuses that differ in a number are "many" from this count, and this share of the right ones.
MANY, MANY_SHARE = 3, 0.02
NEARLY_ALL = 0.9
AROUND = 30  # characters shown on each side of a number
# What a reader calls a vector that came without text.
PLACEHOLDER = re.compile(rf"(?:Row |{re.escape(NO_ANSWER_TEXT)})\d+")


class Pair(NamedTuple):
    """Two texts from the data, with their mismatch."""

    first: str
    second: str
    mismatch: float


class Border(NamedTuple):
    """The pairs of different texts that lie nearest to the tolerance, where there are any."""

    inside: Pair | None
    outside: Pair | None


def meaning(source: Source, tolerance: float) -> str:
    if source.stream.mismatch == "squared":
        return (
            "These points have no text, so a reuse counts as wrong when its mismatch, a squared "
            f"distance from the point reused, is above {tolerance:g}."
        )
    return {
        "answers": "A reuse is wrong when the answer served has a mismatch above "
        f"{tolerance:g} with the answer wanted, where 0 is the same and about 1 is unrelated.",
        "labels": "A reuse is wrong when it serves another label than the question’s own.",
        "questions": "This data has no answers, so nothing can be checked: a reuse only counts "
        f"as wrong when the two questions are more than {tolerance:g} apart.",
    }[source.basis]


def compares_texts(source: Source) -> bool:
    """Whether the mismatch is between texts that a person could read and judge."""
    return source.stream.mismatch == "cosine" and not PLACEHOLDER.fullmatch(source.answers[-1])


def border(source: Source, tolerance: float) -> Border:
    """Of the answers or, in data that has none, of the questions."""
    row_of_text = {text: row for row, text in enumerate(source.answers)}
    rows = np.array(list(row_of_text.values())[:MOST_COMPARED])
    vectors = source.stream.answers[rows]
    firsts, seconds = np.triu_indices(len(rows), 1)
    mismatches = cosine_mismatch(vectors, vectors)[firsts, seconds]

    def nearest(allowed: NDArray[np.bool_]) -> Pair | None:
        if not allowed.any():
            return None
        at = np.where(allowed, np.abs(mismatches - tolerance), np.inf).argmin()
        first, second = (source.answers[rows[each[at]]] for each in (firsts, seconds))
        return Pair(first, second, float(mismatches[at]))

    return Border(nearest(mismatches <= tolerance), nearest(mismatches > tolerance))


def number_warning(source: Source, asked: Iterable[int], served: Iterable[int]) -> str:
    """For the reuses that count as right: the row of each question, and of the entry served.

    An embedder sees little difference between "$28.83" and "$43.26". Empty if few differ so.
    """
    if not compares_texts(source):
        return ""

    texts, numbers_in = source.answers, cache(numbers.numbers_in)
    pairs = [(texts[one], texts[other]) for one, other in zip(asked, served, strict=True)]
    unequal = [(wanted, got) for wanted, got in pairs if wanted != got]
    differing = [
        (pair, found) for pair in unequal if (found := numbers.conflict(*map(numbers_in, pair)))
    ]
    if len(differing) < max(MANY, MANY_SHARE * len(pairs)):
        return ""
    clearest = max(differing, key=lambda each: len(each[1][0].places & each[1][1].places))
    wanted, got = map(_excerpt, *clearest)
    # A tolerance of 0 would count every rewording as wrong, so it suits only filled-in templates.
    filled_in = sum(numbers.template(a) == numbers.template(b) for (a, b), _ in differing)
    remedy = (
        "set the tolerance to 0, so that only the very same counts as right"
        if filled_in >= NEARLY_ALL * len(unequal)
        else "rate such reuses as wrong in the review, on Savings"
    )
    return (
        f"{len(differing):,} of the {len(pairs):,} reuses that count as right differ in a number, "
        f"such as {got} in place of {wanted}. Mismatch barely sees numbers. If they matter, "
        f"{remedy}."
    )


def _excerpt(text: str, number: numbers.Number) -> str:
    """The number, and the whole words that are near it."""
    start, end = number.span
    before, after = text[max(start - AROUND, 0) : start], text[end : end + AROUND]
    if start > AROUND:
        before = "…" + re.sub(r"^\S*\s+", "", before)
    if end + AROUND < len(text):
        after = re.sub(r"\s+\S*$", "", after) + "…"
    return quoted(before + text[start:end] + after)
