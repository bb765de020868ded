"""CSV and TSV. Every cell stays text: NA, null and 007 are what somebody typed."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.decode import decode
from gaset_io.readers.table import Table, describe_columns, names_both, require_columns

SEPARATORS = ",;\t|"
HEADER_WITHIN_ROWS, HEADER_WITHIN_CHARACTERS = 20, 200_000

csv.field_size_limit(limits.FILE_BYTES.most)


def read_delimited(content: bytes, file_name: str) -> Table:
    text, warnings = decode(content, file_name)
    if not text.strip():
        raise InputError(f"{quoted(file_name)} is empty. Add a header row and some questions.")
    separator, above, header = _find_header(text[:HEADER_WITHIN_CHARACTERS])
    found = require_columns(header, file_name)

    columns: dict[str, list[str]] = {role: [] for role in found}
    faults = {}
    width = max(position for position, name in enumerate(header) if name.strip()) + 1
    for index, cells in enumerate(islice(_rows(text, separator, file_name), above + 1, None)):
        limits.ROWS.check(index + 1, file_name)
        if any(cell.strip() for cell in cells[width:]):
            faults[index] = "more cells than the header names; put its text in quotes"
        for role, position in found.items():
            columns[role].append(cells[position].strip() if position < len(cells) else "")
    return Table(columns, (describe_columns(header, found),), warnings, faults)


def _find_header(start: str) -> tuple[str, int, list[str]]:
    """The separator, the number of rows above the header, and the header."""
    guesses = []
    for separator in SEPARATORS:
        with suppress(csv.Error):
            rows = filter(None, csv.reader(io.StringIO(start, newline=""), delimiter=separator))
            for above, cells in enumerate(islice(rows, HEADER_WITHIN_ROWS)):
                guesses.append((separator, above, cells))
    # Failing a row that names both columns, the first with several cells goes in the message.
    return min(
        guesses,
        key=lambda guess: (not names_both(guess[2]), len(guess[2]) < 2, guess[1]),
        default=(",", 0, []),
    )


def _rows(text: str, separator: str, file_name: str) -> Iterator[list[str]]:
    """The rows, without blank lines. A stray quote is refused: it would swallow other rows."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    line = 1
    try:
        for cells in reader:
            if cells:
                yield cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{quoted(file_name)} has a quotation mark out of place in the row that starts on "
            f"line {line}. Close it, or quote the whole cell and double the marks inside."
        ) from error
