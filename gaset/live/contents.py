"""What the events add up to: the entries, and what became of each question."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from gaset.live.events import Event
from gaset.live.wording import wording
from gaset.rules.explanation import Why
from gaset_core.geometry import Floats
from gaset_io import sample
from gaset_io.tfidf import TfIdf

WRONG_FROM = 0.5  # a loss


def is_made_up(origin: str, answer: str) -> bool:
    """Whether the demonstration looked it up in a sample, whose shop and advice are not real."""
    return origin == "lookup" and answer in sample.answers()


def question_key(question: str) -> str:
    """The same for exact repeats. An export carries these, and not other people's questions."""
    return "q" + hashlib.sha256(wording(question).encode(errors="replace")).hexdigest()[:12]


@dataclass(eq=False)
class Entry:
    """A stored answer, with the question that it was written for."""

    id: int
    number: int  # as people see it: from 1, and kept through an edit
    question: str
    answer: str
    vectors: Floats  # (2, d); the question's and the answer's
    origin: str  # "person", "model", "lookup", "function", "start", "import" or "log"
    detail: str  # the model's name, or the question that was looked up
    tokens: int
    cost: float  # c when it was bought, else 0
    held: bool
    time: datetime  # when it was bought, imported or last edited
    prompt: str | None  # the name of the system prompt that it was bought under
    retired: bool = False

    @property
    def is_made_up(self) -> bool:
        return is_made_up(self.origin, self.answer)

    @property
    def was_bought(self) -> bool:
        return self.origin not in ("start", "import", "log")


@dataclass(eq=False)
class Exchange:
    """A question, and its reply so far."""

    id: int
    question: str
    vector: Floats
    why: Why
    best: Entry | None  # the one that the agent would reuse
    prompt: str | None  # the name of the system prompt in force
    warning: str  # if the check for emergencies could not be made in full
    reused: Entry | None = None
    is_repeat: bool = False
    bought: Entry | None = None  # beside `reused`, if that did not fit
    waiting: bool = False  # for a new answer
    loss: float | None = None  # of `reused`
    rated_by: str = ""
    was_refused: bool = False  # a new answer was asked for, in place of `reused`

    @property
    def served(self) -> Entry | None:
        """An answer that is held is shown only to the question that paid for it."""
        is_withdrawn = self.reused is None or self.reused.held or (self.was_refused and self.loss)
        return self.bought or (None if is_withdrawn else self.reused)


@dataclass(frozen=True)
class Totals:
    """Counts and sums over a library's questions."""

    answered: int
    bought: int
    right: int  # reused answers that were rated up
    wrong: int  # and those that were rated down, and not replaced
    spent: float
    saved: float  # against buying an answer to every question


