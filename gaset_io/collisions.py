"""Find different texts that have the same vector. No rule can tell such texts apart."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gaset_core.geometry import unit
from gaset_io.embed import Rows
from gaset_io.errors import quoted, shortened

# Equal vectors differ by rounding error, which depends on what shared their batch. So they are
# compared by the cell that they fall in, on a grid along a few random directions.
DIRECTIONS = 16
CELL = 0.01
ROWS_AT_ONCE = 4096
LONGEST_EXAMPLE = 40


def find_collisions(texts: Sequence[str], rows: Rows) -> list[list[str]]:
    """Groups of texts that share a vector, and differ in more than case and spacing."""
    directions = np.random.default_rng(0).normal(size=(rows.table.shape[1], DIRECTIONS)) / CELL
    by_cell: defaultdict[bytes, list[str]] = defaultdict(list)
    for start in range(0, len(texts), ROWS_AT_ONCE):
        some = slice(start, start + ROWS_AT_ONCE)
        cells = (unit(rows.take(some).astype(np.float64)) @ directions).round().astype(np.int16)
        for cell, text in zip(cells, texts[some], strict=True):
            by_cell[cell.tobytes()].append(text)
    shared = (dict.fromkeys(group) for group in by_cell.values() if len(group) > 1)
    groups = ({_folded(text): text for text in group} for group in shared if len(group) > 1)
    return [list(group.values()) for group in groups if len(group) > 1]


def collision_warning(groups: list[list[str]], remedy: str) -> str:
    one, other = (quoted(shortened(text, LONGEST_EXAMPLE)) for text in max(groups, key=len)[:2])
    example = f"such as {one} and {other}" if one != other else f"such as two that begin {one}"
    return (
        f"{sum(map(len, groups)):,} texts have the same vector as a different text, {example}. "
        f"They cannot be told apart, so a wrong answer may count as right. {remedy}"
    )


def _folded(text: str) -> str:
    """Without case, spaces, or marks that cannot be seen."""
    joined = "".join(unicodedata.normalize("NFC", text.casefold()).split())
    return joined if joined.isprintable() else "".join(filter(str.isprintable, joined))
