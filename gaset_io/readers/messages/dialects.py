"""Records, in any product's dialect, as messages."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from gaset_io.readers.cells import names, times
from gaset_io.readers.cells.text import (
    as_flag,
    as_reply,
    as_text,
    is_a_call_as_text,
    is_a_picture,
    is_for_a_tool,
    is_unspoken,
    kind_of,
    value_of,
    without_slack_markup,
    without_tags,
)
from gaset_io.readers.messages import notes, streams
from gaset_io.readers.messages.fields import (
    NO_PARENT,
    NOTES,
    NOTICES,
    Fields,
    direction_of,
    fields_of,
    is_for_insiders,
    marks_a_note,
    side_of,
)
from gaset_io.readers.messages.model import (
    ASSISTANT,
    PICTURE,
    SYSTEM,
    TOOL,
    USER,
    Chat,
    Mark,
    Message,
    arranged,
)

Record = dict[str, Any]

_ALTERNATIVES = ("choices", "candidates", "generations")  # replies, of which one was served
_OF_A_REPLY = ("message", "finish_reason", "finishReason", "generation_info")
# Of the message that it replies to: before it in a chat, and after it in an email.
_QUOTE = re.compile(r"\A(?:>.*\n)+\n")
_HISTORY = re.compile(r"\n(?!>)(?=.{0,60}20\d\d.{1,20}\d:\d\d).{1,200}:\s*(?:\n>.*)++\s*\Z")
_NOTE = re.compile(r"(?i)\[(internal|private)\]|\W{0,3}(internal|private) (note|comment)\**[:\])]")
_BLOCKS_OF_TEXT = ("text", "input_text", "output_text", "message", "paragraph")
_OTHER = {USER: ASSISTANT, ASSISTANT: USER}


def as_chat(value: Any, key: str = "", around: Record | None = None) -> Chat | None:
    """None: it holds no messages. It stands under `key` in the record `around`."""
    if isinstance(value, dict):
        # On its own, a record with an "author" or a "type" is seldom a message.
        if "role" in value or "lc" in value or value.get("type") in ("human", "ai"):
            return _chat(message for message in read(value) if message.side)
        value = _listed(value, key)
    while isinstance(value, list) and value and isinstance(value[0], list):
        if len(value[0]) == 2 and side_of(str(value[0][0])):  # as in ["human", "Hello"]
            pairs = (pair for pair in value if isinstance(pair, list) and len(pair) == 2)
            return _chat(m for who, said in pairs for m in read({"role": who, "content": said}))
        value = value[0]  # a batch of one
    if isinstance(value, list) and value and (reply := streams.joined(value, key)) is not None:
        return Chat((Message(ASSISTANT, as_reply(reply)),))
    if not isinstance(value, list) or not value or not isinstance(first := value[0], dict):
        return None
    if key.endswith(_ALTERNATIVES):  # or those of a multiple-choice question, which are none
        is_reply = len(value) == 1 or any(mark in first for mark in _OF_A_REPLY)
        if chat := _chat(read(first, ASSISTANT if is_reply else "")):
            return chat
    found = [message for item in _with_children(value) for message in read(item)]
    sides = {message.side for message in found}
    if found and "role" not in first and sides.isdisjoint((USER, TOOL)) and key != "replies":
        is_named = max(names.fit(key, side)[0] for side in names.SIDES) >= names.CLEAR
        if is_named and ("text" in first or sides == {""}):
            return None  # a question's answers, with their authors
    if around and any(message.parent for message in found):
        leaf = as_text(fields_of(tuple(around)).filled(around, "leaf"))
        return _chat(arranged(found, leaf))
    return _chat(found)


def _with_children(items: Any) -> Iterator[Record]:
    """A tree may keep each reply inside the message that it follows."""
    for item in items if isinstance(items, list) else ():
        if isinstance(item, dict):
            yield item
            yield from _with_children(item.get("children"))


def _listed(by_id: Record, key: str) -> list[Record] | None:
    """Messages in a map keyed by id, as a list."""
    is_named = key == "mapping" or key.lower().endswith(("messages", "history", "nodes"))
    if is_named and all(isinstance(item, dict) for item in by_id.values()):
        return [item | {"id": id_} for id_, item in by_id.items()]
    return None


def _chat(messages: Iterable[Message]) -> Chat | None:
    found = tuple(messages)
    return Chat(found) if any(m.seen and (m.side or m.text) for m in found) else None


def read(record: Record, side: str = "", fields: Fields | None = None) -> list[Message]:
    """One message, or several where it calls tools. `side` is what a wrapper says of it."""
    if len(record) == 2 and not fields and isinstance(text := record.get("content"), str):
        role = record.get("role")
        if isinstance(role, str) and (known := side_of(role)):  # as most are
            return list(_spoken(Message(known, "", role, role), text))
    flat, marks = record, tuple[Mark, ...]()
    if not fields:
        fields = fields_of(tuple(record))
        if not (side or fields.keys["text"] or fields.keys["role"] or fields.keys["parent"]):
            return []
        for key in fields.containers:
            flat = _spread(flat, key)
        fields = fields if flat is record else fields_of(tuple(flat))
        marks = tuple(notes.marks_of((key, flat[key]) for key in fields.others))
    about = _envelope(flat, fields, marks)
    if "lc" in record and isinstance(path := record.get("id"), list) and path:
        about = Message(side_of(str(path[-1])), "")  # LangChain names the class
    if side and not about.side:
        about = about._replace(side=side)
    # A message with nothing to show may still be a link in a chain of replies.
    return _said(flat, fields, about) or [about._replace(seen=False)] * (
        bool(about.id) or not about.seen
    )


def _spread(record: Record, key: str) -> Record:
    """With the object under a key as dotted keys, as a table's columns have it."""
    if not isinstance(inner := record[key], dict):
        return record
    flat = {name: value for name, value in record.items() if name != key}
    flat |= {f"{key}.{name}": value for name, value in inner.items()}
    return _spread(flat, f"{key}.user") if "user" in inner else flat


