"""Chat logs. Each turn of the user's is a question, and the reply to it is its answer."""

import ast
import json
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any

from gaset_io.errors import quoted
from gaset_io.readers import limits, names, vocabulary
from gaset_io.readers.names import plain_name, plain_names
from gaset_io.readers.table import Table
from gaset_io.readers.text import as_text, share, value_of

Turn = tuple[str | None, str]  # "question", "answer" or None for the system and tools; the text

LOOKED_AT, LONGEST_LITERAL = 20, 100_000
_SIDES = dict.fromkeys(plain_names(vocabulary.USERS), "question")
_SIDES |= dict.fromkeys(plain_names(vocabulary.ASSISTANTS), "answer")
_SPEAKER_KEYS = plain_names(vocabulary.SPEAKER_KEYS)
_TEXT_KEYS = plain_names(vocabulary.TEXT_KEYS)
_CHAT_ID = re.compile("(conversation|conv|chat|session|thread|dialog|dialogue|ticket)(id)?")
_TRANSCRIPT = re.compile(r"(?:^|\n|###)\s*(Human|User|Customer|Assistant|Agent|Bot|System): ")


def is_chat(cell: Any) -> bool:
    return any(side == "question" for side, _ in _turns(cell))


def is_tree(mapping: dict[str, Any]) -> bool:
    """ChatGPT's export keeps a conversation as nodes that name their parent."""
    return all(isinstance(node, dict) and "parent" in node for node in mapping.values())


def unfold(table: Table) -> Table:
    """A table of chats or of single messages becomes one of questions. Others stay as they are."""
    if table.preset.roles:
        return table
    samples = {name: table.sample(name)[:LOOKED_AT] for name in table.columns}
    chats = {name: cells for name, cells in samples.items() if share(map(is_chat, cells)) >= 0.5}
    # A prompt that quotes a conversation is still the prompt, if an answer stands beside it.
    others = [
        name
        for name, cells in samples.items()
        if cells and (name not in chats or _TRANSCRIPT.match(str(cells[0])))
    ]
    asked, answered = (
        max((names.fit(name, role)[0] for name in others), default=0)
        for role in ("question", "answer")
    )
    if asked >= names.CLEAR and answered >= names.CLEAR:
        return table
    if not chats:
        return _pair_messages(table, others)

    def replies(name: str) -> float:
        return share(_exchanges(_turns(cell))[-1][1] for cell in chats[name])

    name = max(chats, key=lambda name: (replies(name), "reject" not in name.lower()))
    if answered >= names.LIKELY and replies(name) < 0.5:  # the chat is a prompt
        questions = [_exchanges(_turns(cell))[-1][0] for cell in table.columns[name]]
        table = _with_columns(table, {"question": questions}, without=[name])
        return table.remarking(f"The question is the user’s last turn in {quoted(name)}.")
    indices, exchanges = [], []
    for index, cell in enumerate(table.columns[name]):
        for question, answer, _ in _exchanges(_turns(cell)):
            indices.append(index)
            exchanges.append((question, answer))
        limits.ROWS.check(len(indices), table.name)
    return _as_questions(table, indices, exchanges, [name])


def _pair_messages(table: Table, filled: list[str]) -> Table:
    """A log with one message a row."""

    def sides(name: str) -> set[str | None]:
        return set(map(_side, table.sample(name)))

    by_plain = {plain_name(name.rpartition(".")[2]): name for name in reversed(filled)}
    speakers = (by_plain[key] for key in _SPEAKER_KEYS if key in by_plain)
    speaker = next((name for name in speakers if {"question", "answer"} <= sides(name)), None)
    said = next((by_plain[key] for key in _TEXT_KEYS[:-4] if key in by_plain), None)
    if speaker is None or said is None:
        return table
    turns = [
        (None if row.fault else _side(who), as_text(text))
        for row, who, text in zip(
            table.rows, table.columns[speaker], table.columns[said], strict=True
        )
    ]
    chat = next((name for name in filled if _CHAT_ID.fullmatch(plain_name(name))), None)
    members: dict[str, list[int]] = {}
    for index, key in enumerate(table.columns[chat] if chat else [""] * len(table)):
        members.setdefault(as_text(key), []).append(index)
    found = sorted(
        (indices[first], question, answer)
        for indices in members.values()
        for question, answer, first in _exchanges(turns[index] for index in indices)
    )
    found += [(index, "", "") for index, row in enumerate(table.rows) if row.fault]
    exchanges = [(question, answer) for _, question, answer in found]
    return _as_questions(table, [index for index, _, _ in found], exchanges, [said, speaker])


