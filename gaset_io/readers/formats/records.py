"""From parsed JSON, in any of its usual shapes, to a Table."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, count, islice
from typing import Any

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import json_text, names, vectors
from gaset_io.readers.cells.text import as_text, is_prose, share
from gaset_io.readers.choices import Choices
from gaset_io.readers.formats import nesting
from gaset_io.readers.formats.grid import read_grid
from gaset_io.readers.messages.dialects import as_chat
from gaset_io.readers.messages.flattening import Record, as_columns, flattened
from gaset_io.readers.messages.model import USER
from gaset_io.readers.table import Cells, Row, Table, distinct_names, listed, numbered

LOOKED_AT, FEW_COLUMNS = 100, 4
_ID = re.compile(r"(?=.*\d)[\w:./#-]+", re.ASCII)


def read_json(text: str, name: str, choices: Choices) -> Table:
    values = json_text.parse(text, name)
    head = list(islice(values, 2))
    if len(head) == 1 and isinstance(head[0], dict):
        return _from_object(head[0], name, choices)
    if not head or (len(head) == 1 and "[" not in text):
        raise InputError(f"{quoted(name)} holds no records. Give a list, with one for each row.")
    return _from_list(chain(head, values), name, choices)


def _from_list(values: Iterable[Any], name: str, choices: Choices) -> Table:
    rest = iter(values)
    head = list(islice(rest, LOOKED_AT))
    items = chain(head, rest)
    sample = [item for item in head if item is not None and item is not json_text.BROKEN]
    if share(isinstance(item, dict) for item in sample) >= 0.5:
        return _from_records(items, name, choices)
    if share(isinstance(json_text.decoded(item), dict) for item in sample) >= 0.5:
        return _from_records(map(json_text.decoded, items), name, choices)
    if any(map(_is_conversation, sample)):
        return _from_records((_under("messages", item) for item in items), name, choices)
    if share(isinstance(item, list) for item in sample) < 0.5:
        return _from_records((_under("text", item) for item in items), name, choices)
    rows = [item if isinstance(item, list) else [] for item in islice(items, limits.ROWS.most + 1)]
    limits.ROWS.check(len(rows), name)
    cells = list(chain(*rows[:20]))
    if share(isinstance(cell, dict) for cell in cells) > 0.5:  # pages of records
        return _from_records(chain(*rows), name, choices)
    if all(isinstance(cell, int | float | None) for cell in cells):
        return Table(name, {"embedding": rows}, numbered(len(rows)))
    return read_grid(([_grid_cell(cell) for cell in row] for row in rows), name, choices)


def _is_conversation(value: Any) -> bool:
    chat = as_chat(value)
    return chat is not None and bool(chat.said_by(USER))


def _under(key: str, item: Any) -> Any:
    return item if item is json_text.BROKEN else {key: item}


def _grid_cell(cell: Any) -> str:
    is_vector = isinstance(cell, list) and cell and isinstance(cell[0], int | float)
    return str(cell) if is_vector else as_text(cell)


def _from_records(items: Iterable[Any], name: str, choices: Choices) -> Table:
    rest = iter(items)
    head = list(islice(rest, LOOKED_AT))
    records = [item for item in head if isinstance(item, dict)]
    text = choices.messages.get("text")
    to_text = nesting.route_to(records, text) if text else None
    keys = (
        nesting.find_route(records, choices.columns.values()).keys if to_text is None else to_text
    )
    if keys:
        table = _table(nesting.follow(chain(head, rest), keys, count() if to_text else None), name)
        return table.remarking(f"The rows are the records under {quoted('.'.join(keys))}.")
    return _table(chain(head, rest), name)


def _table(items: Iterable[Any], name: str) -> Table:
    rows: list[Row] = []

    def records() -> Iterator[Record]:
        for number, item in enumerate(items, 1):
            rows.append(Row(number, "" if isinstance(item, dict) else "not a valid JSON record"))
            yield item if isinstance(item, dict) else {}

    spellings: dict[str, list[tuple[str, list[Any]]]] = {}
    for key, cells in as_columns(records(), name)[0].items():
        spellings.setdefault(key.strip().casefold(), []).append((key, cells))
    columns: list[tuple[str, Cells]] = []
    for alike in spellings.values():  # one record's "Question" is another's "question"
        if len(alike) > 1:
            filled = [
                [c for c in row if c is not None] for row in zip(*dict(alike).values(), strict=True)
            ]
            if max(map(len, filled)) <= 1:
                alike = [(alike[0][0], [cells[0] if cells else None for cells in filled])]
        columns += alike
    return _named(columns, rows, name)


def _named(columns: list[tuple[str, Cells]], rows: list[Row], name: str) -> Table:
    header = distinct_names(as_text(key) for key, _ in columns)
    named = dict(zip(header, (cells for _, cells in columns), strict=True))
    return Table(name, vectors.gather_runs(named, name), rows)


def _from_object(record: Record, name: str, choices: Choices) -> Table:
    if (text := choices.messages.get("text")) and nesting.route_to([record], text):
        return _from_records([record], name, choices)
    asked = (key for key, value in record.items() if isinstance(value, str))
    if any(map(vectors.is_vector, record.values())) and names.header_fit(asked):
        return _table([record], name)  # its vector's numbers are no rows
    if (table := _by_id(record, name) or _by_column(record, name, choices)) is not None:
        return table
    route = nesting.find_route([record], choices.columns.values())
    if route.several or record.get("error") or nesting.holds_chat(flattened(record)):
        return _from_records([record], name, choices)
    values = list(record.values())
    lists = {key: value for key, value in record.items() if isinstance(value, list) and value}
    if len(record) > 1 and (table := _by_key(record, lists, name)) is not None:
        return table
    if lists:
        key = max(lists, key=lambda key: len(lists[key]))
        table = _from_list(lists.pop(key), name, choices)
        table = table.remarking(f"The rows are the list under {quoted(key)}.")
        return table.warning(f"These lists were not read: {listed(lists)}.") if lists else table
    inner = [value for value in values if isinstance(value, dict) and value]
    if inner and route.fit < names.BOTH:
        return _from_object(max(inner, key=len), name, choices)
    return _table([record], name)


def _by_id(record: Record, name: str) -> Table | None:
    """An object of vectors by id, with what its neighbours hold under the same ids."""
    maps = {key: value for key, value in record.items() if isinstance(value, dict)}
    for key, by_id in maps.items():
        is_named = names.names_a_vector(key) and len(by_id) > 1
        if is_named and all(map(vectors.is_vector, by_id.values())):
            lists = [v for v in record.values() if isinstance(v, list) and len(v) > 1]
            if lists or share(map(_ID.fullmatch, by_id)) <= 0.9:
                return None
            rows = ({"id": at} | {k: held.get(at) for k, held in maps.items()} for at in by_id)
            return _table(rows, name)
    return None


def _by_key(record: Record, lists: dict[str, list[Any]], name: str) -> Table | None:
    """An object whose keys are not names that we know: questions, labels, or odd columns."""
    keys = list(islice(record, 200))
    if names.header_fit(keys) >= names.CLEAR and not is_prose(keys):
        return None
    if all(isinstance(value, str) for value in record.values()):
        table = _table([{"question": k, "answer": v} for k, v in record.items()], name)
        return table.warning("Each key was read as a question, and its value as the answer.")
    if len(lists) < len(record):
        return None
    if all(isinstance(cells[0], float) for cells in lists.values()):
        role = "id" if share(map(_ID.fullmatch, keys)) > 0.9 else "text"
        return _table([{role: key, "embedding": cells} for key, cells in lists.items()], name)
    if not all(isinstance(cells[0], str | int | float) for cells in lists.values()):
        return None
    if len(lists) <= FEW_COLUMNS and len(set(map(len, lists.values()))) == 1:
        return _from_columns(lists, keys, name)
    table = _table([{"label": k, "text": text} for k, v in lists.items() for text in v], name)
    return table.warning("Each key was read as a label, and its list as the questions.")


def _by_column(record: Record, name: str, choices: Choices) -> Table | None:
    """pandas' "split" and "columns" layouts, or a list for each column; perhaps wrapped."""
    header, data = record.get("columns"), record.get("data", record.get("rows"))
    if isinstance(header, list) and isinstance(data, list) and data and isinstance(data[0], list):
        header = [str(key.get("name") if isinstance(key, dict) else key) for key in header]
        rows = [
            dict(zip(header, row, strict=False)) if isinstance(row, list) else row for row in data
        ]
        return _table(rows, name)
    indexed = {
        key: value
        for key, value in record.items()
        if isinstance(value, dict) and len(value) > 1 and all(map(str.isdigit, value))
    }
    if len(indexed) == len(record) and record and not all(map(str.isdigit, record)):
        index = dict.fromkeys(chain(*indexed.values()))
        return _table(
            [{key: cells.get(at) for key, cells in indexed.items()} for at in index], name
        )
    lists = {key: value for key, value in record.items() if isinstance(value, list) and value}
    plain = [key for key, cells in lists.items() if not isinstance(cells[0], dict)]
    if len(plain) <= limits.COLUMNS.most and _names_columns(plain, choices):
        return _from_columns(lists, plain, name)
    for value in list(record.values())[: nesting.MOST_KEYS]:
        if isinstance(value, dict) and len(record) < 10 and not nesting.is_alike(record):
            table = _by_column(value, name, choices)
            if table is not None and len(table) > 1:
                return table
    return None


def _names_columns(keys: Collection[str], choices: Choices) -> bool:
    return (
        any(
            names.fit(key, "question")[0] >= names.LIKELY
            or names.names_a_vector(key)
            or key in choices.columns.values()
            for key in keys
        )
        or names.header_fit(keys) >= names.BOTH
    )


def _from_columns(lists: dict[str, list[Any]], plain: list[str], name: str) -> Table | None:
    main = max(plain, key=lambda key: (names.fit(key, "question"), names.names_a_vector(key)))
    length = len(lists[main])
    if any(isinstance(cells[0], dict) and len(cells) > length for cells in lists.values()):
        return None  # a list of records, beside a list of tags or the like
    for key in plain:
        needed = names.fit(key, "answer")[0] >= names.CLEAR or names.names_a_vector(key)
        if needed and len(lists[key]) != length:
            raise InputError(
                f"In {quoted(name)}, {quoted(main)} has {length:,} items but {quoted(key)} has "
                f"{len(lists[key]):,}. Give lists that match item for item."
            )
    limits.ROWS.check(length, name)
    columns = {key: cells for key, cells in lists.items() if len(cells) == length}
    return _table(
        [{key: cells[at] for key, cells in columns.items()} for at in range(length)], name
    )