def _envelope(record: Record, fields: Fields, marks: tuple[Mark, ...]) -> Message:
    """All of a message but its text."""

    def text(field: str) -> str:
        return as_text(fields.filled(record, field)) if fields.keys[field] else ""

    roles = (k for k in fields.keys["role"] if isinstance(record[k], str) and side_of(record[k]))
    role_key = next(roles, "")
    role = record[role_key] if role_key else ""
    side, mark = _marked_side(record, fields)
    speaker = role or text("speaker") or mark
    kinds = (as_text(record[key])[:40] for key in fields.keys["kind"] if key != role_key)
    time = times.as_moment(fields.filled(record, "time"))
    values = (v for key, v in (*record.items(), *marks) if key not in fields.keys["text"])
    is_hidden = (
        side is None
        or any(not NOTICES.isdisjoint(names.words_of(kind)) for kind in kinds)
        or any(
            as_flag(record[k]) is (names.hides_when(k) is not False) for k in fields.keys["hiding"]
        )
        or any(map(marks_a_note, values))
        or any(is_for_insiders(_audience(record[key])) for key in fields.keys["audience"])
        or not NOTES.isdisjoint(names.words_of(speaker[:40]))
        or (side_of(role) == SYSTEM and time is not None and role_key != "role")
    )
    own, parent = (text(field).removesuffix(".0") for field in ("id", "parent"))  # pandas adds it
    return Message(
        side_of(role) if side_of(role) in (SYSTEM, TOOL) else side or side_of(role),
        "",
        speaker,
        text("person") or speaker,
        not is_hidden,
        id=own,
        parent="" if parent == own or parent.lower() in NO_PARENT else parent,
        time=time,
        is_version=bool(fields.keys["version"]),
        marks=marks,
        is_aside=is_hidden,
    )


def _audience(cell: Any) -> str:
    return " ".join(map(as_text, cell)) if isinstance(cell, list) else as_text(cell)


