"""Private notes under a mark that we do not know: suspect it, and hide what the user names."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, takewhile
from typing import Any

from gaset_io.readers.cells import names
from gaset_io.readers.cells.text import as_flag, as_text, share
from gaset_io.readers.choices import Choices
from gaset_io.readers.messages.fields import (
    HARMLESS_KEYS,
    HARMLESS_VALUES,
    fields_of,
    is_for_insiders,
)
from gaset_io.readers.messages.model import ASSISTANT, USER, Exchange, Mark, Message

LONGEST_VALUE, MOST_VALUES = 30, 6
# How many replies must have a mark, for each question. A model's carry many, and are no notes.
RARE, COMMON = 0.01, 0.2
NAMED = (("private", "by choice"),)  # the marks of a note that the user named


def marks_of(fields: Iterable[tuple[str, Any]], prefix: str = "") -> Iterator[Mark]:
    """Each short value with its key. Nested keys are joined by dots."""
    for key, value in fields:
        if isinstance(value, dict):
            yield from marks_of(value.items(), f"{prefix}{key}.")
        elif isinstance(value, list):
            yield from marks_of(((key, item) for item in value[:MOST_VALUES]), prefix)
        elif isinstance(value, int | float) or (
            isinstance(value, str) and 0 < len(value) <= LONGEST_VALUE
        ):
            yield _mark(prefix + key, value)


@lru_cache(maxsize=4096, typed=True)  # so that messages share theirs
def _mark(key: str, value: str | float) -> Mark:
    return key, as_text(value)


def suspects(exchanges: list[Exchange]) -> tuple[str, ...]:
    """Each NAME=VALUE that mostly stands beside another reply to its question, as notes do."""
    values: dict[str, Counter[str]] = defaultdict(Counter)
    beside: Counter[Mark] = Counter()
    asked: set[Mark] = set()
    by_models = 0
    for exchange in exchanges:
        asked.update(exchange.messages[0].marks)
        last = takewhile(lambda message: message.side == ASSISTANT, reversed(exchange.messages))
        replies = [set(message.marks) for message in last]
        by_models += exchange.messages[-1].speaker in ("assistant", "model")
        for (key, value), count in Counter(chain(*replies)).items():
            values[key][value] += count
            beside[key, value] += count * (count < len(replies))
    fewest = RARE * len(exchanges) + COMMON * by_models
    found = [
        (values[key][value], (key, value) in asked, f"{key}={value}")
        for (key, value), count in beside.items()
        if count > max(fewest, values[key][value] / 2) and len(values[key]) <= MOST_VALUES
        if as_flag(value) is not None or (count > 1 and (key, value) not in asked)
        if names.plain_name(value) not in HARMLESS_VALUES
        if HARMLESS_KEYS.isdisjoint(names.words_of(key)[-1:])
        if HARMLESS_KEYS.isdisjoint(map(names.plain_name, key.split(".")))
    ]
    found += [  # a flag with a telling name, too deep to be sure of, needs no reply beside it
        (0, False, f"{key}={value}")
        for key, value in beside
        if names.hides_when(key) is as_flag(value) is not None
        if values[key][value] < len(exchanges) / 2
    ]
    found += [  # nor does an audience that no asker writes for, in words that we do not know
        (0, False, f"{key}={value}")
        for key, value in beside
        if len(values[key]) > 1 and (key, value) not in asked and fields_of((key,)).keys["audience"]
        if is_for_insiders(value) is None and values[key][value] < len(exchanges) / 2
    ]
    return tuple(dict.fromkeys(mark for *_, mark in sorted(found)))


def on_some_replies(speech: Iterable[Message]) -> tuple[str, ...]:
    """Each NAME=VALUE by which the user could name the notes."""
    replies = [message for message in speech if message.side == ASSISTANT]
    counts = Counter(chain.from_iterable(message.marks for message in replies))
    values = Counter(key for key, _ in counts)
    return tuple(
        f"{key}={value}"
        for (key, value), count in sorted(counts.items())
        if count < len(replies) and values[key] <= 2 * MOST_VALUES and as_flag(value) is None
    )


def without_notes(messages: list[Message], choices: Choices) -> list[Message]:
    """Those that the user names: by NAME=VALUE, or by the NAME of a flag."""
    name, has_value, wanted = choices.messages.get("private", "").partition("=")
    if not name:
        return messages
    plain = names.plain_name(name)
    held = [[v for key, v in m.marks if names.plain_name(key) == plain] for m in messages]
    if has_value:
        hidden = [wanted.casefold() in map(str.casefold, values) for values in held]
    else:
        flags = [any(map(as_flag, values)) for values in held]
        hiding = names.hides_when(name)
        hiding = share(flags) <= 0.5 if hiding is None else hiding  # notes are the rarer kind
        hidden = [flag is hiding for flag in flags]
    marked = list(zip(messages, hidden, strict=True))
    # A mark such as "sent=false" is on the questions too. A ticket's first post has no speaker.
    spares = share(is_note for m, is_note in marked if m.side == USER) > 0.9
    return [
        m._replace(seen=False, marks=NAMED, is_aside=True)
        if is_note and not (m.side == USER and (spares or not m.speaker))
        else m
        for m, is_note in marked
    ]
