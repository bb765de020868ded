"""What calamine leaves out of an xlsx file: percentages, currencies and hidden rows."""

import io
import re
import zipfile
from typing import NamedTuple

from lxml import etree

_BUILT_IN = {"5": "$#,##0", "6": "$#,##0", "7": "$#,##0.00", "8": "$#,##0.00"}
_BUILT_IN |= {"9": "0%", "10": "0.00%"}
_CURRENCY = re.compile(r"\[\$([^\]-]*)[^\]]*\]")
_UNPRINTED = re.compile(r'\[[^\]]*\]|[_*].|["\\]')
_NUMBER = re.compile(r"([^#0]*)([#0,]+)(?:\.([0#]+))?([^#0]*)")
_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^<>]*? s="(\d+)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*?hidden="(?:1|true)"')
CHUNK = 2**22


class Looks(NamedTuple):
    formats: dict[tuple[int, int], str]  # by row and column, from 0
    hidden_rows: int = 0


def looks_of_sheets(content: bytes) -> dict[str, Looks]:
    parser = etree.XMLParser(resolve_entities=False)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = ("xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        if not set(parts) <= set(members := archive.namelist()):
            return {}
        styles, book, links = (etree.fromstring(archive.read(part), parser) for part in parts)
        codes = {each.get("numFmtId"): each.get("formatCode") for each in styles.iter("{*}numFmt")}
        used = (xf.get("numFmtId") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
        formats = {at: _printed((_BUILT_IN | codes).get(key) or "") for at, key in enumerate(used)}
        paths = {link.get("Id"): link.get("Target", "").rpartition("/")[2] for link in links}
        found = {}
        for sheet in book.iter("{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if (path := f"xl/worksheets/{paths.get(link)}") in members:
                found[sheet.get("name")] = _looks(archive, path, formats)
        return found


def _printed(code: str) -> str:
    """The format for a positive number, if it has a sign or a unit. Otherwise empty."""
    code = _UNPRINTED.sub("", _CURRENCY.sub(r"\1", code.partition(";")[0])).strip()
    parts = _NUMBER.fullmatch(code)
    return code if parts and (parts[1] + parts[4]).strip() else ""


def _looks(archive: zipfile.ZipFile, path: str, formats: dict[int, str]) -> Looks:
    cells, hidden, rest = {}, 0, b""
    with archive.open(path) as sheet:
        while chunk := sheet.read(CHUNK):
            whole, _, rest = (rest + chunk).rpartition(b">")
            hidden += len(_HIDDEN_ROW.findall(whole))
            for letters, row, style in _CELL.findall(whole) if any(formats.values()) else ():
                if code := formats.get(int(style)):
                    cells[int(row) - 1, column_number(letters) - 1] = code
    return Looks(cells, hidden)


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def as_shown(value: float, code: str) -> str:
    """An amount of under 1 keeps its digits, since a call's cost would be shown as $0.00."""
    parts = _NUMBER.fullmatch(code)
    assert parts
    before, whole, decimals, after = parts.groups("")
    size = abs(value) * (100 if "%" in code else 1)
    digits = f"{size:{',' * (',' in whole)}.{len(decimals)}f}"
    if "%" not in code and size < 1 and float(digits) != size:
        digits = f"{size:.12f}".rstrip("0")
    return f"{'-' * (value < 0)}{before}{digits}{after}"
