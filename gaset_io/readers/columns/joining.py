"""Several tables as one: more rows of the same layout, or vectors beside their text."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain
from pathlib import PurePath

import numpy as np

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names, vectors
from gaset_io.readers.cells.text import as_text
from gaset_io.readers.columns.roles import Roles
from gaset_io.readers.table import EMPTY, Cells, Table, Talk, distinct_names, find_column, listed

MAIN_ROLES = ("question", "answer", "label", "vector", "answer_vector")
MOST_IDS = 8
_IDS = {"id", "ids", "uuid", "key", "group"}  # a record's key in its object is its "group"


def roles_in(table: Table, chosen: Mapping[str, str]) -> Roles:
    """With those of the user's choices that this table can meet."""
    return Roles(table, {r: n for r, n in chosen.items() if not n or find_column(table, n)})


def layout(roles: Roles) -> frozenset[str]:
    """Tables with equal layouts can follow each other."""
    found = frozenset(role for role in MAIN_ROLES if role in roles.columns)
    return found or frozenset(f"column {names.plain_name(name)}" for name in roles.table.columns)


def is_only_vectors(roles: Roles) -> bool:
    return bool(roles.vectors) and not {"question", "answer"} & roles.columns.keys()


def stacked(parts: Sequence[Roles], name: str) -> Table:
    """One table's rows after another's. A column goes by its role, or else by its name."""
    first = parts[0]
    if len(parts) == 1:
        return replace(first.table, name=name)
    tables = [part.table for part in parts]
    limits.ROWS.check(sum(map(len, tables)), name)
    for part in parts:
        if layout(part) != layout(first):
            raise InputError(
                f"{quoted(first.table.name)} and {quoted(part.table.name)} cannot be joined: one "
                f"has the columns {listed(first.table.columns)}, and the other "
                f"{listed(part.table.columns)}. Give files with the same columns, or one at a time."
            )
    require_one_embedder([(table.name, table.preset.embedder) for table in tables])
    spelling: dict[str, str] = {}
    blocks: dict[str, dict[int, Cells]] = {}
    for at, part in enumerate(parts):
        renamed = {
            n: first.columns[r] for r, n in reversed(part.columns.items()) if r in first.columns
        }
        for own in sorted(part.table.columns, key=lambda own: at > 0 and own not in renamed):
            column = renamed.get(own) or spelling.get(own.casefold(), own)
            spelling.setdefault(own.casefold(), column)
            is_used_vector = own in renamed and own in part.vectors
            cells = (
                vectors.read_column(part.table, own) if is_used_vector else part.table.columns[own]
            )
            blocks.setdefault(column, {}).setdefault(at, cells)
    columns = {column: _chained(cells, tables) for column, cells in blocks.items()}
    origin = distinct_names([*columns, "file or sheet"])[-1]
    columns[origin] = [table.name for table in tables for _ in table.rows]
    guesses = (f"In {quoted(part.table.name)}: {w}" for part in parts[1:] for w in part.warnings)
    alike = all(table.preset.embedder for table in tables)
    return Table(
        name,
        columns,
        [row._replace(origin=row.origin or table.name) for table in tables for row in table.rows],
        (
            *_once(t.remarks for t in tables),
            f"Joined in this order: {listed(t.name for t in tables)}.",
        ),
        _once([*(table.warnings for table in tables), tuple(guesses)]),
        header=first.table.header,
        sheets=_once(table.sheets for table in tables),
        preset=first.table.preset if alike else replace(first.table.preset, embedder=None),
        renamed=first.table.renamed,
        is_split=any(table.is_split for table in tables),
        talk=reduce(Talk.joined, talks) if (talks := [t.talk for t in tables if t.talk]) else None,
    )


