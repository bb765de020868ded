"""A decision and its update, against one bare float32 matrix-vector product over the library.

Usage: python -m benchmarks.decision_time [ENTRIES]
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.paraphrases import paraphrases
from gaset_core import DoublyOptimistic, ErrorBudget, Lookahead
from gaset_core.extensions.chooser.memory import REMEMBERED
from gaset_core.geometry import Floats
from gaset_core.policy import Policy

ENTRIES = 20_000
ROUNDS, ROUND = 20, 50  # the two are timed in turns, so that a busy machine slows both alike
COST = 2.0


def main() -> None:
    entries = int(sys.argv[1]) if len(sys.argv) > 1 else ENTRIES
    rows = entries + REMEMBERED + ROUNDS * ROUND
    questions, answers = paraphrases(rows, groups=max(entries // 2, 1))
    policies = {
        "The paper's rule": DoublyOptimistic(COST),
        "Look-ahead": Lookahead(COST, rows),
        "The error budget": ErrorBudget(),
    }
    with threadpool_limits(1):
        for name, policy in policies.items():
            ours, bare = measure(policy, questions, answers, entries)
            print(
                f"{name}: {ours * 1e6:,.0f} µs, {ours / bare:.2f} times the bare product's "
                f"{bare * 1e6:,.0f} µs, with {len(policy):,} entries by the end"
            )


def measure(
    policy: Policy, questions: Floats, answers: Floats, entries: int
) -> tuple[float, float]:
    """Seconds of processor time for a question, and for a product: each its median round's."""
    row_of_key = list(range(entries))
    for row in row_of_key:
        policy.add(questions[row], answers[row])
    matrix = questions[:entries].copy()

    def answer(row: int) -> None:
        decision = policy.decide(questions[row])
        if decision.create or decision.key is None:
            policy.create(decision, answers[row])
            row_of_key.append(row)
        else:
            policy.reuse(decision, 1 - float(answers[row] @ answers[row_of_key[decision.key]]))

    for row in range(entries, entries + REMEMBERED):  # a full memory is the slowest
        answer(row)
    rounds = [
        (timed(answer, start), timed(lambda row: matrix @ questions[row], start))
        for start in range(entries + REMEMBERED, len(questions), ROUND)
    ]
    ours, bare = np.median(rounds, axis=0)
    return ours, bare


def timed(step: Callable[[int], object], start: int) -> float:
    began = time.process_time()
    for row in range(start, start + ROUND):
        step(row)
    return (time.process_time() - began) / ROUND


if __name__ == "__main__":
    main()
