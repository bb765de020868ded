"""One visitor's chat with an assistant, as a queue of jobs.

A page's callback only queues a job. Streamlit stops a run at any of its own calls when the visitor
clicks again, and starts the next run at once. So a job makes no such call, leaves the queue before
it starts, and holds a lock: no click can repeat a paid call, or stop its answer from being saved.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from gaset.live.assistant import Assistant, Reply
from gaset.live.contents import Exchange
from gaset_io.errors import InputError
from gaset_io.oracles import LanguageModel, Lookup, Oracle
from gaset_io.oracles.lookup import CLOSE


@dataclass(frozen=True)
class Choices:
    """Who answers in a chat, and which model judges its reuses."""

    oracle: Oracle | None  # None: the page asks a person
    judge: LanguageModel | None


class Chat:
    """One visitor's jobs, messages and exchanges with an assistant."""

    choices: Choices  # set by each run, before it works

    def __init__(self, assistant: Assistant) -> None:
        self.assistant, self.library = assistant, assistant.library
        self.emergency: Reply | None = None
        self.problems: dict[int, str] = {}  # by exchange
        self.notices: list[tuple[str, str]] = []  # a level, and what to say once
        self.at_library = False  # the last click was there, so that is where the messages go
        self.mine: list[int] = []  # this visitor's exchanges, the one in hand last
        self.turns = 0
        self.last_retired: int | None = None  # an entry, until that is undone
        self.calls: dict[int, Callable[[], object]] = {}  # slow jobs, by exchange
        self._jobs: list[Callable[[], object]] = []
        self._lock = threading.Lock()

    def queue(self, job: Callable[..., object], *arguments: object) -> None:
        self._jobs.append(lambda: job(*arguments))
        self.at_library = False

    def queue_change(self, job: Callable[..., object], *arguments: object) -> None:
        self.queue(job, *arguments)
        self.at_library = True

    def work(self) -> None:
        """Also waits for a call that an earlier run is still making."""
        jobs, self._jobs = self._jobs, []
        with self._lock:
            for job in jobs:
                try:
                    job()
                except InputError as error:
                    self.notices.append(("error", str(error)))
            self.library.refresh()
            self.notices += [("warning", text) for text in self.library.take_warnings()]

    def make_calls(self) -> None:
        with self._lock:
            while self.calls:
                id, call = self.calls.popitem()
                try:
                    call()
                except InputError as error:
                    self.problems[id] = str(error)

    def ask(self, question: str) -> None:
        self.emergency = None
        reply = self.assistant.receive(question)
        if isinstance(reply, Reply):
            self.emergency = reply
            self.turns += 1
        elif reply.waiting:
            self.buy(reply.id)
        else:
            self._take_up(reply.id)
            self._send_to_judge(reply)

    def reject(self, id: int) -> None:
        if not self.assistant.exchange(id).waiting:  # or it was a second click
            self.buy(self.assistant.reject(id).id)

    def buy(self, id: int, oracle: Oracle | None = None) -> None:
        self._take_up(id)
        if chosen := oracle or self.oracle_for(self.assistant.exchange(id)):
            self.calls[id] = lambda: self.assistant.buy(id, chosen)

    def oracle_for(self, exchange: Exchange) -> Oracle | None:
        """A person answers what the lookup lacks."""
        oracle = self.choices.oracle
        return None if isinstance(oracle, Lookup) and not self.finds(oracle, exchange) else oracle

    def finds(self, lookup: Lookup, exchange: Exchange) -> bool:
        """Something close, and other than what was rated wrong for this question."""
        if not self.library.embedder.can_read(exchange.question):
            return False
        row, distance = lookup.nearest(exchange.vector)
        is_rejected = self.library.contents.is_rejected(lookup.answers[row], exchange.question)
        return distance <= CLOSE and not is_rejected

    def give_up(self, id: int) -> None:
        self.problems.pop(id, None)
        self.assistant.give_up(id)

    def _take_up(self, id: int) -> None:
        self.emergency = None
        self.problems.pop(id, None)
        self.turns += 1
        self.mine = [*(other for other in self.mine if other != id), id]

    def _send_to_judge(self, exchange: Exchange) -> None:
        judge, entry = self.choices.judge, exchange.served
        if judge and entry and not exchange.is_repeat:
            self.calls[exchange.id] = lambda: self.assistant.set_loss(
                exchange.id, judge.judge(exchange.question, entry.answer), by="judge"
            )
