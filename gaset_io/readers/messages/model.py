"""What every chat, ticket, transcript and trace becomes, and the one function that pairs it."""

import gc
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from gaset_io.readers.cells.text import has_question

USER, ASSISTANT, SYSTEM, TOOL = "user", "assistant", "system", "tool"
LOOKED_AT = 1000
SOON = 60  # seconds
Mark = tuple[str, str]  # a key and its value
PICTURE: Mark = ("part", "image")
LONGEST_CAPTION = 80  # characters. With no more than this, the picture is the question


class Message(NamedTuple):
    side: str  # one of those four; empty until it is known who answers
    text: str
    speaker: str = ""  # a role or a name, as the file shows it
    person: str = ""  # an id, which tells apart the speakers who share a role
    seen: bool = True  # by the asker
    conversation: str = ""
    id: str = ""
    parent: str = ""  # the id that it replies to
    time: float | None = None
    is_version: bool = False  # whether others with the same parent are its edits or regenerations
    row: int = 0  # the index of the one that it came from
    marks: tuple[Mark, ...] = ()  # its other fields, one of which may say that it is a note
    is_aside: bool = False  # whether it is unseen because it is marked as a note or a notice

    @property
    def is_speech(self) -> bool:
        return self.seen and bool(self.text) and self.side not in (SYSTEM, TOOL)


@dataclass(slots=True)
class Exchange:
    question: str = ""
    answer: str = ""
    follows: bool = False  # whether its asker had asked before in this conversation
    awaits_tool: bool = False  # it ends with a call to a tool, or with the tool's result
    messages: list[Message] = field(default_factory=list)

    def add(self, message: Message) -> None:
        """What was said before using a tool is the answer only if nothing follows."""
        if message.side == USER:
            self.question = f"{self.question}\n{message.text}".strip()
        elif message.side == ASSISTANT:
            before = "" if self.awaits_tool else self.answer
            self.answer = f"{before}\n{message.text}".strip()
        self.awaits_tool = message.side == TOOL
        self.messages.append(message)

    @property
    def is_a_picture(self) -> bool:
        is_short = 0 < len(self.question) <= LONGEST_CAPTION
        return is_short and any(PICTURE in m.marks for m in self.messages if m.side == USER)

    def is_continued_by(self, message: Message) -> bool:
        last = self.messages[-1]
        return last.side == USER and last.person == message.person


@dataclass(frozen=True, slots=True)
class Chat:
    """A cell that held messages."""

    messages: tuple[Message, ...]

    def said_by(self, side: str) -> list[str]:
        return [m.text for m in self.messages if m.side == side and m.seen]

    @property
    def is_request(self) -> bool:
        """Whether the model has yet to reply."""
        return any(last.awaits_tool or not last.answer for last in pair(self.messages)[-1:])

    @property
    def reply(self) -> Exchange:
        return pair((Message(USER, ""), *self.messages))[-1]

    def __str__(self) -> str:
        last = self.reply
        return last.answer or last.question or "\n".join(self.said_by(SYSTEM))


def pair(messages: Sequence[Message]) -> list[Exchange]:
    """Each question with its replies: by reply link, along the kept branch, and then by time."""
    if all(m.time is None and not m.parent and not m.conversation for m in messages):
        return list(_exchanges(messages))  # as in a model's request, which is already in order
    conversations: dict[str, list[Message]] = defaultdict(list)
    for message in reversed(messages) if _is_newest_first(messages) else messages:
        conversations[message.conversation].append(message)
    with no_collection() if len(messages) > LOOKED_AT else nullcontext():
        return [found for said in conversations.values() for found in _exchanges(arranged(said))]


