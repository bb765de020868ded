"""Cards, and the verdicts on them. They name rows of the log, so they outlast any one run."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from gaset.scoring.details import details_of
from gaset.scoring.tolerance import PLACEHOLDER
from gaset.style.formatting import counted
from gaset_io.errors import quoted
from gaset_io.source import Source

RIGHT, WRONG = "right", "wrong"
ENOUGH = 60  # ratings, as a rule
Pair = tuple[int, int]  # the numbers of the row that was asked, and of the row that was served


class Card(NamedTuple):
    """One reuse, in the log's words.

    In a log with no answers, `served` is the stored question, and `wanted` is empty.
    """

    asked: str
    served: str
    wanted: str

    @classmethod
    def of(cls, source: Source, asked: int, served: int) -> "Card":
        wanted = "" if source.basis == "questions" else source.answers[asked]
        return cls(source.questions[asked], source.answers[served], wanted)

    def shown(self, source: Source) -> "Card":
        """With the answer as it would be served."""
        return self._replace(served=details_of(source).as_served(self.served))

    @property
    def check(self) -> str:
        """It starts with a letter, so that no spreadsheet takes it for a number."""
        return "x" + hashlib.sha256(ascii(tuple(self)).encode()).hexdigest()[:10]


@dataclass(frozen=True)
class Rating:
    """A card, and what a person or a model said of it."""

    card: Card
    person: str = ""  # this and the next are RIGHT, WRONG or empty
    model: str = ""
    model_name: str = ""
    notes: Mapping[str, str] = field(default_factory=dict)  # columns that someone added
    grid_index: int | None = None  # of the run that it was drawn from; see `rewording.grid_index`
    audit: str = ""  # for a card of an audit, its draw; see `audit.Draw`
    written_check: str = ""  # from a file, while the card's rows are not loaded

    @property
    def check(self) -> str:
        return self.written_check or self.card.check

    @property
    def verdict(self) -> str:
        return self.person or self.model


Ratings = Mapping[Pair, Rating]


def obstacle(source: Source) -> str:
    """Why nobody could rate this source's reuses, or nothing."""
    if source.has_text and not PLACEHOLDER.fullmatch(source.answers[-1]):
        return ""
    return "A review needs text to read, and this data has only vectors. Add the text's columns."


def count_verdicts(ratings: Ratings) -> int:
    return sum(bool(each.verdict) for each in ratings.values())


def rows_by_number(source: Source) -> dict[int, int]:
    return {number: row for row, number in enumerate(source.row_numbers.tolist())}


def located(ratings: Ratings, source: Source) -> dict[Pair, tuple[int, int]]:
    """The source's two rows for each rating, if it has both and they still read the same."""
    numbers = source.row_numbers
    named = np.flatnonzero(np.isin(numbers, list(ratings)))
    row_of = dict(zip(numbers[named].tolist(), named.tolist(), strict=True))
    found = {
        pair: (row_of[pair[0]], row_of[pair[1]]) for pair in ratings if row_of.keys() >= {*pair}
    }
    return {p: at for p, at in found.items() if Card.of(source, *at).check == ratings[p].check}


def fitting(ratings: Ratings, source: Source) -> dict[Pair, Rating]:
    """Those that fit this source. The others wait for the rows that they were given on."""
    return {
        pair: replace(ratings[pair], card=Card.of(source, *rows), written_check="")
        for pair, rows in located(ratings, source).items()
    }


def merged(held: Ratings, loaded: Ratings) -> dict[Pair, Rating]:
    """A loaded verdict replaces one that was held, but a blank never does."""
    both = dict(held)
    for pair, new in loaded.items():
        old = both.get(pair, new)
        model = new if new.model else old
        notes = {**old.notes, **{name: text for name, text in new.notes.items() if text}}
        grid_index = new.grid_index if old.grid_index is None else old.grid_index
        person = new.person or old.person
        said: dict[str, Any] = {
            "person": person,
            "model": model.model,
            "model_name": model.model_name,
        }
        both[pair] = replace(new, **said, notes=notes, grid_index=grid_index)
    return both


def whose(ratings: Ratings) -> str:
    """Such as "60 ratings from a person"."""
    people = sum(bool(each.person) for each in ratings.values())
    models = count_verdicts(ratings) - people
    if people and models:
        return f"{counted(people, 'rating')} from a person and {models:,} from a model"
    return f"{counted(people + models, 'rating')} from {'a model' if models else 'a person'}"


def about_the_model(ratings: Ratings, with_name: bool = True) -> str:
    """Which model rated, and how often a person agreed with it. Empty if none did."""
    rated = [each for each in ratings.values() if each.model]
    if not rated:
        return ""
    names = " and ".join(sorted({quoted(each.model_name) for each in rated if each.model_name}))
    names *= with_name
    said = f"{'The model ' + names if names else 'A model'} gave {counted(len(rated), 'verdict')}."
    if not (both := [each.person == each.model for each in rated if each.person]):
        return f"{said} No person has checked any yet."
    return f"{said} A person checked {len(both):,}, and agreed with {sum(both):,}."