def _once(groups: Iterable[Sequence[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain(*groups)))


def _chained(blocks: dict[int, Cells], tables: list[Table]) -> Cells:
    matrices = [cells for cells in blocks.values() if isinstance(cells, np.ndarray)]
    if len(matrices) == len(tables):
        require_one_width([(t.name, m.shape[1]) for t, m in zip(tables, matrices, strict=True)])
        limits.UNPACKED_BYTES.check(sum(matrix.nbytes for matrix in matrices), tables[-1].name)
        return np.concatenate(matrices)
    return [cell for at, table in enumerate(tables) for cell in blocks.get(at, [None] * len(table))]


def require_one_width(widths: Sequence[tuple[str, int]]) -> None:
    for name, width in widths:
        if width != widths[0][1]:
            raise InputError(
                f"The vectors have mixed widths: {widths[0][1]:,} in {quoted(widths[0][0])} and "
                f"{width:,} in {quoted(name)}. Embed both with one model."
            )


def require_one_embedder(embedders: Sequence[tuple[str, str | None]]) -> None:
    known = [(name, embedder) for name, embedder in embedders if embedder]
    for name, embedder in known:
        if embedder != known[0][1]:
            raise InputError(
                f"{quoted(known[0][0])} was embedded by {quoted(known[0][1])}, and {quoted(name)} "
                f"by {quoted(embedder)}. Their vectors cannot be compared. Embed both with one."
            )


def joined_vectors(parts: Sequence[Roles]) -> Table:
    """Files of vectors follow each other, unless their names say whose they are."""
    name = " + ".join(part.table.name for part in parts)
    stems = [PurePath(part.table.name).stem for part in parts]
    lettered = "question" not in map(names.side_of, stems)  # a.npy and b.npy, not a.npy and q.npy
    answers = [
        part
        for part, stem in zip(parts, stems, strict=True)
        if names.side_of(stem) == "answer" and len(part.vectors) == 1 and len(stem) > lettered
    ]
    if len(answers) in (0, len(parts)):
        return stacked(parts, name)
    others = [part for part in parts if part not in answers]
    left, right = (stacked(side, side[0].table.name) for side in (others, answers))
    right = replace(right, columns={"answer_embedding": right.columns[answers[0].vectors[0]]})
    return replace(side_by_side(left, right), name=name)


def side_by_side(table: Table, beside: Table) -> Table:
    """Row for row. The columns `beside` come first, so that its vectors are the ones used."""
    if len(table) != len(beside):
        table, beside = (without_empty_rows(part) for part in (table, beside))
    beside = _in_order_of_ids(table, beside)
    if len(table) != len(beside):
        raise InputError(
            f"{quoted(table.name)} has {len(table):,} rows but {quoted(beside.name)} has "
            f"{len(beside):,} vectors. Give two files that match row for row, or remove one."
        )
    known = set(map(names.plain_name, table.columns))
    new = [
        n
        for n in beside.columns
        if names.plain_name(n) not in known or vectors.holds_vectors(beside, n)
    ]
    header = distinct_names([*table.columns, *new])[len(table.columns) :]
    added = {name: beside.columns[old] for name, old in zip(header, new, strict=True)}
    ahead = {name: cells for name, cells in added.items() if vectors.is_matrix(cells)}
    rows = [
        row._replace(fault=next((f for f in (row.fault, other.fault) if f not in ("", EMPTY)), ""))
        for row, other in zip(table.rows, beside.rows, strict=True)
    ]
    own = [name for name in table.columns if vectors.holds_vectors(table, name)]
    first = ahead if own else {}
    return replace(
        table,
        name=f"{table.name} + {beside.name}",
        columns={**first, **table.columns, **added},
        rows=rows,
        remarks=_once([table.remarks, beside.remarks]),
        warnings=_once([table.warnings, beside.warnings]),
        preset=replace(table.preset, roles={}, embedder=None),
    )


def without_empty_rows(table: Table) -> Table:
    filled = [index for index, row in enumerate(table.rows) if row.fault != EMPTY]
    return table if len(filled) == len(table) else table.take(filled)


def _in_order_of_ids(table: Table, beside: Table) -> Table:
    """Where both files carry the same ids, those say which vector is whose."""
    ours, theirs = _ids(table), _ids(beside)
    shared = {(a, b): len(ours[a].keys() & theirs[b].keys()) for a in ours for b in theirs}
    if not shared:
        return beside
    name, other = max(shared, key=shared.__getitem__)
    wanted, places, count = list(ours[name]), theirs[other], shared[name, other]
    # Numbers may only count the rows, from 0 in one file and from 1 in the other.
    are_numbers = all(map(str.isdigit, wanted))
    if count < (max(len(table), len(beside)) if are_numbers else len(table) / 2):
        return beside
    ordered = beside.take([places.get(key, 0) for key in wanted])
    rows = [
        row if key in places else row._replace(fault="no vector has its id")
        for key, row in zip(wanted, ordered.rows, strict=True)
    ]
    spare = [f"{len(beside) - count:,} vectors have an id that no row has."] * (count < len(beside))
    matched = [f"Vectors were matched to rows by {quoted(name)}."] * (list(places) != wanted)
    return replace(ordered, rows=rows).remarking(*matched).warning(*spare)


def _ids(table: Table) -> dict[str, dict[str, int]]:
    """For each column that may tell its rows apart, the index of each of its values."""
    named = (n for n in table.columns if _IDS.intersection(names.words_of(n)[-1:]))
    plainest = sorted(named, key=lambda name: len(names.words_of(name)))[:MOST_IDS]
    places = {n: {as_text(c): at for at, c in enumerate(table.columns[n])} for n in plainest}
    return {name: found for name, found in places.items() if len(found) == len(table)}
