"""Logs with one message a row, and tickets whose first post stands outside their messages."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import PurePosixPath

import numpy as np

from gaset_io.errors import InputError
from gaset_io.readers.cells import names, times
from gaset_io.readers.cells.text import as_text, is_wordy, share, without_tags
from gaset_io.readers.choices import NO_COLUMN, Choices
from gaset_io.readers.messages import dialects, notes, speakers
from gaset_io.readers.messages.fields import (
    THREADS,
    Fields,
    direction_of,
    fields_of,
    marks_a_note,
    side_of,
)
from gaset_io.readers.messages.model import (
    ASSISTANT,
    USER,
    Chat,
    Message,
    pair,
    parents_in,
)
from gaset_io.readers.messages.results import stacked
from gaset_io.readers.messages.sides import Sides
from gaset_io.readers.table import Cells, Table, find_column, listed

OUTER = "outer."
TRIED_ROWS, TRIED_COLUMNS = 1000, 30
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def find_fields(table: Table, choices: Choices) -> Fields | None:
    """None: its rows are not messages."""
    wanted = {field: choices.messages.get(field) for field in ("text", "speaker", "conversation")}
    chosen = {field: find_column(table, name) for field, name in wanted.items() if name}
    if None in chosen.values() or choices.messages.get("speaker") == NO_COLUMN:
        return None
    filled = tuple(n for n in table.columns if table.sample(n) and not n.startswith(OUTER))
    leaves = [n for n in filled if fields_of((n.rpartition(".")[2],)).keys["text"]]
    first = chosen.get("text") or min(leaves, key=lambda name: name.count("."), default="")
    fields = fields_of(filled, first[: first.rfind(".") + 1])
    if text := chosen.get("text"):
        fields = fields.naming(text=[text])
    if speaker := chosen.get("speaker"):
        marks = {f: {speaker} & set(fields.keys[f]) for f in ("flag", "direction", "bot")}
        fields = fields.naming(role=[speaker], speaker=[speaker], **marks)
        flags = tuple(flag for flag in fields.flags if flag[0] == speaker)
        return fields._replace(flags=flags) if fields.keys["text"] else None
    if not fields.keys["text"]:  # or a whole message in a cell
        fields = fields.naming(text=[n for n in filled if isinstance(table.sample(n)[0], Chat)][:1])
    others = [n for n in filled if n not in (*fields.keys["text"], *fields.keys["audience"])]
    if not any(_has_both_sides(table, name) for name in fields.keys["role"]):
        evident = [name for name in others[:100] if _has_both_sides(table, name)]
        fields = fields.naming(role=[*evident[:1], *fields.keys["role"]])
    if not fields.keys["speaker"]:
        named = [name for name in others if names.plain_name(name) in ("name", "username")]
        fields = fields.naming(speaker=named, person=named)
    return fields if fields.keys["text"] else None


def _has_both_sides(table: Table, name: str) -> bool:
    sides = [
        side_of(cell) if isinstance(cell, str) and len(cell) > 1 else ""
        for cell in table.sample(name)
    ]
    return {USER, ASSISTANT} <= set(sides) and share(sides) > 0.5


def may_be_messages(table: Table, fields: Fields, sides: Sides, choices: Choices) -> bool:
    """A quick look, which spares other tables the work of reading each row as a message."""
    if chats := [chat for name in fields.keys["text"] for chat in sides.chats.get(name, ())]:
        spoke = {(bool(chat.said_by(USER)), bool(chat.said_by(ASSISTANT))) for chat in chats}
        return spoke - {(False, False)} == {(True, False), (False, True)}
    if choices.messages.get("speaker") or table.is_transcript:
        return True
    if any(_has_both_sides(table, name) for name in fields.keys["role"]):
        return True
    is_labelled = any(names.fit(name, "label")[0] >= names.CLEAR for name in table.columns)
    has_marks = (
        fields.flags
        or fields.codes
        or fields.keys["bot"]
        or any(direction_of(as_text(table.sample(name)[0])) for name in fields.keys["direction"])
    )
    has_names = fields.keys["speaker"]
    return (
        not sides.conversations
        and not sides.replies
        and bool(fields.flags or fields.codes or ((has_marks or has_names) and not is_labelled))
    )


def speaker_column(table: Table, fields: Fields) -> str:
    """The one that a menu shows as the speaker."""
    roles = (n for n in fields.keys["role"] if any(side_of(as_text(c)) for c in table.sample(n)))
    marks = (key for field in ("speaker", "flag", "bot", "direction") for key in fields.keys[field])
    return next(roles, None) or next(marks, NO_COLUMN)


def row_messages(table: Table, fields: Fields, choices: Choices) -> list[Message]:
    used = {key for keys in fields.keys.values() for key in keys} | {k for k, _ in fields.codes}
    used |= {name for name, cells in table.columns.items() if any(map(marks_a_note, cells))}
    header = [n for n in table.columns if n in used or n in ("channel", "phase", "tool_calls")]
    cells = zip(*(table.columns[name] for name in header), strict=True)
    moments = _moments(table, choices)
    private = choices.messages.get("private", NO_COLUMN).partition("=")[0]
    named = (*fields.keys["text"], *fields.keys["speaker"])
    few = (n for n in fields.others if n not in named and _has_few_values(table, n))
    marking = {name: table.columns[name] for name in islice(few, TRIED_COLUMNS)}
    if column := find_column(table, private):
        marking[private] = table.columns[column]
    found = []
    for index, (row, values) in enumerate(zip(table.rows, cells, strict=True)):
        if not row.fault:
            time = None if moments is None else moments[index]
            marks = tuple(notes.marks_of((name, held[index]) for name, held in marking.items()))
            for message in dialects.read(dict(zip(header, values, strict=True)), fields=fields):
                found.append(message._replace(row=index, time=time, marks=marks))
    return found


def _has_few_values(table: Table, name: str) -> bool:
    return len(set(map(as_text, table.sample(name)))) <= 2 * notes.MOST_VALUES


def _moments(table: Table, choices: Choices) -> list[float] | None:
    if table.is_transcript or choices.columns.get("time") == NO_COLUMN:
        return None
    if name := find_column(table, choices.columns.get("time", NO_COLUMN)):
        with suppress(InputError):
            texts = list(map(as_text, table.columns[name]))
            return list(np.nan_to_num(times.read_times(texts, name, choices.day_first)[0]).tolist())
    stamps = times.find_timestamps(table, choices.day_first, any_name=True)
    return stamps.seconds.tolist() if stamps else None


def one_log(tables: Sequence[Table], choices: Choices) -> Table | None:
    """Files of messages as one, so that a thread can go on in the next day's file."""
    if len(tables) < 2:
        return None
    logs = [
        t for t in tables if (f := find_fields(t, choices)) and f.keys["speaker"] and f.keys["time"]
    ]
    if len(logs) < 2 or any((s := Sides(t)).answers or s.chats for t in tables):
        return None
    table = stacked(logs)
    paths = (PurePosixPath(row.origin) for row in table.rows)
    chats = [str(path.parent if _DAY.fullmatch(path.stem) else path) for path in paths]
    columns = table.columns if conversation_column(table) else table.columns | {"chat": chats}
    table = replace(table, columns=columns, is_transcript=all(t.is_transcript for t in logs))
    left = [other.name for other in tables if other not in logs]
    return (
        table.warning(f"Not read, since they hold no messages: {listed(left)}.") if left else table
    )


