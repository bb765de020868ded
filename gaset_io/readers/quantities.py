"""Times and costs, as people write them. A cell that holds none gives NaN."""

import re
import unicodedata
import warnings
from collections.abc import Sequence

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.errors import InputError, quoted

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_AMOUNT = re.compile(r"([^\d#/]{0,5}?)([.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+)?)([^\d]{0,12})")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # a thousand and more, or three decimals
_SHORT_DATE = re.compile(r"(\d{1,2})[/.-](\d{1,2})[/.-]\d{2,4}\b")


def read_costs(texts: Sequence[str], column: str) -> tuple[Floats, list[str]]:
    """The amounts, with any currency sign or unit left off, and what had to be guessed."""
    matches = [_AMOUNT.fullmatch(unicodedata.normalize("NFKC", text)) for text in texts]
    digits = [re.sub("[' ]", "", match[2]) if match else "" for match in matches]
    units = {(match[1] + match[3]).strip(" -−+()") for match in matches if match} - {""}
    notes = []
    if len(units) > 1:
        first, second = sorted(units)[:2]
        notes.append(
            f"The costs in {quoted(column)} have different units, such as {quoted(first)} and "
            f"{quoted(second)}. Only their numbers were read."
        )
    marks = [mark for number in set(digits) if (mark := _decimal_mark(number))]
    mark = max(".,", key=marks.count)
    if not marks and (unclear := next((number for number in digits if "," in number), None)):
        notes.append(
            f"In {quoted(column)}, {quoted(unclear)} was read as a whole number. If that comma is "
            "a decimal mark, write it as a point."
        )
    costs = np.full(len(texts), np.nan)
    for index, (match, number) in enumerate(zip(matches, digits, strict=True)):
        own = _decimal_mark(number) or mark
        number = number.replace("," if own == "." else ".", "").replace(",", ".")
        if match and _PLAIN.fullmatch(number) and not set(match[1]) & set("-−("):
            costs[index] = float(number)
    return costs, notes


def _decimal_mark(number: str) -> str | None:
    """None where the number does not tell."""
    marks = [character for character in number if character in ".,"]
    if not marks or _GROUPED.fullmatch(number):
        return None
    if marks.count(marks[-1]) > 1:  # only a thousands mark repeats
        return "," if marks[-1] == "." else "."
    return marks[-1]


def read_times(
    texts: Sequence[str], column: str, day_first: bool | None
) -> tuple[Floats, list[str]]:
    """Seconds for dates, or the column's own numbers, and what had to be guessed."""
    numbers = [float(text) if _PLAIN.fullmatch(text) else np.nan for text in texts]
    if 2 * np.isfinite(numbers).sum() > sum(map(bool, texts)):
        return np.array(numbers), []
    dates = [match for text in texts if (match := _SHORT_DATE.match(text))]
    by_day, by_month = (next((m[0] for m in dates if int(m[at]) > 12), None) for at in (1, 2))
    if day_first is None and by_day and by_month:
        raise InputError(
            f"The dates in {quoted(column)} are written both ways: {quoted(by_day)} and "
            f"{quoted(by_month)}. Write them all as 2026-01-31."
        )
    times = _seconds(texts, not by_month if day_first is None else day_first)
    if day_first is None and dates and not (by_day or by_month):
        other = _seconds(texts, day_first=False)
        if (times.argsort(kind="stable") != other.argsort(kind="stable")).any():
            example = next(match[0] for match in dates if int(match[1]) != int(match[2]))
            return times, [
                f"Dates such as {quoted(example)} were read with the day first. If the month is "
                "first, say so with --dates month-first."
            ]
    return times, []


def _seconds(texts: Sequence[str], day_first: bool) -> Floats:
    import pandas as pd  # slow to import, and most files are read without it

    def year_first(match: re.Match[str]) -> str:
        day, month = (match[1], match[2]) if day_first else (match[2], match[1])
        year = int(match[0][match.end(2) + 1 :])
        year += 0 if year >= 100 else 2000 if year < 69 else 1900
        return f"{year}-{int(month):02}-{int(day):02}"

    def standard(text: str) -> str:
        if match := _SHORT_DATE.match(text):
            return year_first(match) + text[match.end() :]
        if _PLAIN.fullmatch(text) or not re.search(r"\d", text):  # pandas would read "now"
            return ""
        return re.sub("[年月]", "-", text).replace("日", " ")

    cells = pd.Series([standard(text) for text in texts], dtype=object)
    seconds = np.full(len(cells), np.nan)
    for layout in ("ISO8601", "mixed"):  # the first is a hundred times quicker
        left = np.isnan(seconds)
        with warnings.catch_warnings(action="ignore"):
            moments = pd.to_datetime(cells[left], format=layout, errors="coerce", utc=True)
        seconds[left] = (moments - pd.Timestamp(0, tz="UTC").as_unit("s")).dt.total_seconds()
    return seconds
