"""Teach a fresh policy from the events. Its private state is never stored, so the core can change.

A running agent learns through here too, which is why a restart changes nothing.
"""

from collections.abc import Sequence

import numpy as np

from gaset.live.events import Event
from gaset.rules import RULES
from gaset.settings import Settings
from gaset_core import Decision
from gaset_core.geometry import Floats

SIMULATED_ONLY = ("estimator", "ridge", "horizon")  # the live agent keeps to their defaults


def learning_part(settings: Settings) -> Settings:
    """The settings that shape what is learned. Each question brings its own cost and coin."""
    return settings.only({"rule", *RULES[settings.rule].settings} - {"cost", *SIMULATED_ONLY})


class Replay:
    _done: int  # events
    _next: Decision | None

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._reset()

    def decide(self, question: Floats, cost: float) -> Decision:
        """For the question that is about to be recorded. A policy must see each only once."""
        self._next = self._policy.decide(question, cost)
        return self._next

    def entry_of(self, key: int | None) -> int | None:
        return None if key is None else self._entries[key]

    def catch_up(self, events: Sequence[Event]) -> None:
        """`events` are all of them. Only the last thumb on a reply counts."""
        if any(_reply(event) in self._rated for event in events[self._done :]):
            self._reset()  # an estimator cannot unlearn
        fresh = events[self._done :]
        last_word = {_reply(event): event for event in fresh}
        for event in fresh:
            if event.kind != "feedback" or last_word[_reply(event)] is event:
                self._apply(event)
        self._done = len(events)

    def _reset(self) -> None:
        self._policy = RULES[self.settings.rule].build(self.settings, None)
        self._done = 0
        self._next = None
        self._decisions: dict[int, Decision] = {}  # by the question's id
        self._entries: list[int] = []  # ids, by the policy's key
        self._keys: dict[int, int] = {}
        self._held: dict[int, Event] = {}
        self._rated: set[tuple[int, int]] = set()

    def _apply(self, event: Event) -> None:
        facts = event.facts
        match event.kind:
            case "question":
                decision = self._next or self._policy.decide(event.vectors, facts["why"]["cost"])
                self._decisions[event.id], self._next = decision, None
            case "reuse":
                self._report(facts["asked"], facts["entry"], None)
            case "feedback" if facts["loss"] is not None:
                self._rated.add((facts["asked"], facts["entry"]))
                self._report(facts["asked"], facts["entry"], facts["loss"])
            case "entry":
                self._retire(facts.get("replaces"))
                if facts["held"]:
                    self._held[event.id] = event
                else:
                    self._add(event)
            case "approve":
                self._add(self._held.pop(facts["entry"]))
            case "retire":
                self._retire(facts["entry"])

    def _add(self, entry: Event) -> None:
        question, answer = np.reshape(entry.vectors, (2, -1))
        if "asked" in entry.facts:
            key = self._policy.create(self._decisions[entry.facts["asked"]], answer)
        else:
            key = self._policy.add(question, answer)
        self._keys[entry.id] = key
        self._entries.append(entry.id)

    def _retire(self, entry: int | None) -> None:
        if entry in self._keys:
            self._policy.retire(self._keys[entry])

    def _report(self, asked: int, entry: int, loss: float | None) -> None:
        """About the entry that was shown, which other settings might not have chosen."""
        key = self._keys.get(entry)
        shown = None if key is None else self._policy.redirect(self._decisions[asked], key)
        if shown:
            self._policy.reuse(shown, loss)


def _reply(event: Event) -> tuple[int, int] | None:
    return (event.facts["asked"], event.facts["entry"]) if event.kind == "feedback" else None
