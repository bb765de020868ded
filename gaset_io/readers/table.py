"""Named columns of cells: what every reader makes of its kind of file."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from itertools import islice
from operator import is_not
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gaset_io.errors import quoted

Cells = Sequence[Any] | NDArray[Any]  # a 2-D array holds one vector a row

SAMPLE = 200  # the cells that are looked at, to tell what a column holds
NAMES_LISTED = 8
EMPTY = "empty row"


class Row(NamedTuple):
    number: int  # in its own file, from 1; the exchanges of one chat share a number
    fault: str = ""  # why it cannot be used
    origin: str = ""  # its file or sheet, where several were joined
    follows: bool = False  # whether an earlier turn of its conversation came with it


@dataclass(frozen=True)
class Preset:
    """What a file says about itself."""

    roles: Mapping[str, str] = field(default_factory=dict)
    embedder: str | None = None
    credit: str = ""
    starters: int = 0


@dataclass(frozen=True, eq=False)
class Talk:
    """How a log's messages became its questions and answers."""

    speakers: Counter[str]  # with the number of their messages
    answerers: tuple[str, ...]
    strangers: tuple[str, ...]  # those who were taken neither to ask nor to answer
    messages: int  # that the asker saw
    unused: int
    has_replies: bool
    is_guess: bool  # who answers
    is_doubtful: bool  # a guess that the pairs do not bear out
    fields: Mapping[str, str] = field(default_factory=dict)  # the columns, if each row was one
    suspects: tuple[str, ...] = ()  # each NAME=VALUE that may mark private notes
    marks: tuple[str, ...] = ()  # each NAME=VALUE that only some replies have
    asides: int = 0  # how many messages were marked as notes or notices
    has_named_notes: bool = False
    source: "Table | None" = None  # as it was before

    def joined(self, other: "Talk") -> "Talk":
        return replace(
            self,
            speakers=self.speakers + other.speakers,
            answerers=tuple(dict.fromkeys(self.answerers + other.answerers)),
            suspects=tuple(dict.fromkeys(self.suspects + other.suspects)),
            marks=tuple(dict.fromkeys(self.marks + other.marks)),
            asides=self.asides + other.asides,
            messages=self.messages + other.messages,
            unused=self.unused + other.unused,
            has_replies=self.has_replies or other.has_replies,
            has_named_notes=self.has_named_notes or other.has_named_notes,
            is_doubtful=self.is_doubtful or other.is_doubtful,
        )


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: dict[str, Cells]
    rows: list[Row]
    remarks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    header: Literal["certain", "guessed", "absent"] = "certain"
    sheets: tuple[str, ...] = ()  # the parts of its workbook or archive, if it has several
    vector_files: tuple[int, ...] = ()  # which of the files held vectors and no text
    preset: Preset = field(default_factory=Preset)
    renamed: Mapping[str, str] = field(default_factory=dict)  # where a column's text went
    is_transcript: bool = False  # whether its rows are surely messages, in the order of their time
    is_split: bool = False  # whether each row's question and answer came as one text
    talk: Talk | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def sample(self, name: str) -> list[Any]:
        """The column's first cells that are not blank."""
        if name not in self._samples:  # in a sparse column, finding them is a pass over all rows
            cells = filter(partial(is_not, None), self.columns[name])
            self._samples[name] = list(islice(filter(is_filled, cells), SAMPLE))
        return self._samples[name]

    def filled(self, name: str) -> int:
        return sum(cell is not None for cell in self.columns[name])

    @cached_property
    def _samples(self) -> dict[str, list[Any]]:
        return {}

    def take(self, indices: Sequence[int]) -> "Table":
        if len(indices) == len(self) and list(indices) == list(range(len(self))):
            return self
        columns = {name: taken(cells, indices) for name, cells in self.columns.items()}
        return replace(self, columns=columns, rows=[self.rows[index] for index in indices])

    def remarking(self, *remarks: str) -> "Table":
        return replace(self, remarks=(*self.remarks, *remarks))

    def warning(self, *warnings: str) -> "Table":
        return replace(self, warnings=(*self.warnings, *warnings))


@lru_cache(maxsize=2**15)
def plain_name(name: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("ı", "i"))  # noqa: RUF001
    return unicodedata.normalize("NFC", "".join(filter(str.isalnum, letters)))


def find_column(table: Table, wanted: str) -> str | None:
    """By its name, in any case or style, or by its position from 1."""
    header = list(table.columns)
    if wanted in header:
        return wanted
    if plain_name(wanted) and (same := [n for n in header if plain_name(n) == plain_name(wanted)]):
        return same[0]
    if wanted in table.renamed:
        return find_column(replace(table, renamed={}), table.renamed[wanted])
    return header[int(wanted) - 1] if wanted in map(str, range(1, len(header) + 1)) else None


def numbered(count: int) -> list[Row]:
    return [Row(number) for number in range(1, count + 1)]


def from_rows(name: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> Table:
    columns: dict[str, Cells] = {key: [row[at] for row in rows] for at, key in enumerate(header)}
    return Table(name, columns, numbered(len(rows)))


def taken(cells: Cells, indices: Sequence[int]) -> Cells:
    if isinstance(cells, np.ndarray):
        return cells[list(indices)]
    everything = list(cells)
    return [everything[index] for index in indices]


def is_filled(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(cell.strip())
    return cell is not None and not (isinstance(cell, list | dict) and not cell)


def distinct_names(header: Iterable[str]) -> list[str]:
    """A name for every column: blank ones by position, repeated ones numbered."""
    names: dict[str, int] = {}  # and how many copies of each there have been
    for position, given in enumerate(header, 1):
        name = stem = " ".join(given.split()) or f"Column {position}"
        while name in names:
            names[stem] += 1
            name = f"{stem} ({names[stem]})"
        names[name] = 1
    return list(names)


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - NAMES_LISTED:,} more" if len(names) > NAMES_LISTED else ""
    return (", ".join(map(quoted, names[:NAMES_LISTED])) or "none") + more
