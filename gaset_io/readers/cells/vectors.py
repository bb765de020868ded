"""Vectors in a table: one in each cell, or spread over a run of columns."""

import base64
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any, Protocol, runtime_checkable

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names
from gaset_io.readers.cells.text import NUMBER, as_text, share
from gaset_io.readers.table import Cells, Table, is_filled

FEWEST_UNNAMED = 8  # fewer numbers than this, under another name, are scores or coordinates
LOOKED_AT = 20
_WRAPPING = re.compile(
    r"(np|numpy)\.\w+|array|tensor|,\s*(dtype|device|grad_fn|shape)=.*|[\[\](){}\"']", re.DOTALL
)
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
_HEX = re.compile(r"(?:\\+x|0x|[xX]')?((?:[0-9a-fA-F]{8}){8,}+)'?")
_BASE64 = re.compile(r"(?:b')?([A-Za-z0-9+/_-]{42,}+={0,2})'?")
_NUMBERED = re.compile(r"(.*?)(\d+)\]?")


@runtime_checkable
class Packed(Protocol):
    """A column that holds its vectors in one block of memory."""

    def widths(self) -> Sequence[int]: ...
    def matrix(self, width: int) -> Floats: ...


def is_matrix(cells: Cells) -> bool:
    return isinstance(cells, np.ndarray) and cells.ndim == 2


def is_vector(value: Any) -> bool:
    """Of a value in JSON: a list of numbers with fractions, or a batch of one such list."""
    numbers = _numbers_in(value)[:LOOKED_AT] if isinstance(value, list) else []
    kinds = set(map(type, numbers))
    return len(numbers) > 1 and float in kinds and kinds <= {float, int}


def holds_vectors(table: Table, name: str) -> bool:
    if is_matrix(table.columns[name]):
        return True
    found = [_numbers_in(cell) for cell in table.sample(name)[:LOOKED_AT]]
    named = names.names_a_vector(name)
    fewest = 2 if named else FEWEST_UNNAMED
    lists = [[str(number) for number in cell] for cell in found if len(cell) >= fewest]
    shortened = [cell for cell in found if len(cell) == 7 and cell[3] == "..."]
    if any(_has_fractions([str(number) for number in cell]) for cell in shortened):
        return all(NUMBER.fullmatch(str(number)) for number in shortened[0][:3])
    numeric = [cell for cell in lists if share(map(NUMBER.fullmatch, cell[:LOOKED_AT])) > 0.7]
    if not numeric or (not named and len(numeric) < len(found) / 2):
        return False
    return named or (len(set(map(len, numeric))) == 1 and _has_fractions(numeric[0]))


def read_column(table: Table, name: str) -> Floats:
    """(n, d). A cell that holds no vector gives NaN, so that its row is skipped."""
    cells = table.columns[name]
    if isinstance(cells, np.ndarray):
        return cells
    if isinstance(cells, Packed):
        return cells.matrix(_one_width(table, name, cells.widths()))
    vectors = []
    for row, cell in zip(table.rows, cells, strict=True):
        numbers = _numbers_in(cell)
        if isinstance(cell, str) and len(numbers) > 2 and ("..." in numbers or "…" in numbers):
            raise InputError(
                f"In {quoted(table.name)}, the vector in row {row.number} of {quoted(name)} was "
                "shortened with “...” when it was printed, so most of its numbers are lost. "
                "Save the vectors with .tolist(), or as Parquet or NPY."
            )
        vectors.append(_as_vector(numbers))
        limits.DIMENSIONS.check(len(vectors[-1]), table.name)
    width = _one_width(table, name, [len(vector) for vector in vectors])
    limits.UNPACKED_BYTES.check(4 * width * len(vectors), table.name)
    return np.array([vector if len(vector) else np.full(width, np.nan) for vector in vectors])


def _one_width(table: Table, name: str, widths: Sequence[int]) -> int:
    first_rows: dict[int, int] = {}
    for row, width in zip(table.rows, widths, strict=True):
        if width and not row.fault:
            first_rows.setdefault(width, row.number)
    if not first_rows:
        raise InputError(
            f"In {quoted(table.name)}, the column {quoted(name)} holds no vectors. Choose one "
            "whose cells are lists of numbers, such as [0.12, -0.5]."
        )
    (width, number), *others = first_rows.items()
    limits.DIMENSIONS.check(max(first_rows), table.name)
    if others:
        raise InputError(
            f"In {quoted(table.name)}, the vectors in {quoted(name)} have mixed widths: {width:,} "
            f"in row {number} and {others[0][0]:,} in row {others[0][1]}. Embed every row with "
            "one model."
        )
    return width


