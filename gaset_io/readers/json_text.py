"""Parse JSON, JSON Lines, or values that simply follow each other."""

import json
import re
from typing import Any

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits

BROKEN = object()  # stands for a line that is not JSON
_DECODER = json.JSONDecoder(strict=False)  # people paste line breaks and tabs into strings
_GAP = re.compile(r"(?:[\s,\ufeff]+|//[^\r\n]*)*+")
_LAST_COMMA = re.compile(r",( ?\})$")
_LINE = re.compile(r"\S[^\r\n]*")


def parse(text: str, name: str) -> Any:
    """The one value in the text, or a list of them all."""
    try:
        values = _values(text, name)
    except RecursionError:
        limits.NESTING.check(limits.NESTING.most + 1, name)
        raise
    _check_depth(values, name)
    return values[0] if len(values) == 1 else values


def _skip_gap(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at


def _values(text: str, name: str) -> list[Any]:
    values: list[Any] = []
    at = _skip_gap(text, 0)
    if not text.startswith("[", at):
        limits.ROWS.check(text.count("}\n{") + text.count("}\r\n{"), name)  # sooner than parsing
    try:
        while at < len(text):
            value, at = _array(text, at, name) if text[at] == "[" else _DECODER.raw_decode(text, at)
            values.append(value)
            limits.ROWS.check(len(values), name)
            at = _skip_gap(text, at)
    except InputError:
        raise
    except ValueError as error:
        values = _line_by_line(text, name)
        if 2 * sum(value is BROKEN for value in values) >= len(values):
            raise _not_json(name, error) from error
    return values


def _line_by_line(text: str, name: str) -> list[Any]:
    """In JSON Lines, one broken line need not spoil the others. Empty for any other layout."""
    values: list[Any] = []
    for match in _LINE.finditer(text, _skip_gap(text, 0)):
        line = match[0].strip()
        if not values and (not line.startswith("{") or line.endswith(("{", "["))):
            break
        try:
            values.append(_DECODER.decode(_LAST_COMMA.sub(r"\1", line.removesuffix(","))))
        except ValueError:
            values.append(BROKEN)
        limits.ROWS.check(len(values), name)
    return values


def _array(text: str, at: int, name: str) -> tuple[list[Any], int]:
    """Item by item, so that too many rows are refused early. A last comma does no harm."""
    items = []
    at = _skip_gap(text, at + 1)
    while not text.startswith("]", at):
        item, at = _DECODER.raw_decode(text, at)
        items.append(item)
        limits.ROWS.check(len(items), name)
        at = _skip_gap(text, at)
    return items, at + 1


def _not_json(name: str, error: ValueError) -> InputError:
    if isinstance(error, json.JSONDecodeError):
        cause = f" on line {error.lineno}, column {error.colno}: {quoted(error.msg)}"
    else:
        cause = f": {quoted(error)}"
    return InputError(f"{quoted(name)} is not valid JSON{cause}. Correct it, or export it again.")


def _check_depth(values: list[Any], name: str) -> None:
    depth = 0
    while values := [value for value in values if isinstance(value, dict | list)]:
        depth += 1
        limits.NESTING.check(depth, name)
        values = [
            inner
            for value in values
            if not (isinstance(value, list) and value and isinstance(value[0], float))  # a vector
            for inner in (value.values() if isinstance(value, dict) else value)
        ]
