"""Reuse or buy? The rule's own decision, from a policy that is kept up with the library."""

import zlib
from dataclasses import replace
from datetime import datetime

import numpy as np

from gaset.live.contents import Contents, Entry
from gaset.live.library import Library
from gaset.live.replay import Replay, learning_part
from gaset.live.serving import ServingOptions
from gaset.rules.explanation import Why
from gaset_core.geometry import Floats, unit

COPIED = ("estimate", "lcb", "ucb", "saving", "risk", "risk_limit", "budget_left")


class Decider:
    """A policy that is replayed from a library's log, and decides its next question."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._replay: Replay | None = None
        self._replayed: Contents | None = None

    def catch_up(self, serving: ServingOptions) -> Replay:
        library, replay, learning = self._library, self._replay, learning_part(serving)
        if replay is None or replay.serving != learning or self._replayed is not library.contents:
            replay = Replay(learning, library.embedder.can_read)
        self._replay = None  # half a replay, as after Ctrl-C, is no use
        replay.catch_up(library.events)
        self._replay, self._replayed = replay, library.contents
        return replay

    def forget(self) -> None:
        """The last question was not saved, so the policy has seen one too many."""
        self._replay = None

    def decide(
        self, question: str, vector: Floats, serving: ServingOptions, now: datetime
    ) -> tuple[Why, Entry | None]:
        """The rule's decision on a question that is about to be saved, and its best entry."""
        contents, replay, settings = (
            self._library.contents,
            self.catch_up(serving),
            serving.settings,
        )
        # Not the policy's own coin, which would give every new library the same run of luck.
        luck = [settings.seed, len(contents.exchanges), zlib.crc32(question.encode())]
        coin = float(np.random.default_rng(luck).random())
        why = Why(settings.rule, settings.cost, True, 1.0, coin)
        if not self._library.embedder.can_read(question):
            return replace(why, overruled="unreadable"), None

        decision, id = replay.decide(vector, settings.cost, now)
        best, chance = None if id is None else contents.entries[id], decision.probability
        return replace(
            why,
            create=coin < chance,
            probability=chance,
            spot_check=decision.risk is not None and coin < chance < 1,
            distance=None if best is None else float(1 - unit(vector) @ unit(best.vectors[0])),
            **{name: getattr(decision, name) for name in COPIED},
        ), best