def _as_questions(
    table: Table, indices: list[int], exchanges: list[tuple[str, str]], used: list[str]
) -> Table:
    columns = {"question": [question for question, _ in exchanges]}
    if any(answer for _, answer in exchanges):
        columns["answer"] = [answer for _, answer in exchanges]
    return _with_columns(table.take(indices), columns, without=used).remarking(
        f"Chats in {quoted(used[0])}: each turn of the user’s is a question, and the reply is its "
        "answer. System prompts and tool calls are left out."
    )


def _with_columns(table: Table, new: dict[str, list[str]], without: list[str]) -> Table:
    kept = {
        (f"outer.{name}" if plain_name(name) in new else name): cells
        for name, cells in table.columns.items()
        if name not in without
    }
    return replace(table, columns={**new, **kept})


def _exchanges(turns: Iterable[Turn]) -> list[tuple[str, str, int]]:
    """Each question, its answer, and the turn at which it starts. Never empty."""
    spoken = [(side, text, at) for at, (side, text) in enumerate(turns) if side and text]
    found: list[tuple[str, str, int]] = []
    for side, group in groupby(spoken, key=lambda turn: turn[0]):
        run = list(group)
        text = "\n".join(turn[1] for turn in run)
        if side == "question":
            found.append((text, "", run[0][2]))
        elif found:  # a greeting before the first question answers nothing
            found[-1] = (found[-1][0], text, found[-1][2])
    return found or [("", "", 0)]


def _side(speaker: Any) -> str | None:
    if isinstance(speaker, dict):
        speaker = value_of(speaker, _SPEAKER_KEYS)
    return _SIDES.get(plain_name(speaker)) if isinstance(speaker, str) else None


def _turns(cell: Any) -> list[Turn]:
    if isinstance(cell, str):
        if _TRANSCRIPT.match(cell):
            _, *parts = _TRANSCRIPT.split(cell)
            pairs = zip(parts[::2], parts[1::2], strict=True)
            return [(_side(who), as_text(text)) for who, text in pairs] if len(parts) > 2 else []
        cell = _decoded(cell)
    if isinstance(cell, dict) and cell:
        cell = _last_branch(cell) if is_tree(cell) else cell.get("messages")
    if not isinstance(cell, list) or not cell or not isinstance(cell[0], dict):
        return []
    return [_turn(message) for message in cell if isinstance(message, dict)]


def _turn(message: dict[str, Any]) -> Turn:
    text = as_text(message) or as_text(message.get("data"))  # LangChain wraps it in "data"
    return _side(value_of(message, _SPEAKER_KEYS)), text


def _last_branch(tree: dict[str, Any]) -> list[Any]:
    """An edited or regenerated message starts a new branch, and the last is the one shown."""
    messages: list[Any] = []
    key = next((key for key, node in tree.items() if not node["parent"]), None)
    while isinstance(key, str) and key in tree and len(messages) < len(tree):
        messages.append(tree[key].get("message") or {})
        children = tree[key].get("children")
        key = children[-1] if isinstance(children, list) and children else None
    return messages


def _decoded(text: str) -> Any:
    """A chat that was saved into one cell, as JSON or as Python prints it."""
    if not re.match(r"\s*(\[\s*\{|\{\s*.messages)", text):
        return None
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    if len(text) <= LONGEST_LITERAL:
        with suppress(ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
            return json.loads(json.dumps(ast.literal_eval(text.strip().replace("}\n {", "}, {"))))
    return None
