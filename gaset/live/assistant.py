"""The assistant: it answers from a saved library, and pays an oracle for what that lacks."""

import os
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any, Self
from weakref import WeakValueDictionary

import numpy as np

from gaset.live import arguments, words
from gaset.live.contents import Entry, Exchange
from gaset.live.decider import Decider
from gaset.live.events import Event
from gaset.live.guardrails.emergency import screen
from gaset.live.guardrails.presets import PRESETS
from gaset.live.library import Library
from gaset.live.safeguards import Safeguards, objection
from gaset.live.serving import Scope, ServingOptions, Standing, name_of_prompt
from gaset.live.wording import wording
from gaset.settings import Settings
from gaset_core.extensions.budget.head_start import HeadStart
from gaset_core.extensions.budget.rule import ErrorBudget, WrongShare
from gaset_io.embedders import Embedder
from gaset_io.errors import InputError
from gaset_io.oracles import Answer, Lookup, Oracle
from gaset_io.text import checked, printable


@dataclass(frozen=True)
class Reply:
    """An answer, with whether it was paid for, and why."""

    answer: str
    created: bool  # it was paid for
    written_for: str | None  # the question that the answer was bought for
    reason: str
    warnings: tuple[str, ...] = ()
    emergency: bool = False  # then the answer is advice to seek care, and nothing was stored
    exchange: Exchange | None = field(default=None, repr=False, compare=False)


