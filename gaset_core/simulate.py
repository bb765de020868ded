"""Play a stream to a policy."""

from collections.abc import Callable
from operator import attrgetter

import numpy as np

from gaset_core import checks
from gaset_core.policy import Policy
from gaset_core.stream import Stream
from gaset_core.trace import NO_ENTRY, Trace

EXPLAINED = 5  # candidates kept for each decision
_FEEDBACK = 7  # keeps these draws apart from the coin and from a synthetic stream's
_RECORDED = attrgetter(
    "create", "probability", "coin", "saving", "risk", "risk_limit", "budget_left", "spot_check"
)


def simulate(
    policy: Policy,
    stream: Stream,
    *,
    feedback: float = 1.0,
    seed: int = 0,
    on_progress: Callable[[float], None] | None = None,
) -> Trace:
    """Run a new policy to the end of the stream. It sees an answer only after paying for it.

    `feedback` is the share of reuses whose loss the policy is told, and `seed` picks which.
    `on_progress` is called after each question with the share done.
    """
    checks.non_negative("feedback", feedback, at_most=1)
    draws = np.random.default_rng([checks.whole("seed", seed), _FEEDBACK]).random(len(stream))
    policy.describe_answers(stream.mismatch, stream.shared_space)

    for row in range(stream.starters):
        policy.add(stream.questions[row], stream.answers[row])

    row_of_key = list(range(stream.starters))
    costs, noise = (policy.cost * stream.prices).tolist(), stream.noise.tolist()
    steps = len(stream)
    outcomes = []
    keys = np.full((steps, EXPLAINED), NO_ENTRY)
    estimate, margin = np.full((2, steps, EXPLAINED), np.nan)

    for t, row in enumerate(range(stream.starters, len(stream.questions))):
        decision = policy.decide(stream.questions[row], costs[t])
        outcomes.append(_RECORDED(decision))
        if (best := decision.candidates) is not None:
            top = slice(min(EXPLAINED, len(best.keys)))
            keys[t, top], estimate[t, top] = best.keys[top], best.estimate[top]
            margin[t, top] = best.margin[top]
        if decision.create or decision.key is None:
            policy.create(decision, stream.answers[row])
            row_of_key.append(row)
        elif draws[t] < feedback:
            policy.reuse(decision, stream.loss(row, row_of_key[decision.key]) + noise[t])
        else:
            policy.reuse(decision, None)
        if on_progress:
            on_progress((t + 1) / steps)

    columns = np.array(outcomes, dtype=np.float64).T.copy()  # None becomes NaN
    creates, probability, coin, saving, risk, risk_limit, budget_left, spot_check = columns
    actual = np.where(keys == NO_ENTRY, np.nan, stream.losses(np.array(row_of_key)[keys]))
    lcb, ucb = estimate - margin, estimate + margin
    return Trace(
        stream.starters,
        creates > 0,
        probability,
        coin,
        keys,
        estimate,
        lcb,
        ucb,
        actual,
        saving,
        stream.prices,
        risk,
        risk_limit,
        budget_left,
        spot_check > 0,
    )
