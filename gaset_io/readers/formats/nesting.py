"""Find the records in nested data: under an outer key, by split, by category, or as in SQuAD."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from gaset_io.readers.cells import json_text, names, vectors
from gaset_io.readers.cells.text import is_in_parts, is_prose, share
from gaset_io.readers.formats.header import SURE_PAIR
from gaset_io.readers.messages import dialects
from gaset_io.readers.messages.flattening import Record, flattened
from gaset_io.readers.messages.model import ASSISTANT, USER, Chat

EVERY_KEY = "*"
LOOKED_AT, MOST_KEYS, MOST_STEPS = 50, 30, 6
_PERFECT = names.BOTH + 2 * names.EXACT


class Route(NamedTuple):
    fit: int
    several: bool  # whether it leads to more than one record
    keys: tuple[str, ...] = ()


def holds_chat(flat: Record, is_lone: bool = True) -> bool:
    """Also as JSON in a string. A lone chat whose speakers are only named is read as rows."""
    inner = flattened({key: json_text.decoded(value) for key, value in flat.items()})
    chats = (value for value in inner.values() if isinstance(value, Chat))
    return any(not is_lone or share(m.side for m in c.messages if m.seen) > 0.7 for c in chats)


def route_to(records: list[Record], field: str, steps: int = MOST_STEPS) -> tuple[str, ...] | None:
    """The keys that lead to the list of records that have this field."""
    sample = records[:LOOKED_AT]
    for key in islice(dict.fromkeys(chain(*sample)), 500 * bool(steps)):
        children = [child for record in sample for child in _records_in(record.get(key))]
        inner = route_to(children, field, steps - 1) if children else None
        if inner or (inner is not None and any(isinstance(r.get(key), list) for r in sample)):
            return (key, *inner)
    found = (key for record in sample for key in flattened(record))
    return () if names.plain_name(field) in map(names.plain_name, found) else None


def find_route(
    records: list[Record], chosen: Collection[str], steps_left: int = MOST_STEPS
) -> Route:
    """The keys that lead to the level whose own names fit best. A tie goes to the outer one."""
    sample = records[:LOOKED_AT]
    best = Route(_fit(sample, chosen), len(records) > 1)
    if not steps_left or (best.fit >= _PERFECT and best.several):
        return best
    keys = [key for key in dict.fromkeys(chain(*sample)) if key != "error"]
    by_size = sorted(keys, key=lambda key: -sum(len(_records_in(r.get(key))) for r in sample))
    tried = [EVERY_KEY] if len(sample) == 1 and is_alike(sample[0]) else []
    for key in tried + by_size[:MOST_KEYS]:
        inner = (child for record in sample for _, child in _children(record, key))
        if children := list(islice(inner, LOOKED_AT)):
            route = find_route(children, chosen, steps_left - 1)
            if route.fit < names.LOOSE and len(children) > len(sample) and _has_prose(children):
                route = Route(names.LOOSE, several=True)  # perhaps messages, under unknown names
            if route[:2] > best[:2] or (route.several and not best.several and _wraps(best, route)):
                best = route._replace(keys=(key, *route.keys))
    return best


def _has_prose(records: list[Record]) -> bool:
    texts = ([v for v in flattened(record).values() if isinstance(v, str)] for record in records)
    return share(any(is_prose([text]) for text in found) for found in texts) > 0.5


def _wraps(outer: Route, inner: Route) -> bool:
    """One record is never a data set, however its keys are named."""
    return inner.fit > 0 or outer.fit < names.BOTH


def follow(
    items: Iterable[Any], keys: tuple[str, ...], numbers: Iterator[int] | None = None
) -> Iterator[Any]:
    """Each inner record also gets the plain values around it, such as its category.

    An item that is no record, or has none inside, still gives a row, so that it is listed.
    With `numbers`, the records of each innermost list are marked as one conversation.
    """
    for item in items:
        if not keys or not isinstance(item, dict):
            yield item
            continue
        kept = {key: value for key, value in item.items() if isinstance(value, str | int | float)}
        if keys[0] != EVERY_KEY and len(_records_in(item.get(keys[0]))) == 1:
            kept |= _vectors_in({key: value for key, value in item.items() if key != keys[0]})
        around = {f"outer.{key.removeprefix('outer.')}": value for key, value in kept.items()}
        if numbers:
            around.pop("outer.conversation", None)
            around = {"outer.conversation": next(numbers)} | around
        inner = [
            around | ({"group": under} if keys[0] == EVERY_KEY else {}) | child
            for under, child in _children(item, keys[0])
        ]
        yield from follow(inner, keys[1:], numbers) if inner else [around]


def _vectors_in(record: Record, prefix: str = "") -> Record:
    """A store keeps a record's vectors beside it, perhaps by name."""
    found = {prefix + key: value for key, value in record.items() if vectors.is_vector(value)}
    for key, value in record.items():
        if isinstance(value, dict) and len(value) <= MOST_KEYS:
            found |= _vectors_in(value, f"{prefix}{key}.")
    return found


def _fit(sample: list[Record], chosen: Collection[str]) -> int:
    filled: Record = {}
    for record in sample:
        filled |= {key: value for key, value in flattened(record).items() if value}
    if holds_chat(filled, is_lone=len(sample) == 1):
        return _PERFECT
    said = [m for record in sample for m in dialects.read(record) if m.is_speech]
    if {USER, ASSISTANT} <= {message.side for message in said}:  # each record is a message
        return _PERFECT
    least = SURE_PAIR * (len({m.speaker for m in said if m.time is not None}) > 1)
    # A list of records under "questions" is a level further in, not a question.
    inner = {key for key, value in filled.items() if _records_in(value) and not is_in_parts(value)}
    inner |= {key for key, value in filled.items() if isinstance(value, int | float)}  # a count
    own = (key for key in filled if key not in inner or not names.fit(key, "question")[0])
    return max(least, names.header_fit(islice(own, 500), chosen))


def is_alike(record: Record) -> bool:
    """Whether the keys are data, such as ids or "train" and "test", over records of one kind."""
    groups = [found for value in record.values() if (found := _records_in(value))]
    if len(groups) < max(2, len(record) / 2):
        return False
    first = groups[0][0].keys()
    return all(2 * len(first & group[0].keys()) > len(first) for group in groups[:LOOKED_AT])


def _children(record: Record, key: str) -> Iterator[tuple[str, Record]]:
    for under in record if key == EVERY_KEY else [key]:
        for child in _records_in(record.get(under)):
            yield under, child


def _records_in(value: Any) -> list[Record]:
    if isinstance(value, dict):
        return [value] if value else []
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [item for item in value if isinstance(item, dict)]
    return []