def _numbers_in(cell: Any) -> Sequence[Any]:
    """From a list, or from JSON's, NumPy's, PyTorch's or Postgres's way of writing one."""
    if isinstance(cell, np.ndarray):
        return cell.tolist()  # type: ignore[no-any-return]
    if isinstance(cell, list):
        return cell[0] if len(cell) == 1 and isinstance(cell[0], list) else cell
    if not isinstance(cell, str):
        return []
    if unpacked := _unpacked(cell):
        return unpacked
    text = cell.strip(" []")
    if not text[:1].isdigit() or not text[-1:].isdigit() or "(" in text:
        text = _WRAPPING.sub(" ", text)
    if "." not in text and "," in text:
        spaced = text.replace(";", " ").split()
        if len(spaced) > 1 and all(map(_DECIMAL_COMMA.fullmatch, spaced)):
            return [number.replace(",", ".") for number in spaced]
    return text.replace(",", " ").replace(";", " ").replace("|", " ").split()


def _unpacked(text: str) -> list[float]:
    """Floats' own bytes, in hex or base64. A hash's bytes would give numbers of wild sizes."""
    with suppress(ValueError), np.errstate(invalid="ignore"):
        if found := _HEX.fullmatch(text):
            content = bytes.fromhex(found[1])
        elif found := _BASE64.fullmatch(text):
            content = base64.urlsafe_b64decode(found[1] + "==")
        else:
            return []
        for kind in ("<f4", "<f8"):
            numbers = np.frombuffer(content, kind)
            sizes = np.abs(numbers[numbers != 0])
            is_tame = (sizes < 1e3).all() and (sizes < 1e-7).sum() <= len(sizes) / 5
            if is_tame and len(numbers) >= FEWEST_UNNAMED:
                return list(numbers.tolist())
    return []


def _as_vector(numbers: Sequence[Any]) -> Floats:
    try:
        vector = np.array(numbers, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return np.empty(0)
    return vector if vector.ndim == 1 and not np.isnan(vector).all() else np.empty(0)


def find_runs(header: Sequence[str], samples: Sequence[Sequence[Any]]) -> dict[str, list[int]]:
    """Columns such as e0…e383, by the name for them all. `samples` has each one's first cells."""
    groups: dict[str, list[tuple[int, int]]] = {}
    for position, name in enumerate(header):
        if match := _NUMBERED.fullmatch(name[: names.LONGEST_NAME]):
            groups.setdefault(match[1], []).append((int(match[2]), position))
    runs = {}
    for prefix, members in groups.items():
        texts = {
            position: [as_text(cell) for cell in samples[position][:LOOKED_AT] if is_filled(cell)]
            for _, position in members
        }
        numeric = [at for _, at in sorted(members) if share(map(NUMBER.fullmatch, texts[at])) > 0.5]
        run = _without_counters(numeric, texts) if prefix == "Column " else numeric
        alone = len(numeric) == len(header)
        named = names.names_a_vector(prefix) or names.plain_name(prefix) in ("e", "dim")
        fractions = _has_fractions([text for at in run for text in texts[at]])
        lettered = len(names.plain_name(prefix)) <= 1 and min(members)[0] == 0  # v0, v1, v2
        likely = fractions and (lettered or len(run) >= FEWEST_UNNAMED)
        if len(run) >= 2 and (named or alone or likely):
            runs[f"{header[run[0]]}…{header[run[-1]]}"] = run
    return runs


def _without_counters(positions: list[int], texts: dict[int, list[str]]) -> list[int]:
    """With no header, whole numbers on either side of fractions are an index or a label."""
    kinds = groupby(positions, key=lambda at: _has_fractions(texts[at]))
    stretches = [(fractions, list(members)) for fractions, members in kinds]
    if not any(fractions for fractions, _ in stretches):
        return positions
    for end in (0, -1):
        fractions, members = stretches[end]
        if not fractions and any(set(texts[at]) != {"0"} for at in members):
            stretches.pop(end)
    return [at for _, members in stretches for at in members]


def _has_fractions(texts: Sequence[str]) -> bool:
    return any(re.search(r"[.,]\d*[1-9]|\d[eE]-", text) for text in texts)


def as_matrix(rows: Sequence[Sequence[Any]]) -> Floats:
    """Rows of numbers, or of text with a decimal point or comma. Anything else is NaN."""
    try:
        matrix = np.array(rows, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    return matrix if matrix.ndim == 2 else np.array([list(map(_number, row)) for row in rows])


def _number(cell: Any) -> float:
    try:
        return float(str(cell).replace(",", ".").replace("−", "-"))
    except ValueError:
        return np.nan


def gather_runs(columns: dict[str, Cells], file_name: str) -> dict[str, Cells]:
    """The same columns, with each run made into one."""
    header, cells = list(columns), list(columns.values())
    gathered = dict(columns)
    for name, run in find_runs(header, [list(column[:LOOKED_AT]) for column in cells]).items():
        limits.DIMENSIONS.check(len(run), file_name)
        parts = [gathered.pop(header[at]) for at in run]
        gathered[name] = np.column_stack(
            [part if isinstance(part, np.ndarray) else as_matrix([list(part)])[0] for part in parts]
        )
    return gathered