class Assistant:
    """Reuses a stored answer when one fits, and otherwise calls `oracle(question)` and stores that.

    With no rule named it keeps to 5% wrong, plus six answers while the library is new. Threads
    may share one. `ask`, `rate`, `wrong_share` and `close` are public; docs/ask.md has more.

    Parameters
    ----------
    library
        The path of a file, which is made if need be, or None for a library in memory.
    oracle
        A function from a question to its answer.
    safeguards
        Whether a reuse may be overruled. "all" adds the tests for near misses, as the default does.
    preset
        "health" checks each question for an emergency, and is stricter about near misses.
    prompt
        The system prompt, or a name for it. An answer is reused only under its own.
    max_age
        An older entry is not reused.
    hold
        Whether a new answer needs approval before it is reused.
    embedder
        Such as "multilingual". The default is the library's own, or MiniLM.
    **settings
        `rule`, `cost`, `alpha`, `learn`, `max_wrong`, `tolerance` and `seed`. Any but the last
        names a rule, which then takes the place of the default.

    Examples
    --------
    >>> assistant = Assistant(None, oracle=lambda question: "Use the link on the sign-in page.")
    >>> assistant.ask("How do I reset my password?").created
    True
    >>> assistant.ask("I forgot my password").written_for
    'How do I reset my password?'
    >>> assistant
    <Assistant in memory, safe settings: entries=1, bought=1, reused=1>
    """

    def __init__(
        self,
        library: str | os.PathLike[str] | None,
        oracle: Callable[[str], str] | Oracle | None = None,
        *,
        safeguards: Safeguards | None = None,
        preset: str = "general",
        prompt: str | None = None,
        max_age: timedelta | None = None,
        hold: bool = False,
        embedder: str | Embedder | None = None,
        **settings: Any,
    ) -> None:
        # The page changes these between questions. None of them is a part of the library.
        self.settings, self.has_head_start = arguments.rule_settings(settings)
        self._names_tolerance = "tolerance" in settings  # or a library from Savings has its own
        self.safeguards = arguments.safeguards(safeguards, settings)
        self.preset, self.hold = arguments.preset(preset), hold
        self.prompt = None if prompt is None else checked("system prompt", prompt)
        self.max_age, self.oracle = arguments.age(max_age), arguments.oracle(oracle)
        self.is_for_a_guest = False  # who may add an entry, and never take one out of use

        path = None if library is None else Path(library).expanduser().absolute()
        self.library = Library(path, arguments.embedder(embedder, path))
        self._decider = Decider(self.library)
        self._unsaved: dict[str, Answer] = {}  # paid for, by question, while the disk refuses
        self._lock = threading.RLock()  # for the library; it is never held while an oracle works
        self._asking = WeakValueDictionary[str, threading.RLock]()  # one for each wording

    def __repr__(self) -> str:
        with self._lock:
            totals, entries = self.library.contents.totals(), len(self.library.contents.in_use)
        place = f"on {self.library.path.name!r}" if self.library.path else "in memory"
        rule = "safe settings" if self.has_head_start else f"rule {self.settings.rule!r}"
        counts = f"{entries=}, bought={totals.bought}, reused={totals.answered - totals.bought}"
        return f"<Assistant {place}, {rule}: {counts}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of what the rule has learned. It is all in the file, which is never held open."""
        with self._lock:
            self._decider.forget()

    def ask(self, question: str, *, new: bool = False) -> Reply:
        """`new` buys an answer in any case, which this question gets from then on."""
        question = arguments.question(question)
        with self._lock:
            turn = self._asking.setdefault(wording(question), threading.RLock())
        with turn:  # so whoever asks the same meanwhile finds the answer stored
            with self._lock:
                exchange = self.receive(question)
                if isinstance(exchange, Reply):
                    return exchange
                if new and exchange.reused:
                    self.reject(exchange.id)
                warnings = self.library.take_warnings()
            if exchange.waiting:
                try:
                    exchange = self.buy(exchange.id, self.oracle)
                except InputError as error:
                    # The warning goes with it, or an unchecked emergency would meet silence.
                    said = f"{error} No answer was stored; ask again to retry. {exchange.warning}"
                    error.args = (said.rstrip(),)
                    raise
        with self._lock:
            if not (entry := exchange.served):
                raise InputError(words.held(exchange))
            warnings = [exchange.warning, *warnings, *self.library.take_warnings()]
            return Reply(
                entry.answer,
                created=exchange.bought is not None,
                written_for=entry.question,
                reason=words.reason(exchange),
                warnings=tuple(dict.fromkeys(filter(None, warnings))),
                exchange=exchange,
            )

    def rate(self, reply: Reply, good: bool | None) -> None:
        """Say whether a reused answer fitted. None takes that back. A new one is not rated."""
        if reply.exchange and not reply.created:
            self.set_loss(reply.exchange.id, None if good is None else float(not good))

    def wrong_share(self) -> WrongShare | None:
        """The error budget's estimate of the share wrong so far. Other rules have none."""
        standing = self.standing()
        return standing.wrong if standing else None

    def standing(self) -> Standing | None:
        if self.settings.rule != "budget":
            return None
        with self._lock:
            self.library.refresh()
            policy = self._decider.catch_up(self._serving()).policy
            assert isinstance(policy, ErrorBudget)
            allowance = policy.allowance() if isinstance(policy, HeadStart) else 0
            return Standing(policy.max_wrong, allowance, policy.wrong_share())

    # The steps of `ask`, for the page, where a person may take minutes to write the answer.

    @property
    def system_prompt(self) -> str:
        return self.prompt or self.library.contents.prompts.get(
            self.preset, PRESETS[self.preset].prompt
        )

    def receive(self, question: str) -> Exchange | Reply:
        """Decide, and record it. If the exchange is `waiting`, `buy` answers it."""
        question, advice, warning = printable(question), None, ""
        if question and PRESETS[self.preset].checks_for_emergencies:
            advice, warning = screen(question, self.library.embedder)
        if advice:
            return Reply(advice, False, None, words.EMERGENCY, emergency=True)
        checked("question", question)  # only now: an emergency gets its advice at any length
        with self._lock:
            self.library.refresh()
            if retried := self._waiting_for(question, warning):
                return retried  # it has had its coin
            vector = self.library.embed([question])[0]
            self._decider.catch_up(self._serving())  # before other writers must wait
            try:
                with self.library.changing():
                    id = self._record_decision(
                        Event("question", {"text": question}, vector), warning
                    )
            except BaseException:
                self._decider.forget()
                raise
            return self.exchange(id)

    def buy(self, id: int, oracle: Oracle) -> Exchange:
        """Answer a waiting question. If the oracle raises, the question is still waiting."""
        with self._lock:
            with self.library.changing():  # so a file that cannot be written costs nothing
                exchange, scope = self.exchange(id), self.scope()
                twin = self._fresh_twin(exchange.question)
                if exchange.waiting and twin and twin is not exchange.reused:
                    self.library.record(_reuse(id, twin, repeat=True))
            if not exchange.waiting:
                return exchange
            question = exchange.question
            answer = self._unsaved.get(question)

        answer = answer or oracle.answer(question)
        answer = replace(answer, text=checked("answer", answer.text))
        with self._lock:
            if answer.origin == "lookup" and self.library.contents.is_rejected(
                answer.text, question
            ):
                raise InputError(
                    "The data set has only the answer that was rated wrong for this question. Let "
                    "a person or a language model answer."
                )
            if answer.origin in ("model", "function"):
                self._unsaved[question] = answer
            self._store(exchange, answer, scope)
            self._unsaved.pop(question, None)
        return exchange

    def set_loss(self, id: int, loss: float | None, by: str = "person") -> None:
        """Teach the rule how a reused answer did. None takes a rating back."""
        with self._lock, self.library.changing():
            self._record_rating(self.exchange(id), loss, by)

    def reject(self, id: int) -> Exchange:
        """Wait for a new answer in place of the reused one."""
        with self._lock, self.library.changing():
            exchange = self.exchange(id)
            if not exchange.bought:
                if not exchange.is_repeat:  # that one was out of date, and no poor match
                    self._record_rating(exchange, 1.0, "person")
                self.library.record(_wait(id))
        return exchange

    def give_up(self, id: int) -> None:
        with self._lock, self.library.changing():
            self.library.record(_wait(self.exchange(id).id, waiting=False))

    def exchange(self, id: int) -> Exchange:
        if id not in self.library.contents.exchanges:
            raise InputError("The library has been started again since that question. Ask again.")
        return self.library.contents.exchanges[id]

    def scope(self) -> Scope:
        return Scope(
            name_of_prompt(self.system_prompt), self.max_age, isinstance(self.oracle, Lookup)
        )

    def _serving(self) -> ServingOptions:
        settings, own = self.settings, self.library.contents.tolerance
        if (
            own is not None
            and not self._names_tolerance
            and settings.tolerance == Settings.tolerance
        ):
            settings = replace(settings, tolerance=own)
        return ServingOptions(settings, self.has_head_start, self.scope())

    def _fresh_twin(self, question: str) -> Entry | None:
        scope = self.scope()
        twin = scope.twin_among(self.library.contents.twins(question))
        if twin is None or self.library.contents.is_rejected(twin.answer, question):
            return None
        return None if scope.is_stale(twin.time, datetime.now(UTC)) else twin

    def _waiting_for(self, question: str, warning: str) -> Exchange | None:
        if self._fresh_twin(question):
            return None
        wanted = (wording(question), self.scope().prompt, warning)
        waiting = (each for each in self.library.contents.exchanges.values() if each.waiting)
        return next(
            (e for e in waiting if (wording(e.question), e.prompt, e.warning) == wanted), None
        )

    def _record_decision(self, asked: Event, warning: str) -> int:
        question, scope = asked.facts["text"], self.scope()
        why, best = self._decider.decide(
            question, np.asarray(asked.vectors), self._serving(), asked.time
        )
        twins, twin = self.library.contents.twins(question), self._fresh_twin(question)
        if twin:
            why = replace(why, overruled="")
        elif own := scope.twin_among(twins):
            is_rejected = self.library.contents.is_rejected(own.answer, question)
            why = replace(why, overruled="rated" if is_rejected else "stale")
            best = own if is_rejected else best
        elif best and self.library.contents.is_rejected(best.answer, question):
            why = replace(why, overruled="rated")
        elif best and self.safeguards:
            preset, embed = PRESETS[self.preset], partial(self.library.embed, warn=False)
            found = objection(question, best, why, self.safeguards, preset, embed)
            why = replace(why, overruled=found)
        if twins and not scope.twin_among(twins) and (why.create or why.overruled):
            is_real = not any(each.is_made_up and scope.covers(each.prompt) for each in twins)
            why = replace(why, overruled="prompt" if is_real else "made up")

        asked.facts.update(why=asdict(why), best=best and best.id, prompt=scope.prompt)
        asked.facts.update({"warning": warning} if warning else {})
        id = self.library.record(asked)
        if twin:
            self.library.record(_reuse(id, twin, repeat=True))
        elif best and not (why.create or why.overruled):
            self.library.record(_reuse(id, best, repeat=False))
        else:
            self.library.record(_wait(id))
        return id

    def _store(self, exchange: Exchange, answer: Answer, scope: Scope) -> None:
        try:
            vector = self.library.embed_answers([answer.text])[0]
        except InputError:
            vector = exchange.vector  # a rougher estimate is better than a lost answer
        question = exchange.question
        facts = {"question": question, "answer": answer.text, "held": self.hold}
        facts |= {"origin": answer.origin, "detail": answer.detail, "tokens": answer.tokens}
        facts |= {"cost": self.settings.cost, "prompt": scope.prompt_of_answer(answer.origin)}
        with self.library.changing() as contents:
            now = contents.exchanges.get(exchange.id)  # someone may have started again meanwhile
            if now and now.question == question:
                facts["asked"] = exchange.id
            outdated = scope.twin_among(contents.twins(question))
            if outdated and not self.is_for_a_guest:
                facts["replaces"] = outdated.id
            entry = self.library.record(Event("entry", facts, np.array([exchange.vector, vector])))
        exchange.bought, exchange.waiting = self.library.contents.entries.get(entry), False

    def _record_rating(self, exchange: Exchange, loss: float | None, by: str) -> None:
        if exchange.reused and (exchange.loss, exchange.rated_by) != (loss, by):
            facts = {"asked": exchange.id, "entry": exchange.reused.id, "loss": loss, "by": by}
            self.library.record(Event("feedback", facts))


def _reuse(asked: int, entry: Entry, *, repeat: bool) -> Event:
    return Event("reuse", {"asked": asked, "entry": entry.id, "repeat": repeat})


def _wait(asked: int, *, waiting: bool = True) -> Event:
    return Event("wait", {"asked": asked, "waiting": waiting})
