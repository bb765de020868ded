"""The audit: a person checks reuses that are drawn at random from one finished run.

The review's verdicts choose a run, so they cannot vouch for it. These choose nothing.
"""

import hashlib
import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gaset.studies.review.ratings import WRONG, Card, Pair, Rating, Ratings, merged
from gaset_core.extensions.budget.rule import WrongShare
from gaset_core.geometry import Keys
from gaset_io.source import Source

USUAL_SIZE = 60
CONFIDENCE = 0.9


def exact_interval(wrong: int, drawn: int, population: int) -> tuple[int, int]:
    """The fewest and most wrong in a population, from a sample drawn without replacement.

    It inverts the two one-sided hypergeometric tests, as Clopper and Pearson (Biometrika 26, 1934)
    did the binomial's. So it holds the truth in at least 90% of draws, whatever the truth is.
    """
    from scipy.stats import hypergeom  # slow to import, and most visits have no audit

    tail = (1 - CONFIDENCE) / 2
    counts = range(wrong, population - (drawn - wrong) + 1)
    low = bisect_left(
        counts, True, key=lambda n: hypergeom.sf(wrong - 1, population, n, drawn) > tail
    )
    high = bisect_left(
        counts, True, key=lambda n: hypergeom.cdf(wrong, population, n, drawn) <= tail
    )
    return counts[low], counts[high - 1]


class Draw(NamedTuple):
    """Which run an audit is of, and how many cards it has. Each of its cards says so."""

    run: str
    size: int

    def __str__(self) -> str:
        return f"{self.size} of {self.run}"

    @classmethod
    def parse(cls, text: str) -> "Draw | None":
        found = re.fullmatch(r"(\d{1,7}) of (r[0-9a-f]{12})", text.lower())
        return cls(found[2], int(found[1])) if found else None

    @classmethod
    def of(cls, cards: Ratings) -> "Draw | None":
        """The largest, since more cards extend an audit, and a deleted card still counts."""
        draws = filter(None, map(cls.parse, {each.audit for each in cards.values()}))
        return max(draws, key=lambda draw: (draw.size, draw.run), default=None)


class Frozen:
    """A finished run's reuses, in an order that is random, and that the run itself fixes.

    So nobody can draw again until the cards look good.
    """

    def __init__(self, source: Source, asked: Keys, served: Keys) -> None:
        self._source, self.questions = source, len(asked)
        self._rows = np.column_stack([asked, served])[asked != served]
        numbers = source.row_numbers[self._rows].astype("<i8")
        digest = hashlib.sha256(f"{self.questions} ".encode() + numbers.tobytes()).digest()
        self.run, self.reuses = f"r{digest.hex()[:12]}", len(numbers)
        self._order = np.random.default_rng(list(digest)).permutation(self.reuses)

    def cards(self, size: int) -> dict[Pair, Rating]:
        """The first so many, blank. Every reuse has the same odds, even one that is rated."""
        numbers, draw = self._source.row_numbers, str(Draw(self.run, min(size, self.reuses)))
        return {
            (int(numbers[a]), int(numbers[b])): Rating(Card.of(self._source, a, b), audit=draw)
            for a, b in self._rows[self._order[:size]]
        }

    def extended(self, held: Ratings, more: int) -> dict[Pair, Rating]:
        """This run's audit so far, with more cards."""
        draw = Draw.of(held)
        cards = self.cards((draw.size if draw else 0) + more)
        return {p: replace(held.get(p, new), audit=new.audit) for p, new in cards.items()}

    def audit(self, cards: Ratings, size: int, limit: float) -> "Audit":
        said = [cards[pair].person if pair in cards else "" for pair in self.cards(size)]
        rated, wrong = sum(map(bool, said)), said.count(WRONG)
        return Audit(len(said), rated, wrong, self.reuses, self.questions, limit)


@dataclass(frozen=True)
class Audit:
    """What a person's verdicts on the drawn cards say about the whole run."""

    drawn: int
    rated: int
    wrong: int
    reuses: int
    questions: int
    limit: float

    @property
    def wrong_share(self) -> WrongShare:
        """Of all questions. A blank card is right for one end, and wrong for the other."""
        low, high = exact_interval(self.wrong, self.drawn, self.reuses)
        if blank := self.drawn - self.rated:
            high = exact_interval(self.wrong + blank, self.drawn, self.reuses)[1]
        estimate = min(max(self.reuses * self.wrong / max(self.rated, 1), low), high)
        return WrongShare(*(count / self.questions for count in (estimate, low, high)))

    @property
    def within_limit(self) -> bool | None:
        """None while the interval spans the limit."""
        _, low, high = self.wrong_share
        return True if high <= self.limit else False if low > self.limit else None

    @property
    def cards_to_settle(self) -> int:
        """About how many more would, if they turned out like those so far."""
        rate, most = (self.wrong + 0.5) / (self.rated + 1), self.reuses - self.drawn
        more = 10
        while more < most:
            wrong = self.wrong + round(rate * more)
            later = replace(self, drawn=self.drawn + more, rated=self.rated + more, wrong=wrong)
            if later.within_limit is not None:
                return more
            more += 10 * (1 + more // 100)
        return most


def with_lapsed(review: Ratings, audit: Ratings) -> dict[Pair, Rating]:
    """The review's ratings, and the verdicts of an audit whose run has changed."""
    kept = {p: replace(r, audit="") for p, r in audit.items() if r.verdict or any(r.notes.values())}
    return merged(review, kept)
