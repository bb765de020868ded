"""One visitor's review and audit of one log: the cards that wait, and what became of the others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gaset.studies.review.audit import Draw, with_lapsed
from gaset.studies.review.ratings import (
    RIGHT,
    WRONG,
    Card,
    Pair,
    Rating,
    Ratings,
    fitting,
    merged,
    rows_by_number,
)
from gaset.studies.review.sheet import Sheet
from gaset_io.errors import InputError
from gaset_io.oracles import LanguageModel
from gaset_io.source import Source

SKIP = "skip"
MOST_RESTORED = 50_000


@dataclass(eq=False)
class Deck:
    """The cards of a review or of an audit, as a person goes through them."""

    ratings: dict[Pair, Rating] = field(default_factory=dict)
    disputed: dict[Pair, str] = field(default_factory=dict)  # and what to tell the person
    skipped: set[Pair] = field(default_factory=set)
    history: list[Pair] = field(default_factory=list)
    undone: list[Pair] = field(default_factory=list)

    def on(self, source: Source) -> dict[Pair, Rating]:
        return fitting(self.ratings.copy(), source)

    def waiting(self, ratings: Ratings) -> list[Pair]:
        """In the order in which to show them. A model's verdict still waits for a person's."""
        order = dict.fromkeys([*reversed(self.undone), *self.disputed, *ratings])
        done = {pair for pair in ratings if ratings[pair].person} - self.disputed.keys()
        return [p for p in order if p in ratings and p not in done and p not in self.skipped]

    def answer(self, pair: Pair, verdict: str) -> None:
        if pair not in self.ratings or verdict not in (RIGHT, WRONG, SKIP):
            return
        if verdict == SKIP:
            self.skipped.add(pair)
        else:
            self.ratings[pair] = replace(self.ratings[pair], person=verdict)
            self.disputed.pop(pair, None)
        self.history.append(pair)
        self.undone = [each for each in self.undone if each != pair]

    def undo(self) -> None:
        if self.history:
            self.undone.append(pair := self.history.pop())
            if pair not in self.skipped:
                self.ratings[pair] = replace(self.ratings[pair], person="")
            self.skipped.discard(pair)

    def load(self, loaded: Ratings) -> None:
        """A person's verdict that is held stays, until they choose between it and the file's."""
        for pair, new in loaded.items():
            old = self.ratings.get(pair, new)
            if {old.person, new.person} == {RIGHT, WRONG}:
                self.disputed[pair] = f"You said {old.person}, and the file says {new.person}."
                self.skipped.discard(pair)
        kept = {
            p: replace(new, person="") if p in self.disputed else new for p, new in loaded.items()
        }
        self.ratings = merged(self.ratings, kept)


@dataclass(eq=False)
class ReviewSession:
    """The review and the audit of one log, with the model's part in the review."""

    review: Deck = field(default_factory=Deck)
    audit: Deck = field(default_factory=Deck)
    # "review", "audit", or "" for neither. Until the visitor says, a reworded log's is "review".
    open: str | None = None
    for_the_model: dict[Pair, Rating] = field(default_factory=dict)
    model: LanguageModel | None = None  # that the visitor has asked to rate
    failure: InputError | None = None  # of that model
    chosen: float | None = None  # the tolerance, for the other pages
    changes: int = 0  # by a person
    deleted: set[str] = field(default_factory=set)  # the checks of cards, for the browser to forget

    def deck(self, is_audit: bool) -> Deck:
        return self.audit if is_audit else self.review

    def keep_the_models(self, pair: Pair, rating: Rating) -> None:
        ratings = self.review.ratings
        if held := ratings.get(pair):
            ratings[pair] = replace(held, model=rating.model, model_name=rating.model_name)

    def load(self, sheet: Sheet) -> None:
        ours, theirs = Draw.of(self.audit.ratings), Draw.of(sheet.audit)
        if ours and theirs and ours.run != theirs.run:
            self.end_audit()
        self.review.load(sheet.review)
        self.audit.load(sheet.audit)
        for (pair, is_audit), (first, second) in sheet.disputes.items():
            self.deck(is_audit).disputed[pair] = f"Rows {first} and {second} of the file disagree."
        self.changes += 1

    def end_audit(self) -> None:
        """Its verdicts are kept as ordinary ratings."""
        self.review.ratings = with_lapsed(self.review.ratings, self.audit.ratings)
        self.audit = Deck()

    def clear(self) -> None:
        self.deleted |= {
            r.check for each in (self.review, self.audit) for r in each.ratings.values()
        }
        self.review, self.audit, self.changes = Deck(), Deck(), self.changes + 1
        self.for_the_model.clear()

    def backup(self) -> list[list[object]]:
        """For the visitor's browser to keep. It has none of the log's text."""
        return [
            [*pair, r.check, r.person, r.model, r.model_name, r.grid_index, r.audit]
            for deck in (self.review, self.audit)
            for pair, r in deck.ratings.copy().items()
            if r.verdict or r.audit or pair in deck.undone
        ]

    def restore(self, backup: Iterable[Sequence[Any]], source: Source) -> None:
        """What fits the source, and has not been rated since. A later row overrules an earlier.

        A row of version 1 has no last item.
        """
        row_of, found = rows_by_number(source), Sheet()
        for entry in list(backup)[-MOST_RESTORED:]:
            match entry:
                case [
                    int(a),
                    int(b),
                    str(check),
                    person,
                    model,
                    str(name),
                    int() | None as index,
                    *rest,
                ]:
                    draw = str(rest[0]) if rest else ""
                    is_sound = all(each in ("", RIGHT, WRONG) for each in (person, model))
                    if is_sound and row_of.keys() >= {a, b} and check not in self.deleted:
                        card = Card.of(source, row_of[a], row_of[b])
                        if card.check == check and (not draw or Draw.parse(draw)):
                            rating = Rating(card, person, model, name, {}, index, draw)
                            (found.audit if draw else found.review)[a, b] = rating
        review = {
            p: r for p, r in found.review.items() if r.verdict and p not in self.review.undone
        }
        held = self.review.ratings  # which keep their order, so that the card on show stays
        self.review.ratings = held | merged(review, held)
        if found.audit and not self.audit.ratings:
            run = Draw.parse([*found.audit.values()][-1].audit)
            self.audit.ratings = {
                p: r for p, r in found.audit.items() if run and run.run in r.audit
            }
        self.changes += bool(review or found.audit)