@dataclass(eq=False)
class Contents:
    """A library's entries and exchanges, as its events leave them."""

    entries: dict[int, Entry] = field(default_factory=dict)  # retired ones too
    exchanges: dict[int, Exchange] = field(default_factory=dict)
    prompts: dict[str, str] = field(default_factory=dict)  # edited ones, by preset
    width: int | None = None
    numbered: int = 0
    has_labels: bool = False  # its answers are labels, which match only if they are the same
    tfidf: TfIdf | None = None  # its answers are compared by their words
    tolerance: float | None = None  # that of the run which it came from
    # For each answer's words, the questions that it is wrong for, and the exchanges that say so.
    _wrong_for: dict[str, dict[str, set[int]]] = field(default_factory=dict)
    _by_wording: dict[str, list[Entry]] = field(default_factory=dict)

    @property
    def in_use(self) -> list[Entry]:
        """Those that are held too."""
        entries = (entry for entry in self.entries.values() if not entry.retired)
        return sorted(entries, key=lambda entry: entry.number)

    def twins(self, question: str) -> list[Entry]:
        """The entries in use that were written for this very question, oldest first."""
        return [entry for entry in self._by_wording.get(wording(question), ()) if not entry.retired]

    def wrong_for(self, answer: str) -> list[str]:
        """The keys of the questions for which it was rated wrong, whichever entry holds it."""
        return [key for key, who in self._wrong_for.get(wording(answer), {}).items() if who]

    def is_rejected(self, answer: str, question: str) -> bool:
        return question_key(question) in self.wrong_for(answer)

    def _raters(self, answer: str, key: str) -> set[int]:
        return self._wrong_for.setdefault(wording(answer), {}).setdefault(key, set())

    def reuses(self) -> Counter[int]:
        """By the entry's number."""
        served = (e.reused for e in self.exchanges.values() if e.reused and e.served is e.reused)
        return Counter(entry.number for entry in served)

    def totals(self, prompt: str | None = None) -> Totals:
        """Of the questions under one system prompt, or else of all. A skipped misfit counts."""
        asked = (e for e in self.exchanges.values() if prompt is None or e.prompt in (None, prompt))
        answered = [exchange for exchange in asked if exchange.served or exchange.loss]
        free = [exchange for exchange in answered if not exchange.bought]
        return Totals(
            answered=len(answered),
            bought=len(answered) - len(free),
            right=sum(exchange.loss == 0 for exchange in free),
            wrong=sum(exchange.loss == 1 for exchange in free),
            spent=sum(entry.cost for entry in self.entries.values()),
            saved=sum(exchange.why.cost for exchange in free),
        )

    def apply(self, event: Event) -> None:
        facts = event.facts
        match event.kind:
            case "start" | "logged":
                pass
            case "setup":
                self.has_labels = facts["labels"]
                self.tolerance = facts.get("tolerance")
                self.tfidf = TfIdf(**facts["lexicon"]) if "lexicon" in facts else None
            case "entry":
                self._add_entry(event)
            case "approve":
                self.entries[facts["entry"]].held = False
            case "retire":
                self.entries[facts["entry"]].retired = True
            case "prompt":
                self.prompts[facts["preset"]] = facts["text"]
            case "question":
                why, vector = Why(**facts["why"]), np.asarray(event.vectors)
                best = self.entries[facts["best"]] if facts["best"] else None
                self.exchanges[event.id] = Exchange(
                    event.id,
                    facts["text"],
                    vector,
                    why,
                    best,
                    facts.get("prompt"),
                    facts.get("warning", ""),
                )
                self.width = len(vector)
            case "reuse":
                exchange = self.exchanges[facts["asked"]]
                exchange.reused, exchange.is_repeat = self.entries[facts["entry"]], facts["repeat"]
                exchange.waiting, exchange.loss, exchange.rated_by = False, None, ""
                exchange.was_refused = False
            case "wait":
                exchange = self.exchanges[facts["asked"]]
                exchange.waiting, exchange.was_refused = facts["waiting"], bool(exchange.reused)
            case "feedback":
                exchange = self.exchanges[facts["asked"]]
                exchange.loss, exchange.rated_by = facts["loss"], facts["by"]
                answer = self.entries[facts["entry"]].answer
                raters = self._raters(answer, question_key(exchange.question))
                (raters.add if (facts["loss"] or 0) >= WRONG_FROM else raters.discard)(exchange.id)
            case _:
                raise ValueError(f"unknown kind of event {event.kind!r}")

    def _add_entry(self, event: Event) -> None:
        facts = event.facts
        if "replaces" in facts:
            old = self.entries[facts["replaces"]]
            old.retired, number = True, old.number
        else:
            number = self.numbered = self.numbered + 1
        entry = self.entries[event.id] = Entry(
            event.id,
            number,
            facts["question"],
            facts["answer"],
            np.reshape(event.vectors, (2, -1)),
            facts["origin"],
            facts.get("detail", ""),
            facts.get("tokens", 0),
            facts.get("cost", 0.0),
            facts["held"],
            event.time,
            facts.get("prompt"),
        )
        self._by_wording.setdefault(wording(entry.question), []).append(entry)
        self.width = entry.vectors.shape[1]
        for key in facts.get("wrong_for", ()):
            self._raters(entry.answer, key).add(event.id)
        if "asked" in facts:
            self._raters(entry.answer, question_key(entry.question)).clear()  # written anew for it
            exchange = self.exchanges[facts["asked"]]
            exchange.bought, exchange.waiting = entry, False
