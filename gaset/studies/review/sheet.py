"""Ratings as a CSV file, which anyone can fill in with a spreadsheet."""

import re
from difflib import SequenceMatcher

import pandas as pd

from gaset.runs.tables import FORMULA_STARTS, to_csv
from gaset.studies.review.ratings import (
    RIGHT,
    WRONG,
    Card,
    Pair,
    Rating,
    Ratings,
    merged,
    rows_by_number,
)
from gaset_io.errors import InputError, quoted
from gaset_io.readers import Choices, File, open_files
from gaset_io.readers.cells.text import as_text
from gaset_io.readers.formats.decode import decode
from gaset_io.readers.formats.delimited import read_delimited
from gaset_io.source import Source

FORMAT_VERSION = 1
FILE_NAME = "gaset-ratings.csv"
NEEDED = ("row", "served_row", "verdict")
COLUMNS = (
    *("row", "served_row", *Card._fields, "verdict"),
    *("rated_by", "model_verdict", "model", "log", "check", "rung"),
)
VERDICTS = {"": "", "skip": ""} | dict.fromkeys(("right", "yes", "y"), RIGHT)
VERDICTS |= dict.fromkeys(("wrong", "no", "n"), WRONG)
COMPARED, ALIKE = 200, 0.95  # characters of each text, and how alike they must be


def write(ratings: Ratings, log: str) -> bytes:
    added = list(dict.fromkeys(name for each in ratings.values() for name in each.notes))
    rows = [
        [
            *(*pair, *each.card, each.verdict),
            "person" if each.person else "model" * bool(each.model),
            *(each.model, each.model_name, log, each.card.check, as_text(each.grid_index)),
            *(each.notes.get(name, "") for name in added),
        ]
        for pair, each in ratings.items()
    ]
    headers = [f"'{name}" if name.startswith(FORMULA_STARTS) else name for name in added]
    return to_csv(pd.DataFrame(rows, columns=[*COLUMNS, *headers]), FORMAT_VERSION)


def read(file: File, source: Source) -> dict[Pair, Rating]:
    """Every row, or an error. Rows that a part of the log lacks are kept, though not checked."""
    row_of = rows_by_number(source)
    ratings: dict[Pair, Rating] = {}
    for line, cells in _rows(file):
        where = f"Row {line:,} of {quoted(file.name)}"
        if cells.get("format_version", "") not in ("", "1", "1.0", "1,0"):
            raise InputError(
                f"{where} has format version {quoted(cells['format_version'])}, and this GASet "
                f"reads {FORMAT_VERSION}. Upgrade GASet, or put the version back as it was."
            )
        pair = _number(cells, "row", where), _number(cells, "served_row", where)
        card = Card(*(cells.get(name, "") for name in Card._fields))
        if is_here := {*pair} <= row_of.keys():
            own = Card.of(source, row_of[pair[0]], row_of[pair[1]])
            is_here, card = own.check == cells.get("check", "").lower() or _alike(card, own), own
            if not is_here:
                raise _of_another_log(where, cells.get("log", ""), source)
        elif not source.left_out:
            raise _of_another_log(where, cells.get("log", ""), source)
        rating = _rating(card, cells, where)
        ratings[pair] = merged({pair: ratings.get(pair, rating)}, {pair: rating})[pair]
    return ratings


def _rows(file: File) -> list[tuple[int, dict[str, str]]]:
    choices = Choices(header=True)
    if file.kind == "text" and file.content:  # as it stands: a cell that holds JSON stays a cell
        table = read_delimited(decode(file.content, file.name, None)[0], file.name, choices)
    else:
        table = open_files([file], choices)
    known = {name: name for name in (*COLUMNS, "format_version")}
    names = [known.get(re.sub(r"\W+", "_", name.lower()), _text(name)) for name in table.columns]
    if lacking := [name for name in NEEDED if name not in names]:
        raise InputError(
            f"{quoted(file.name)} is not a file of ratings, since it has no column "
            f"{quoted(lacking[0])}. Give one that the review wrote, with its header row."
        )
    records = zip(*table.columns.values(), strict=True)
    rows = [dict(zip(names, map(_text, cells), strict=True)) for cells in records]
    numbers = (row.number for row in table.rows)
    return [(at, cells) for at, cells in zip(numbers, rows, strict=True) if any(cells.values())]


def _text(cell: object) -> str:
    text = as_text(cell)
    return text[1:] if text[:1] == "'" and text[1:].startswith(FORMULA_STARTS) else text


def _number(cells: dict[str, str], column: str, where: str) -> int:
    digits = re.sub(r"[,.'’\s](?=\d{3}\b)|[.,]0{1,2}$", "", cells[column])  # 1,200 or 1200.00
    if not re.fullmatch(r"-?\d{1,9}", digits):
        raise InputError(
            f"{where} has {quoted(cells[column])} as its {column}. Put back the row’s number."
        )
    return int(digits)


def _rating(card: Card, cells: dict[str, str], where: str) -> Rating:
    """A verdict that differs from the model's own was put there by a person."""
    said = [cells.get(column, "").lower().strip(" .") for column in ("verdict", "model_verdict")]
    if unknown := [text for text in said if text not in VERDICTS]:
        raise InputError(
            f"{where} has the verdict {quoted(unknown[0])}. Write right, wrong or nothing."
        )
    verdict, model = (VERDICTS[text] for text in said)
    is_the_models = cells.get("rated_by", "").lower() == "model" and model in ("", verdict)
    person, model = ("", verdict) if is_the_models else (verdict, model if verdict else "")
    notes = {name: text for name, text in cells.items() if name not in (*COLUMNS, "format_version")}
    grid_index = re.fullmatch(r"(\d\d?)([.,]0+)?", cells.get("rung", ""))
    name = cells.get("model", "") if model else ""
    return Rating(card, person, model, name, notes, int(grid_index[1]) if grid_index else None)


def _alike(written: Card, own: Card) -> bool:
    """For a row with no check. A spreadsheet may have changed its case, spaces or accents."""
    for texts in zip(written, own, strict=True):
        first, second = (re.sub(r"[^a-z0-9]", "", text.lower())[:COMPARED] for text in texts)
        if texts[0] and SequenceMatcher(None, first, second, autojunk=False).ratio() < ALIKE:
            return False
    return any(written)


def _of_another_log(where: str, log: str, source: Source) -> InputError:
    is_other = log and log.casefold() != source.name.casefold()
    origin = f"was rated on {quoted(log)}" if is_other else "comes from another log or version"
    return InputError(
        f"{where} {origin}, and does not match {quoted(source.name)}. Open the log that was "
        "rated, read with the same options, or start a new file of ratings."
    )