def conversation_column(table: Table) -> str | None:
    found = (n for n in table.columns if names.names_a_conversation(n) and table.sample(n))
    return next((n for n in found if not isinstance(table.sample(n)[0], Chat)), None)


def in_conversations(
    table: Table, fields: Fields, messages: list[Message], choices: Choices
) -> tuple[list[Message], str | None]:
    """By a column's name; or by sender and recipient; or by what gets more questions answered."""

    def split(said: Iterable[Message], ids: Cells) -> list[Message]:
        return [message._replace(conversation=as_text(ids[message.row])) for message in said]

    chosen = choices.messages.get("conversation")
    name = conversation_column(table) if chosen is None else find_column(table, chosen)
    if chosen is None and not name and fields.keys["recipient"] and fields.keys["speaker"]:
        ends = (table.columns[fields.keys[end][0]] for end in ("speaker", "recipient"))
        ids = [" ".join(sorted(map(as_text, both))) for both in zip(*ends, strict=True)]
        if speakers.has_company((ids[m.row], m.side or m.speaker) for m in messages):
            return split(messages, ids), None
    if chosen is None and not name and not parents_in(messages):
        head = speakers.with_sides(messages[:TRIED_ROWS], {}, choices.answerers)[0]

        def answered(column: str | None) -> int:
            said = split(head, table.columns[column]) if column else head
            return sum(bool(exchange.answer) for exchange in pair(said))

        own = (*fields.keys["text"], *fields.keys["time"])
        tried = [n for n in table.columns if n not in own and table.sample(n)][:TRIED_COLUMNS]
        name = max([None, *tried], key=answered)
    return split(messages, list(table.columns[name])) if name else messages, name


