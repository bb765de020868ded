"""Logs with one call to a model in each row. An agent makes several for one question."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gaset_io.readers.cells import names, times, vocabulary
from gaset_io.readers.cells.text import as_reply, as_text
from gaset_io.readers.messages import failures
from gaset_io.readers.messages.model import TOOL, Chat, Exchange, pair
from gaset_io.readers.messages.sides import Sides, names_a_reply
from gaset_io.readers.table import Table

TOOL_STEP = "the model called a tool, and had not answered yet"
MOSTLY_A_PICTURE = "the question is mostly a picture"
_TRACE_KEYS = names.plain_names(vocabulary.TRACE_KEYS)


class Found(NamedTuple):
    row: int  # the index of the one that it came from
    question: str = ""
    answer: str = ""
    follows: bool = False
    fault: str = ""
    is_cut_off: bool = False

    @classmethod
    def of(cls, row: int, exchange: Exchange, follows: bool) -> "Found":
        fault = MOSTLY_A_PICTURE * exchange.is_a_picture
        return cls(row, exchange.question, exchange.answer, follows, fault, _is_cut_off(exchange))


class Request(NamedTuple):
    question: str = ""
    follows: bool = False  # whether others came before it
    is_resumed: bool = False  # whether a tool's result comes after it
    fault: str = ""


def pair_calls(table: Table, sides: Sides) -> tuple[Table, list[Found], list[str], list[str]]:
    """One pair a row, with the columns that ask and those that reply.

    Rows of one log can differ in shape, so each takes the first of those that it has.
    """

    def with_kin(chats: list[str], texts: list[str]) -> list[str]:
        ranked = [*sorted(chats, key=lambda name: -table.filled(name)), *texts]
        root = ranked[0].partition(".")[0]
        return list(dict.fromkeys(n for n in ranked if n in chats or n.partition(".")[0] == root))

    asking = with_kin(sides.requests, sides.questions)
    named = [name for name in sides.replies if names_a_reply(name) or not sides.answers]
    replying = with_kin(named, sides.answers)
    asked = list(map(_request, zip(*(table.columns[name] for name in asking), strict=True)))
    replies = list(map(_reply, zip(*(table.columns[name] for name in replying), strict=True)))
    table = _follow_chains(table, asked)
    early = _follow_traces(table, asked, replies)
    resumed = {request.question for request in asked if request.is_resumed}
    found = []
    for row, ((question, follows, _, fault), reply) in enumerate(zip(asked, replies, strict=True)):
        if row in early or (reply.awaits_tool and (not reply.answer or question in resumed)):
            fault = TOOL_STEP
        found.append(Found(row, question, reply.answer, follows, fault, _is_cut_off(reply)))
    return table, found, asking, replying


def _is_cut_off(exchange: Exchange) -> bool:
    return any(failures.is_cut_off(last.marks) for last in exchange.messages[-1:])


def _request(cells: Sequence[Any]) -> Request:
    for cell in cells:
        if isinstance(cell, Chat):
            exchanges = pair(cell.messages)
            if exchanges and (last := exchanges[-1]).question:
                fault = MOSTLY_A_PICTURE * last.is_a_picture
                return Request(last.question, len(exchanges) > 1, last.awaits_tool, fault)
        elif text := as_text(cell):
            return Request(text)
    chats = (cell for cell in cells if isinstance(cell, Chat))
    return Request(is_resumed=any(m.side == TOOL for chat in chats for m in chat.messages))


def _reply(cells: Sequence[Any]) -> Exchange:
    for cell in cells:
        reply = cell.reply if isinstance(cell, Chat) else Exchange(answer=as_reply(cell))
        if reply.answer or reply.awaits_tool:
            return reply
    return Exchange()


def _follow_chains(table: Table, asked: list[Request]) -> Table:
    """A call that only brings a tool's result takes its question from the call that it names."""
    links = [name for name in table.columns if names.names_a_previous_call(name)]
    if not links:
        return table
    previous = list(map(as_text, table.columns[links[0]]))
    ids = (name for name in table.columns if name.lower().endswith("id") and name not in links)
    places = [{as_text(cell): row for row, cell in enumerate(table.columns[n])} for n in ids]
    rows = max(places, key=lambda rows: len(rows.keys() & previous), default={})
    resumed = {r: rows[link] for r, link in enumerate(previous) if link and link in rows}
    resumed = {row: earlier for row, earlier in resumed.items() if not asked[row].question}
    while resumed:
        row, first = resumed.popitem()
        chain = [row]
        while first in resumed:
            chain.append(first)
            first = resumed.pop(first)
        for row in chain:  # each is a follow-up only if its question is
            asked[row], previous[row] = asked[first]._replace(is_resumed=True), previous[first]
    return replace(table, columns=table.columns | dict.fromkeys(links, previous))


def _follow_traces(table: Table, asked: list[Request], replies: list[Exchange]) -> set[int]:
    """Or from the call before it in its trace. Gives the rows that a later call replaces."""
    name = next((n for n in table.columns if names.plain_name(n) in _TRACE_KEYS), None)
    if name is None or not any(request.is_resumed for request in asked):
        return set()
    stamps = times.find_timestamps(table, None, any_name=True)
    order = stamps.seconds.argsort(kind="stable").tolist() if stamps else range(len(table))
    traces = list(map(as_text, table.columns[name]))
    latest: dict[str, Request] = {}
    steps: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row in (row for row in order if traces[row]):
        if asked[row].question:
            latest[traces[row]] = asked[row]
        elif asked[row].is_resumed and traces[row] in latest:
            asked[row] = latest[traces[row]]._replace(is_resumed=True)
        steps[traces[row], asked[row].question].append(row)
    early: set[int] = set()
    for (_, question), rows in steps.items():
        last = [row for row in rows if asked[row].is_resumed and replies[row].answer][-1:]
        if question and last:
            before = rows[: rows.index(last[0])]
            early.update(row for row in before if replies[row].answer != replies[last[0]].answer)
    return early
