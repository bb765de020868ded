"""Play a stream to a policy."""

from collections.abc import Callable

import numpy as np

from gaset_core.geometry import MISMATCHES
from gaset_core.policy import Policy
from gaset_core.stream import Stream
from gaset_core.trace import NO_ENTRY, Trace

EXPLAINED = 5  # candidates kept for each decision


def simulate(
    policy: Policy, stream: Stream, *, on_progress: Callable[[float], None] | None = None
) -> Trace:
    """Run a new policy to the end of the stream. It sees an answer only after paying for it.

    `on_progress` is called after each question with the share done.
    """
    if len(policy):
        raise ValueError("policy already has entries; simulate needs a new one")
    policy._library.describe_answers(stream.mismatch, stream.shared_space)
    compare = MISMATCHES[stream.mismatch]

    row_of_key = np.arange(len(stream.questions))
    for row in range(stream.starters):
        policy.add(stream.questions[row], stream.answers[row])

    steps = len(stream)
    creates = np.zeros(steps, dtype=bool)
    probability, coin = np.zeros((2, steps))
    keys = np.full((steps, EXPLAINED), NO_ENTRY)
    estimate, lcb, ucb, actual = np.full((4, steps, EXPLAINED), np.nan)

    for t, row in enumerate(range(stream.starters, len(stream.questions))):
        decision = policy.decide(stream.questions[row])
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
            policy.reuse(decision, actual[t, 0] + stream.noise[t])
        if on_progress:
            on_progress((t + 1) / steps)

    return Trace(stream.starters, creates, probability, coin, keys, estimate, lcb, ucb, actual)