def _marked_side(record: Record, fields: Fields) -> tuple[str | None, str]:
    """By a code, a flag or a direction, with that value. None: it is no part of the talk."""
    for key, codes in fields.codes:
        if (code := as_text(record[key])) in codes:
            return codes[code], code
    for key, side in fields.flags:
        if (flag := as_flag(record[key])) is not None:
            return side if flag else _OTHER[side], as_text(record[key])
    for key in fields.keys["direction"]:
        if side := direction_of(as_text(record[key])):
            return side, as_text(record[key])
    if (bot := fields.filled(record, "bot")) is not None:  # those who are not may be staff
        return ASSISTANT * (as_flag(bot) is not False), as_text(bot)
    return "", ""


def _said(record: Record, fields: Fields, about: Message) -> list[Message]:
    content = fields.filled(record, "text")
    for inner in (content, *map(record.get, ("message", "kwargs", "data"))):
        found = list(inner.messages) if isinstance(inner, Chat) else []
        if isinstance(inner, dict) and ("role" in inner or inner is not record.get("content")):
            found = read(inner, about.side)
        if any(message.side or message.text for message in found):
            return [
                about._replace(
                    side=message.side,
                    text=message.text,
                    speaker=about.speaker or message.speaker,
                    seen=about.seen and message.seen,
                    marks=about.marks + message.marks,
                    is_aside=about.is_aside or message.is_aside,
                )
                for message in found
            ]
    if (
        not about.side
        and record.get("parts")
        and record.keys() <= {"parts", "role"}
        and not about.speaker
    ):
        about = about._replace(side=USER)  # Gemini's default
    step = [about._replace(side=TOOL)]
    if record.get("question") or not (about.side or about.speaker):
        return step * ("_call" in str(record.get("type")))
    if about.side == TOOL or (
        "author.role" in record and record.get("recipient") not in (None, "all")
    ):
        # A tool's definition has the type "function" too.
        return step * any(key in record for key in ("role", "author.role", "content", "call_id"))
    if is_unspoken(record) or not about.seen:
        return []
    if about.side and content is None:
        content = next(filter(_are_blocks, record.values()), None)
    if about.side == ASSISTANT and content is None:
        content = value_of(record, ("answer", "response", "refusal"))
    if "role" not in record and isinstance(content, str | dict) and "<" in as_text(content):
        content = without_tags(as_text(content))  # a model's markup is its own, and stays
    if isinstance(content, str) and about.side != USER and _NOTE.match(content):
        return [about._replace(seen=False, is_aside=True)]
    if isinstance(content, str) and "role" not in record:
        content = without_slack_markup(content) if "ts" in record else content
        content = _HISTORY.sub("", _QUOTE.sub("", content) if about.parent else content)
        with suppress(UnicodeError):  # Meta's exports write each byte of UTF-8 as a character
            content = content.encode("latin-1").decode()
    calls = record.get("tool_calls") or record.get("function_call")
    return [*_spoken(about, content), *step * bool(calls)]


def _are_blocks(value: Any) -> bool:
    parts = (part for part in value if isinstance(part, dict)) if isinstance(value, list) else ()
    return any(kind_of(part) in _BLOCKS_OF_TEXT for part in parts)


def _spoken(about: Message, content: Any) -> Iterator[Message]:
    parts = content if isinstance(content, list) else [content] * (content is not None)
    if len(parts) > 1 and any(isinstance(part, str) for part in parts):
        runs = [part.get("text") if isinstance(part, dict) else part for part in parts]
        if runs != parts and all(isinstance(run, str) for run in runs):  # one text, in styles
            parts = ["".join(map(str, runs))]
    for part in parts:
        if (
            about.side == TOOL
            or (isinstance(part, dict) and is_for_a_tool(part))
            or (about.side == ASSISTANT and is_a_call_as_text(as_text(part)))
        ):
            yield about._replace(side=TOOL)
        elif about.side == USER and isinstance(part, dict) and is_a_picture(part):
            yield about._replace(text="", marks=(*about.marks, PICTURE))
        elif isinstance(part, dict) and kind_of(part).startswith("system"):
            yield about._replace(side=SYSTEM, text=as_text(part))
        elif isinstance(part, dict) and is_unspoken(part):
            continue
        elif (text := as_text(part) if about.side == USER else as_reply(part)) or about.side in (
            "",
            USER,
        ):
            yield Message(about.side, text, *about[2:])  # a picture alone is still a question
