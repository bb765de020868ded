"""Teach a fresh policy from the events. Its private state is never stored, so the core can change.

A running assistant learns through here too, which is why a restart changes nothing.
"""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from gaset.live.contents import is_made_up
from gaset.live.events import Event
from gaset.live.serving import SIMULATED_ONLY, ServingOptions
from gaset.rules import RULES
from gaset.settings import Settings
from gaset_core import Decision, ErrorBudget
from gaset_core.extensions.budget.head_start import HeadStart
from gaset_core.extensions.redirect import redirect
from gaset_core.geometry import Floats
from gaset_core.policy import Policy


def learning_part(serving: ServingOptions) -> ServingOptions:
    """The options that shape what is learned. Each question brings its own cost and coin."""
    names = {"rule", *RULES[serving.settings.rule].settings} - {"cost", *SIMULATED_ONLY}
    return replace(serving, settings=serving.settings.only(names))


class Replay:
    """The policy sees only what is in scope, and only text that the embedder can read."""

    _done: int  # events
    _next: Decision | None

    def __init__(self, serving: ServingOptions, can_read: Callable[[str], bool]) -> None:
        self.serving, self._scope, self._can_read = serving, serving.scope, can_read
        self._reset()

    def decide(self, question: Floats, cost: float, now: datetime) -> tuple[Decision, int | None]:
        """For the question that is about to be recorded. Also the id of its best entry."""
        self._retire_stale(now)
        self._next = self.policy.decide(question, cost)  # a policy must see each only once
        return self._next, None if self._next.key is None else self._entries[self._next.key]

    def catch_up(self, events: Sequence[Event]) -> None:
        """`events` are all of them. Only the last thumb on a reply counts."""
        if any(_reply(event) in self._rated for event in events[self._done :]):
            self._reset()  # an estimator cannot unlearn
        fresh = events[self._done :]
        last_word = {_reply(event): event for event in fresh}
        if logged := [event.vectors for event in fresh if event.kind == "logged"]:
            self.policy.expect(np.array(logged))  # a log's library is large, so search at once
        for event in fresh:
            if event.kind != "feedback" or last_word[_reply(event)] is event:
                self._apply(event)
        self._done = len(events)

    def _reset(self) -> None:
        settings = self.serving.settings
        self.policy: Policy = (
            HeadStart(settings.max_wrong, settings.tolerance)
            if self.serving.has_head_start
            else RULES[settings.rule].build(settings, None)
        )
        self._done = 0
        self._next = None
        self._decisions: dict[int, Decision] = {}  # by the question's id
        self._entries: list[int] = []  # ids, by the policy's key
        self._keys: dict[int, int] = {}
        self._by_age: list[tuple[datetime, int]] = []  # a heap of entries
        self._held: dict[int, Event] = {}
        self._rated: set[tuple[int, int]] = set()

    def _apply(self, event: Event) -> None:
        facts, has_head_start = event.facts, self.serving.has_head_start
        match event.kind:
            case "setup" if facts["labels"] or "lexicon" in facts:
                self.policy.describe_answers("cosine", shared_space=False)
            case "question" if has_head_start and facts["why"]["rule"] != "budget":
                pass  # a rule with no limit may have run up a debt that would stop all reuse
            case "question" if facts.get("prompt") in (None, self._scope.prompt):
                if self._can_read(facts["text"]):
                    self._see(event, facts["why"]["cost"])
            case "logged":
                self._see(event, Settings.cost)
                # The policy's own choice stands in for the run's, which it would count as wrong.
                if not (facts["paid"] or self._decisions[event.id].create):
                    self.policy.reuse(self._decisions[event.id], None)
            case "reuse" if has_head_start and facts["repeat"]:
                pass  # an exact repeat is never checked, so it counts as right until it is rated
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

    def _see(self, question: Event, cost: float) -> None:
        self._retire_stale(question.time)
        self._decisions[question.id] = self._next or self.policy.decide(question.vectors, cost)
        self._next = None

    def _add(self, entry: Event) -> None:
        facts = entry.facts
        made_up = is_made_up(facts["origin"], facts["answer"])
        if not (
            self._scope.admits(facts.get("prompt"), made_up) and self._can_read(facts["question"])
        ):
            return
        question, answer = np.reshape(entry.vectors, (2, -1))
        decision = self._decisions.get(facts.get("asked") or facts.get("logged", 0))
        if decision and "replaces" not in facts:  # a renewed answer shows nothing about matching
            key = self.policy.create(decision, answer)
        else:
            key = self.policy.add(question, answer)
        self._keys[entry.id] = key
        self._entries.append(entry.id)
        heapq.heappush(self._by_age, (entry.time, entry.id))

    def _retire_stale(self, now: datetime) -> None:
        while self._by_age and self._scope.is_stale(self._by_age[0][0], now):
            self._retire(heapq.heappop(self._by_age)[1])

    def _retire(self, entry: int | None) -> None:
        if entry in self._keys:
            self.policy.retire(self._keys[entry])

    def _report(self, asked: int, entry: int, loss: float | None) -> None:
        """About the entry that was shown, which other settings might not have chosen."""
        key, decision = self._keys.get(entry), self._decisions.get(asked)
        to_entry = self.policy.redirect if isinstance(self.policy, ErrorBudget) else redirect
        if key is not None and decision and (shown := to_entry(decision, key)):
            self.policy.reuse(shown, loss)


def _reply(event: Event) -> tuple[int, int] | None:
    return (event.facts["asked"], event.facts["entry"]) if event.kind == "feedback" else None
