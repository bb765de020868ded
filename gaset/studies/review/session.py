"""One visitor's review of one log: the cards that wait, and what has been done with the others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gaset.studies.review.ratings import (
    RIGHT,
    WRONG,
    Card,
    Pair,
    Rating,
    Ratings,
    located,
    merged,
    rows_by_number,
)
from gaset_io.source import Source

SKIP = "skip"
MOST_RESTORED = 20_000


@dataclass(eq=False)
class ReviewSession:
    ratings: dict[Pair, Rating] = field(default_factory=dict)
    for_the_model: dict[Pair, Rating] = field(default_factory=dict)
    is_open: bool | None = None  # until the visitor says, it is open on a log of reworded answers
    chosen: float | None = None  # the tolerance, for the other pages
    changes: int = 0  # by a person
    was_cleared: bool = False
    _skipped: set[Pair] = field(default_factory=set)
    _history: list[Pair] = field(default_factory=list)
    _undone: list[Pair] = field(default_factory=list)

    def on(self, source: Source) -> dict[Pair, Rating]:
        """Those that fit this source. The others wait for the rows that they were given on."""
        ratings = self.ratings.copy()
        return {pair: ratings[pair] for pair in located(ratings, source)}

    def waiting(self, ratings: Ratings) -> list[Pair]:
        """In the order in which to show them. A model's verdict still waits for a person's."""
        order = dict.fromkeys([*reversed(self._undone), *ratings])
        return [p for p in order if p in ratings and not (ratings[p].person or p in self._skipped)]

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def answer(self, pair: Pair, verdict: str) -> None:
        if pair not in self.ratings or verdict not in (RIGHT, WRONG, SKIP):
            return
        if verdict == SKIP:
            self._skipped.add(pair)
        else:
            self.ratings[pair] = replace(self.ratings[pair], person=verdict)
        self._history.append(pair)
        self._undone = [each for each in self._undone if each != pair]
        self.changes += 1

    def undo(self) -> None:
        if self._history:
            self._undone.append(pair := self._history.pop())
            self._skipped.discard(pair)
            self.ratings[pair] = replace(self.ratings[pair], person="")
            self.changes += 1

    def keep_the_models(self, pair: Pair, rating: Rating) -> None:
        if held := self.ratings.get(pair):
            self.ratings[pair] = replace(held, model=rating.model, model_name=rating.model_name)

    def load(self, ratings: Ratings) -> None:
        self.ratings = merged(self.ratings, ratings)
        self.changes += 1

    def clear(self) -> None:
        for held in (self.ratings, self.for_the_model, self._skipped, self._history, self._undone):
            held.clear()
        self.changes, self.was_cleared = self.changes + 1, True

    def backup(self) -> list[list[object]]:
        """For the visitor's browser to keep. It has none of the log's text."""
        return [
            [*pair, each.card.check, each.person, each.model, each.model_name, each.grid_index]
            for pair, each in self.ratings.copy().items()
            if each.verdict or pair in self._undone
        ]

    def restore(self, backup: Iterable[Sequence[Any]], source: Source) -> None:
        """What fits the source, and has not been rated since."""
        row_of = rows_by_number(source)
        found = {}
        for entry in list(backup)[:MOST_RESTORED]:
            match entry:
                case [int(a), int(b), check, person, model, str(name), int() | None as grid_index]:
                    if not row_of.keys() >= {a, b}:
                        continue
                    card = Card.of(source, row_of[a], row_of[b])
                    is_sound = all(each in ("", RIGHT, WRONG) for each in (person, model))
                    if card.check == check and is_sound and (person or model):
                        found[a, b] = Rating(card, person, model, name, grid_index=grid_index)
        if found := {p: each for p, each in found.items() if p not in self._undone}:
            self.ratings = merged(found, self.ratings)
            self.changes += 1
