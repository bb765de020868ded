"""Ratings as a CSV file, which anyone can fill in with a spreadsheet."""

import re
import unicodedata
from dataclasses import dataclass, field, replace

import pandas as pd

from gaset.runs.tables import FORMULA_STARTS, to_csv
from gaset.studies.review.audit import Draw
from gaset.studies.review.ratings import (
    RIGHT,
    WRONG,
    Card,
    Pair,
    Rating,
    merged,
    rows_by_number,
)
from gaset_io.errors import InputError, quoted
from gaset_io.readers import Choices, File, open_files
from gaset_io.readers.cells.text import as_text
from gaset_io.readers.formats.decode import WESTERN, decode
from gaset_io.readers.formats.delimited import read_delimited
from gaset_io.readers.formats.grid import TOO_WIDE
from gaset_io.source import Source

FORMAT_VERSION = 2  # adds the column `audit_draw`. A file with no audit is written as version 1
FILE_NAME = "gaset-ratings.csv"
NEEDED = ("row", "served_row", "verdict")
COLUMNS = (
    *("row", "served_row", *Card._fields, "verdict"),
    *("rated_by", "model_verdict", "model", "log", "check", "rung"),
)
OURS = (*COLUMNS, "audit_draw", "format_version")
VERDICTS = {"": "", "skip": ""} | dict.fromkeys(("right", "yes", "y"), RIGHT)
VERDICTS |= dict.fromkeys(("wrong", "no", "n"), WRONG)
COMPARED = 20_000  # characters of each text; a spreadsheet cuts a longer cell
# What text in another code page turns into, when it is read as the Western one.
GARBLED = re.compile(
    r"[^\0-\x7f\xa0À-ÏÑ-Öà-ïñ-öø-üØÙÚÜßœŒ€£°§«»¿¡–—…’“”„\u2018]|[À-ü]{3}|\w[ìò¿¡£][a-z]"
)


@dataclass
class Sheet:
    """What a file of ratings holds. A reuse may be in both the review and the audit."""

    review: dict[Pair, Rating] = field(default_factory=dict)
    audit: dict[Pair, Rating] = field(default_factory=dict)
    # For each card with two verdicts that disagree, whether it is the audit's, and its lines.
    disputes: dict[tuple[Pair, bool], tuple[int, int]] = field(default_factory=dict)

    def undisputed(self, name: str) -> "Sheet":
        for first, second in self.disputes.values():
            raise InputError(
                f"Rows {first:,} and {second:,} of {quoted(name)} are the same card, with verdicts "
                "that disagree. Delete one of them."
            )
        return self


def write(sheet: Sheet, source: Source) -> bytes:
    cards = [*sheet.review.items(), *sheet.audit.items()]
    added = list(dict.fromkeys(name for _, each in cards for name in each.notes))
    rows = [
        [
            *(*pair, *each.card.shown(source), each.verdict),
            "person" if each.person else "model" * bool(each.model),
            *(each.model, each.model_name, source.name, each.check, as_text(each.grid_index)),
            *[each.audit] * bool(sheet.audit),
            *(each.notes.get(name, "") for name in added),
        ]
        for pair, each in cards
    ]
    headers = [f"'{name}" if name.startswith(FORMULA_STARTS) else name for name in added]
    table = pd.DataFrame(rows, columns=[*COLUMNS, *["audit_draw"] * bool(sheet.audit), *headers])
    return to_csv(table, FORMAT_VERSION if sheet.audit else 1)


def read(file: File, source: Source, to_rewrite: bool = True) -> Sheet:
    """Every row, or an error. Rows that a part of the log lacks are kept, though not checked.

    If it is read `to_rewrite`, what people added to it must be sure to survive.
    """
    row_of, sheet = rows_by_number(source), Sheet()
    lines: dict[tuple[Pair, bool], int] = {}
    for line, cells in _rows(file, to_rewrite):
        where = f"Row {line:,} of {quoted(file.name)}"
        if not re.fullmatch(r"|[12]([.,]0+)?", cells.get("format_version", "")):
            raise InputError(
                f"{where} has format version {quoted(cells['format_version'])}, and this GASet "
                f"reads {FORMAT_VERSION}. Upgrade GASet, or put the version back as it was."
            )
        pair = _number(cells, "row", where), _number(cells, "served_row", where)
        card, check = (
            Card(*(cells.get(n, "") for n in Card._fields)),
            cells.get("check", "").lower(),
        )
        if {*pair} <= row_of.keys():
            own = Card.of(source, row_of[pair[0]], row_of[pair[1]])
            forms = own, own.shown(source)
            if not (own.check == check if check else any(_alike(card, each) for each in forms)):
                raise _of_another_log(where, cells.get("log", ""), source)
            card, check = own, ""
        elif not source.left_out:
            raise _of_another_log(where, cells.get("log", ""), source)

        rating = replace(_rating(card, cells, where), written_check=check)
        key, held = (pair, bool(rating.audit)), sheet.audit if rating.audit else sheet.review
        before = held.get(pair, rating)
        if {before.person, rating.person} == {RIGHT, WRONG}:
            sheet.disputes[key] = lines[key], line
        lines[key] = line if rating.person else lines.get(key, line)
        both = merged({pair: before}, {pair: rating})[pair]
        held[pair] = replace(both, person="") if key in sheet.disputes else both
    return sheet


