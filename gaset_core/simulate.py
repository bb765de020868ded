"""Play a stream to a policy."""

from collections.abc import Callable

import numpy as np

from gaset_core import checks
from gaset_core.geometry import MISMATCHES
from gaset_core.policy import Policy
from gaset_core.stream import Stream
from gaset_core.trace import NO_ENTRY, Trace

EXPLAINED = 5  # candidates kept for each decision
_FEEDBACK = 7  # keeps these draws apart from the coin and from a synthetic stream's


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
    if len(policy._library):
        raise ValueError("policy already has entries; simulate needs a new one")
    policy._library.describe_answers(stream.mismatch, stream.shared_space)
    compare = MISMATCHES[stream.mismatch]

    row_of_key = np.arange(len(stream.questions))
    for row in range(stream.starters):
        policy.add(stream.questions[row], stream.answers[row])

    steps = len(stream)
    creates = np.zeros(steps, dtype=bool)
    probability, coin, saving = np.zeros((3, steps))
    keys = np.full((steps, EXPLAINED), NO_ENTRY)
    estimate, lcb, ucb, actual = np.full((4, steps, EXPLAINED), np.nan)

    for t, row in enumerate(range(stream.starters, len(stream.questions))):
        decision = policy.decide(stream.questions[row], policy.cost * stream.prices[t])
        saving[t] = decision.saving
        creates[t], probability[t], coin[t] = decision.create, decision.probability, decision._coin
        if (best := decision._candidates) is not None:
            top = slice(min(EXPLAINED, len(best.keys)))
            keys[t, top], estimate[t, top] = best.keys[top], best.estimate[top]
            lcb[t, top], ucb[t, top] = best.lower[top], best.upper[top]
            stored = stream.answers[row_of_key[best.keys[top]]]
            actual[t, top] = compare(stream.answers[row : row + 1], stored)[0]
        if decision.create:
            row_of_key[policy.create(decision, stream.answers[row])] = row
        else:
            policy.reuse(decision, actual[t, 0] + stream.noise[t] if draws[t] < feedback else None)
        if on_progress:
            on_progress((t + 1) / steps)

    return Trace(
        stream.starters,
        creates,
        probability,
        coin,
        keys,
        estimate,
        lcb,
        ucb,
        actual,
        saving,
        stream.prices,
    )
