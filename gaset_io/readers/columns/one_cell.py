"""A question and its answer in one text, as vector stores keep them."""

import re
from dataclasses import replace
from typing import Any

from gaset_io.errors import quoted
from gaset_io.readers.cells import names
from gaset_io.readers.cells.text import as_text, share
from gaset_io.readers.table import Table

LOOKED_AT = 20
# A word and a colon. At the start of a line, a full stop or a heading's end will do.
_MARK = re.compile(
    r"(?P<line>^[ \t#*>\[-]*)([^\W\d]{1,12}) ?\d{0,4}[*\]]*(?: ?[:：.)]|\]|$)\**"  # noqa: RUF001
    r"|(?<![^\W\d])\**([^\W\d]{1,12})\** ?[:：]\**",  # noqa: RUF001
    re.MULTILINE,
)


def with_pairs_split(table: Table) -> Table:
    """The same table, unless it has no such columns and one text of each row holds both."""
    if table.preset.roles or table.talk or table.is_transcript:
        return table
    for name in table.columns:
        cells = table.sample(name)[:LOOKED_AT]
        if share(map(_split, cells)) > 0.5 and not _has_pairs_beside(table, name):
            break
    else:
        return table
    pairs = [_split(cell) or (as_text(cell), "") for cell in table.columns[name]]
    sides = {side: [pair[at] for pair in pairs] for at, side in enumerate(names.SIDES)}
    rest = {
        f"outer.{other}" if names.plain_name(other) in sides else other: cells
        for other, cells in table.columns.items()
        if other != name
    }
    return replace(
        table,
        columns={**sides, **rest},
        header="certain",
        renamed={**table.renamed, name: "question"},
        is_split=True,
    ).remarking(f"Each text in {quoted(name)} was split into a question and its answer.")


def _has_pairs_beside(table: Table, name: str) -> bool:
    others = [other for other in table.columns if other != name and table.sample(other)]
    has_question, has_answer = (
        any(names.fit(other, side)[0] >= names.CLEAR for other in others) for side in names.SIDES
    )
    # A prompt may hold an example, or an attempt that the answer judges.
    return has_answer and (has_question or names.fit(name, "question")[0] >= names.CLEAR)


def _split(cell: Any) -> tuple[str, str] | None:
    if not isinstance(cell, str):
        return None
    marks: dict[str, list[re.Match[str]]] = {side: [] for side in names.SIDES}
    for mark in _MARK.finditer(cell):
        for side in names.SIDES:
            if names.fit(mark[2] or mark[3], side)[0] == names.EXACT:
                marks[side].append(mark)
    if not (asked := marks["question"]) or sum(m["line"] is not None for m in asked) > 1:
        return None
    later = [mark for mark in marks["answer"] if mark.start() > asked[0].end()]
    if not later:
        return None
    answer = min(later, key=lambda mark: mark["line"] is None)  # not the "A:" in "Plan A:"
    pair = as_text(cell[asked[0].end() : answer.start()]).rstrip("|; "), cell[answer.end() :]
    return (pair[0], as_text(pair[1])) if pair[0] and pair[1].strip() else None
