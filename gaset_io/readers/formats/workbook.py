"""Excel and OpenDocument workbooks, through calamine. A formula gives its last value."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells.text import as_text
from gaset_io.readers.choices import Choices
from gaset_io.readers.formats.grid import HEAD_ROWS, read_grid
from gaset_io.readers.formats.looks import Looks, as_shown, column_number, looks_of_sheets
from gaset_io.readers.table import Table

CELL_BYTES = 32  # calamine keeps this much for every cell of a sheet's rectangle, even a blank one
_FAR_CELL = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>')
_ROW = re.compile(rb'<row r="(\d+)"[^>/]*>')


def read_workbook(content: bytes, name: str, choices: Choices) -> dict[str, Table]:
    """A table for each sheet that shows, and for a hidden one that was asked for."""
    try:
        looks = {}
        if content.startswith(b"PK"):
            _check_size(content, name)
            looks = looks_of_sheets(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            sheet.name: _read_sheet(
                book.get_sheet_by_name(sheet.name), looks.get(sheet.name, Looks({})), name, choices
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
            and (sheet.visible == SheetVisibleEnum.Visible or sheet.name == choices.sheet)
        }
    except InputError:
        raise
    except BaseException as error:  # a panic in Rust is not an Exception
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{quoted(name)} is damaged, has a password, or is not a workbook: {quoted(error)}. "
            "Save it again as xlsx or CSV, with no password."
        ) from error


def _read_sheet(sheet: CalamineSheet, looks: Looks, name: str, choices: Choices) -> Table:
    table = read_grid(_rows(sheet, looks), name, choices)
    hidden = (
        f"Rows that are hidden or filtered out in {quoted(sheet.name)} were read too: "
        f"{looks.hidden_rows:,}. To leave them out, delete them."
    )
    return table.remarking(hidden) if looks.hidden_rows else table


def _check_size(content: bytes, name: str) -> None:
    """From the XML, since calamine would first load all of it."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.UNPACKED_BYTES.check(sum(member.file_size for member in archive.infolist()), name)
        for member in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", member):
                continue
            rows, last_row, width = 0, 0, 26
            with archive.open(member) as sheet:
                while chunk := sheet.read(2**22):
                    rows += chunk.count(b"</c></row>")
                    limits.ROWS.check(rows - HEAD_ROWS, name)
                    last_row = max([last_row, *map(int, _ROW.findall(chunk)[-1:])])
                    width = max([width, *map(column_number, set(_FAR_CELL.findall(chunk)))])
            limits.UNPACKED_BYTES.check(CELL_BYTES * last_row * width, name)


def _rows(sheet: CalamineSheet, looks: Looks) -> Iterator[list[str]]:
    """A cell that is merged down over several rows belongs to each of them."""
    if sheet.start is None:
        return
    top, left = sheet.start
    rows = sheet.to_python()
    for (down, across), code in looks.formats.items():
        is_inside = 0 <= down - top < len(rows) and 0 <= across - left < len(rows[0])
        if is_inside and isinstance(value := rows[down - top][across - left], float):
            rows[down - top][across - left] = as_shown(value, code)
    for (first, column), (last, _) in sheet.merged_cell_ranges or []:
        if top <= first < top + len(rows) and 0 <= column - left < len(rows[0]):
            for row in rows[first - top + 1 : last - top + 1]:
                row[column - left] = rows[first - top][column - left]
    for row in rows:
        yield [_shown(cell) for cell in row]


def _shown(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.replace("_x000D_", "")  # a carriage return, as some writers leave it
    return str(cell).upper() if isinstance(cell, bool) else as_text(cell)
