"""The agent, answering live from a saved library."""

import zlib
from dataclasses import asdict, dataclass

import numpy as np

from gaset.live.contents import Contents, Exchange, Why, wording
from gaset.live.events import Event
from gaset.live.guardrails.emergency import advice_for, find_emergency
from gaset.live.guardrails.presets import Preset
from gaset.live.library import Library
from gaset.live.replay import Replay, learning_part
from gaset.settings import Settings
from gaset_core import Decision
from gaset_io.embedders import DEFAULT, EmbedderUnavailable
from gaset_io.errors import InputError
from gaset_io.oracles import Answer, Oracle
from gaset_io.text import checked, printable


@dataclass(frozen=True)
class Emergency:
    """In place of a reply. It does not hold the message."""

    advice: str


class LiveAgent:
    def __init__(self, library: Library, settings: Settings) -> None:
        """The settings are no part of the library, and may be changed at any time."""
        self.library, self.settings = library, settings
        self._replay: Replay | None = None
        self._replayed: Contents | None = None
        self._unsaved: dict[str, Answer] = {}  # paid for, by question, while the disk refuses

    def ask(self, question: str, preset: Preset) -> Exchange | Emergency:
        """Decide, and record it. If the exchange is `waiting`, `buy` answers it."""
        question = printable(question)
        if question and preset.checks_for_emergencies and (kind := self._emergency_in(question)):
            return Emergency(advice_for(kind))
        checked("question", question)  # only now: an emergency gets its advice at any length
        self.library.refresh()
        for exchange in self.library.contents.exchanges.values():
            if exchange.waiting and wording(exchange.question) == wording(question):
                return exchange  # a retry: it has had its coin
        vector = self.library.embed([question])[0]

        self._caught_up()  # the slow part, before other writers have to wait
        with self.library.changing() as contents:
            replay, self._replay = self._caught_up(), None  # void, unless the question is saved
            decision = replay.decide(vector, self.settings.cost)
            why = self._why(decision, question, len(contents.exchanges))
            best = replay.entry_of(decision.key)
            facts = {"text": question, "why": asdict(why), "best": best}
            id = self.library.record(Event("question", facts, vector))
            if twin := contents.written_for(question):
                self.library.record(_reuse(id, twin.id, repeat=True))
            else:
                self.library.record(_wait(id) if why.create else _reuse(id, best, repeat=False))
        self._replay = replay
        return self.exchange(id)

    def buy(self, id: int, oracle: Oracle, *, hold: bool = False) -> Exchange:
        """Answer a waiting question. After an InputError it is still waiting."""
        with self.library.changing() as contents:  # so a file that cannot be written costs nothing
            exchange = self.exchange(id)
            if exchange.waiting and (twin := contents.written_for(exchange.question)):
                self.library.record(_reuse(id, twin.id, repeat=True))
        if not exchange.waiting:
            return exchange

        question = exchange.question
        answer = self._unsaved.get(question) or oracle.answer(question)
        if answer.origin == "model":
            self._unsaved[question] = answer
        try:
            vector = self.library.embed([answer.text])[0]
        except InputError:
            vector = exchange.vector  # a rougher estimate is better than a lost answer
        cost = self.settings.cost
        facts = {"question": question, "answer": answer.text, "held": hold, "cost": cost}
        facts |= {"origin": answer.origin, "detail": answer.detail, "tokens": answer.tokens}
        with self.library.changing() as contents:
            now = contents.exchanges.get(id)  # someone may have started again meanwhile
            if now and now.question == question:
                facts["asked"] = id
            entry = self.library.record(Event("entry", facts, np.array([exchange.vector, vector])))
        self._unsaved.pop(question, None)
        exchange.bought, exchange.waiting = self.library.contents.entries.get(entry), False
        return exchange

    def rate(self, id: int, loss: float | None, by: str = "person") -> None:
        """Teach the estimator how a reused answer did. None takes a rating back."""
        with self.library.changing():
            self._record_rating(self.exchange(id), loss, by)

    def reject(self, id: int) -> Exchange:
        """The reused answer does not fit: learn that, and wait for a new one."""
        with self.library.changing():
            exchange = self.exchange(id)
            if not exchange.bought:
                self._record_rating(exchange, 1.0, "person")
                self.library.record(_wait(id))
        return exchange

    def give_up(self, id: int) -> None:
        with self.library.changing():
            self.library.record(_wait(self.exchange(id).id, waiting=False))

    def exchange(self, id: int) -> Exchange:
        if id not in self.library.contents.exchanges:
            raise InputError("The library has been started again since that question. Ask again.")
        return self.library.contents.exchanges[id]

    def _emergency_in(self, message: str) -> str | None:
        try:
            return find_emergency(message)
        except InputError as error:
            if self.library.embedder.kind == DEFAULT.kind:
                raise EmbedderUnavailable(str(error)) from error
            self.library.warnings.append(
                "The MiniLM model is not available, so the check for emergencies knew only set "
                "phrases. It misses most other wordings."
            )
            return None

    def _record_rating(self, exchange: Exchange, loss: float | None, by: str) -> None:
        if exchange.reused and (exchange.loss, exchange.rated_by) != (loss, by):
            facts = {"asked": exchange.id, "entry": exchange.reused.id, "loss": loss, "by": by}
            self.library.record(Event("feedback", facts))

    def _caught_up(self) -> Replay:
        replay, contents = self._replay, self.library.contents
        learning = learning_part(self.settings)
        if replay is None or replay.settings != learning or self._replayed is not contents:
            replay = self._replay = Replay(learning)
            self._replayed = contents
        replay.catch_up(self.library.events)
        return replay

    def _why(self, decision: Decision, question: str, asked_before: int) -> Why:
        # Not the policy's own coin, which would give every new library the same run of luck.
        luck = [self.settings.seed, asked_before, zlib.crc32(question.encode())]
        coin = float(np.random.default_rng(luck).random())
        return Why(
            rule=self.settings.rule,
            cost=self.settings.cost,
            create=coin < decision.probability,
            probability=decision.probability,
            coin=coin,
            estimate=decision.estimate,
            lcb=decision.lcb,
            ucb=decision.ucb,
            saving=decision.saving,
        )


def _reuse(asked: int, entry: int | None, *, repeat: bool) -> Event:
    return Event("reuse", {"asked": asked, "entry": entry, "repeat": repeat})


def _wait(asked: int, *, waiting: bool = True) -> Event:
    return Event("wait", {"asked": asked, "waiting": waiting})