@contextmanager
def no_collection() -> Iterator[None]:
    """Rows and pairs hold no cycles, and each search for some would pass over all of them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _exchanges(messages: Sequence[Message]) -> Iterator[Exchange]:
    parents = parents_in(messages)
    replied_to = {m.parent for m in messages if parents and m.parent and m.side == ASSISTANT}
    askers: set[str] = set()
    waiting: Exchange | None = None  # for a reply that has no link
    under: dict[str, Exchange | None] = {}  # for a reply to each message
    for before, message in zip([None, *messages], messages, strict=False):
        above = message.parent
        is_linked = bool(parents and above) and (above != "0" or above in under)
        exchange = under.get(above) if is_linked else waiting
        is_adrift = parents and not is_linked and (not waiting or waiting.answer)
        if is_adrift and before and _goes_on(before, message):
            exchange = under[before.id]
        if message.seen and message.side == USER:
            is_awaited = message.id in replied_to
            if not (exchange and exchange.is_continued_by(message)) or (
                is_awaited and not is_linked
            ):
                is_done = not exchange or exchange.answer
                has_asked = bool(message.conversation) and message.person in askers
                yield (exchange := Exchange(follows=is_linked or has_asked))
                if (
                    is_linked and is_done and above not in parents
                ):  # a thread's replies name its root
                    under[above] = exchange
            exchange.add(message)
            askers.add(message.person)
            if not is_awaited:
                waiting = exchange
            elif waiting and (waiting.answer or not has_question(waiting.question)):
                waiting = None
        elif exchange and (message.side == TOOL or (message.side and message.is_speech)):
            exchange.add(message)
        under[message.id] = exchange


def _goes_on(before: Message, message: Message) -> bool:
    """Of a reply in several messages, only the first may name its question."""
    is_same = before.side == message.side == ASSISTANT and before.person == message.person
    return is_same and (message.time or math.inf) - (before.time or 0) < SOON


def parents_in(messages: Sequence[Message]) -> dict[str, str]:
    """By each reply's id. Empty if no parent is among the messages."""
    parents = {message.id: message.parent for message in messages if message.parent}
    is_linked = parents and not {message.id for message in messages}.isdisjoint(parents.values())
    return parents if is_linked else {}


def _is_newest_first(messages: Sequence[Message]) -> bool:
    """Then even the messages of one second are in reverse."""
    if not messages or (messages[0].time or 0) <= (messages[-1].time or math.inf):
        return False
    times = (message.time or 0 for message in messages[:LOOKED_AT])
    return sum((b > a) - (b < a) for a, b in pairwise(times)) < 0


def arranged(messages: Sequence[Message], leaf: str = "") -> Sequence[Message]:
    """One conversation in order of time, with replies after their parents, on its kept branch."""
    if len(messages) > 1 and all(message.time is not None for message in messages):
        messages = sorted(messages, key=attrgetter("time"))
    parents = parents_in(messages)
    return _kept_branch(_parents_first(messages), parents, leaf) if parents else messages


def _parents_first(messages: Sequence[Message]) -> list[Message]:
    to_come = {message.id for message in messages} - {""}
    held: dict[str, list[Message]] = defaultdict(list)
    ordered = []
    for message in messages:
        if message.parent in to_come:
            held[message.parent].append(message)
            continue
        ready = [message]
        for next_one in ready:  # it grows as the replies that came too early are let in
            to_come.discard(next_one.id)
            ready += held.pop(next_one.id, ())
        ordered += ready
    return ordered


def _kept_branch(messages: list[Message], parents: dict[str, str], leaf: str) -> list[Message]:
    """The one that ends at `leaf`. With none, each version that led to a later message."""
    is_named = any(message.id == leaf for message in messages if leaf)
    if not is_named and not any(message.is_version for message in messages):
        return messages
    chosen: dict[str, str] = {}  # a child for each parent
    for key in [leaf] if is_named else [m.id for m in reversed(messages) if m.is_speech]:
        while key in parents and parents[key] not in chosen:
            chosen[parents[key]], key = key, parents[key]
    if is_named:
        return [message for message in messages if message.id == leaf or message.id in chosen]
    asked = [message for message in messages if message.side == USER]
    roots = {m.parent for m in asked} & {m.id for m in asked}  # of threads, which are no trees
    roots |= {"0"} - {message.id for message in messages}  # a way to write "no parent"
    dropped: set[str] = set()
    for message in messages:
        key, above = message.id, message.parent
        is_rival = message.is_version and above not in roots and chosen.get(above, key) != key
        if key and above and (is_rival or above in dropped):
            dropped.add(key)
    return [message for message in messages if message.id not in dropped]
