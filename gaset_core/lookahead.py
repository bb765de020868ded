"""GASet's own rule: pay when the mismatch now, plus what the answer will save later, exceeds c."""

from collections import deque
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.agent import DoublyOptimistic
from gaset_core.geometry import Floats, unit
from gaset_core.policy import Decision

REMEMBERED = 256  # past questions


class Lookahead(DoublyOptimistic):
    """Creates when upper bound + expected saving > cost. `horizon` is the number of questions."""

    def __init__(
        self,
        cost: float,
        horizon: int | None = None,
        alpha: float = 0.1,
        seed: int = 0,
        *,
        mismatch: str | None = None,
        shared_space: bool | None = None,
    ) -> None:
        super().__init__(
            cost, alpha, "calibrated", seed, True, mismatch=mismatch, shared_space=shared_space
        )
        self.horizon = None if horizon is None else checks.whole("horizon", horizon)
        self._seen = 0
        self._past: deque[Floats] = deque(maxlen=REMEMBERED)
        self._losses: deque[float] = deque(maxlen=REMEMBERED)

    def decide(self, question: ArrayLike, cost: float | None = None) -> Decision:
        decision = super().decide(question, cost)
        cost = self.cost if cost is None else cost
        self._seen += 1
        if decision.ucb is None:
            return decision
        direction = unit(decision._question)
        saving = 0.0
        if self._past:
            gains = np.array(self._losses) - (1 - np.array(self._past) @ direction)
            to_come = self._seen if self.horizon is None else max(self.horizon - self._seen, 0)
            saving = float(np.maximum(gains, 0).sum()) / (len(gains) + 32) * to_come
        create = bool(cost == 0 or decision.ucb + saving > cost)
        self._past.append(direction)
        self._losses.append(0 if create else decision.ucb)
        return replace(decision, create=create, probability=float(create), saving=saving)