def with_tickets(
    table: Table, messages: list[Message], prefix: str, choices: Choices, has_opening: bool
) -> tuple[list[Message], bool]:
    """With each ticket's first post and everybody's side, and whether a side was a guess.

    The ticket's own columns start with `prefix`.
    """
    columns = {
        n.removeprefix(prefix): n for n in table.columns if n.startswith(prefix) and table.sample(n)
    }
    ticket = fields_of(tuple(columns))
    posts = [
        columns[k] for k in ticket.keys["opening"] if has_opening and _holds_text(table, columns[k])
    ]
    writers = [columns[key] for key in ticket.keys["person"] if posts]
    writers += [n for n in table.columns if fields_of((n.removeprefix(OUTER),)).keys["requester"]]
    threads: dict[str, list[Message]] = defaultdict(list)
    for message in messages if posts or writers else ():
        threads[message.conversation].append(message)
    cells = {name: list(map(as_text, table.columns[name])) for name in (*posts[:1], *writers)}
    requesters = {}
    openings = []
    for conversation, thread in threads.items():
        row = thread[0].row
        requesters[conversation] = {cells[name][row] for name in writers} - {""}
        post = without_tags(cells[posts[0]][row]) if posts else ""
        if post and all(message.text.split() != post.split() for message in thread):
            known = [message.time for message in thread if message.time is not None]
            time = min(known) - 1 if len(known) == len(thread) else None
            people = (m.person for m in thread if m.person in requesters[conversation])
            person = next(people, min(requesters[conversation], default=""))
            openings.append(Message(USER, post, "", person, True, conversation, time=time, row=row))
    messages, is_guess = speakers.with_sides([*openings, *messages], requesters, choices.answerers)
    return notes.without_notes(messages, choices), is_guess


def _holds_text(table: Table, name: str) -> bool:
    cells = table.sample(name)
    return not any(isinstance(cell, Chat) for cell in cells) and is_wordy(list(map(as_text, cells)))


def with_chats_resolved(
    table: Table, sides: Sides, choices: Choices
) -> tuple[Table, str | None, bool]:
    """For a column of tickets, or of chats with bare names: also its name, and if it is a guess."""
    if sides.requests and (sides.replies or sides.answers):
        return table, None, False
    for name, chats in sides.chats.items():
        said = [message for chat in chats for message in chat.messages]
        is_thread = names.plain_name(name.rpartition(".")[2]) in THREADS
        is_ticket = (
            is_thread
            and any(m.id or m.time or m.person for m in said)
            and (not name.endswith("messages") or all(m.side != USER for m in said))
        )
        is_unclear = any(m.is_speech and not m.side for m in said) and (
            is_thread or not sides.questions or name in table.renamed
        )
        is_chosen = choices.answerers or choices.messages.get("private")
        if is_ticket or is_unclear or (is_chosen and name in sides.conversations):
            break
    else:
        return table, None, False
    messages = [
        message._replace(conversation=str(row), row=row)
        for row, cell in enumerate(table.columns[name])
        for message in (cell.messages if isinstance(cell, Chat) else [Message("", "", seen=False)])
    ]
    messages, is_guess = with_tickets(table, messages, "", choices, is_ticket)
    rows: list[list[Message]] = [[] for _ in table.rows]
    for message in messages:
        rows[message.row].append(message._replace(conversation=""))
    columns = table.columns | {name: [Chat(tuple(row)) for row in rows]}
    return replace(table, columns=columns), name, is_guess