def _rows(file: File, to_rewrite: bool) -> list[tuple[int, dict[str, str]]]:
    choices, is_a_guess = Choices(header=True), False
    if file.may_be_csv and file.content:  # as it stands: a cell that holds JSON stays a cell
        text, guessed = decode(file.content, file.name, None)
        table, is_a_guess = read_delimited(text, file.name, choices), bool(guessed)
    else:
        table = open_files([file], choices)
    names = _names(list(table.columns))
    if lacking := [name for name in NEEDED if name not in names]:
        raise InputError(
            f"{quoted(file.name)} is not a file of ratings, since it has no column "
            f"{quoted(lacking[0])}. Give one that the review wrote, with its header row."
        )
    records = zip(*table.columns.values(), strict=True)
    rows = [dict(zip(names, map(_text, cells), strict=True)) for cells in records]
    if to_rewrite and (wide := [row.number for row in table.rows if row.fault == TOO_WIDE]):
        raise InputError(
            f"Row {wide[0]:,} of {quoted(file.name)} has a cell in a column with no heading, which "
            "would be lost. Give that column a heading."
        )
    if to_rewrite and is_a_guess:
        notes = {
            text for row in rows for each in row.items() if each[0] not in OURS for text in each
        }
        if not all(_is_western(note, text, file.content) for note in notes):
            raise InputError(
                f"{quoted(file.name)} is not UTF-8, so the letters in the columns that you added "
                "might be garbled. Save it as CSV UTF-8."
            )
    numbers = (row.number for row in table.rows)
    return [(at, cells) for at, cells in zip(numbers, rows, strict=True) if any(cells.values())]


def _is_western(note: str, text: str, content: bytes) -> bool:
    """The commonest code page is the only one that a few words can show beyond fair doubt."""
    return note.isascii() or (
        not GARBLED.search(note) and content.decode(WESTERN, "replace") == text
    )


def _names(headings: list[str]) -> list[str]:
    """Ours, in any case or spelling. If two fit, the one that is spelt as we do is ours."""
    names = [_text(heading) for heading in headings]
    for place, heading in enumerate(headings):
        if (ours := re.sub(r"\W+", "_", heading.lower())) in OURS and ours not in names:
            names[place] = ours
    return names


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
    if (draw := cells.get("audit_draw", "").lower()) and not Draw.parse(draw):
        raise InputError(f"{where} has {quoted(draw)} as its audit_draw. Put it back as it was.")
    verdict, model = (VERDICTS[text] for text in said)
    is_the_models = cells.get("rated_by", "").lower() == "model" and model in ("", verdict)
    person, model = ("", verdict) if is_the_models else (verdict, model if verdict else "")
    notes = {name: text for name, text in cells.items() if name not in OURS}
    index = re.fullmatch(r"(\d\d?)([.,]0+)?", cells.get("rung", ""))
    name = cells.get("model", "") if model else ""
    return Rating(card, person, model, name, notes, int(index[1]) if index else None, draw)


def _alike(written: Card, own: Card) -> bool:
    """For a row with no check. A spreadsheet may have changed its case, spaces or accents."""
    for theirs, ours in zip(written, own, strict=True):
        forms = [_letters(ours)]
        for page in (WESTERN, "ascii"):  # in which a few letters may have been lost
            if 2 * len(lossy := _letters(ours.encode(page, "replace").decode(page))) > len(
                forms[0]
            ):
                forms.append(lossy)
        if theirs and _letters(theirs) not in forms:
            return False
    return any(written)


def _letters(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:COMPARED]).upper().casefold()
    return re.sub(r"[\s\u0300-\u036f]|[^\w\u0900-\u0eff]", "", letters)


def _of_another_log(where: str, log: str, source: Source) -> InputError:
    is_other = log and log.casefold() != source.name.casefold()
    origin = f"was rated on {quoted(log)}" if is_other else "comes from another log or version"
    return InputError(
        f"{where} {origin}, and does not match {quoted(source.name)}. Open the log that was "
        "rated, read with the same options, or start a new file of ratings."
    )
