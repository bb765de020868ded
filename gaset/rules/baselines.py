"""The records of the two baselines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gaset.rules import batched
from gaset.rules.batched import OnProgress, Outcome
from gaset.rules.explanation import CHANCE, COIN, Explanation, Line, by_coin
from gaset.rules.record import Record
from gaset.style.colours import GREY, ORANGE
from gaset_core import Stream, Trace
from gaset_core.geometry import Floats

PROBABILITIES = (0.0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, *(step / 20 for step in range(2, 21)))


@dataclass(frozen=True, kw_only=True)
class Baseline(Record):
    """A baseline's record, with a fast way to sweep it."""

    # Its whole curve in one pass, from a stream, the settings to try, a seed and the tolerance.
    outcomes: Callable[[Stream, Sequence[float], int, OnProgress, float], list[Outcome]]


def _explain_fixed(trace: Trace, costs: Floats, p: float) -> Explanation:
    return by_coin(trace, Line(CHANCE, "p = {probability}, whatever the question"))


def _explain_threshold(trace: Trace, costs: Floats, limit: float) -> Explanation:
    beyond = Line(CHANCE, "1, since distance {distance} is beyond {limit:plain}", trace.creates)
    return Explanation(
        [beyond, Line(CHANCE, "0, since distance {distance} is within {limit:plain}")],
        [Line(COIN, "none needed: {action}")],
        {"distance": trace.estimate[:, 0], "limit": limit},
    )


BASELINES = {
    "fixed": Baseline(
        name="Fixed-p",
        in_a_sentence="fixed-p",
        colour=ORANGE,
        dash="dash",
        marker="square",
        swept="p",
        symbol="p",
        grid=PROBABILITIES,
        explain=_explain_fixed,
        outcomes=batched.fixed_outcomes,
    ),
    "threshold": Baseline(
        name="Threshold",
        in_a_sentence="the threshold",
        colour=GREY,
        dash="dot",
        marker="triangle-up",
        swept="threshold",
        symbol="distance",
        grid=batched.THRESHOLDS,
        explain=_explain_threshold,
        outcomes=lambda stream, grid, _, *rest: batched.threshold_outcomes(stream, grid, *rest),
    ),
}
