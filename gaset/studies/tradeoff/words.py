"""The trade-off's numbers and method, as they read in a sentence."""

import math
from collections.abc import Sequence

from gaset.rules import RULES, policies
from gaset.rules.budget import guarantee
from gaset.runs.verdict import feedback_note
from gaset.settings import Settings
from gaset.studies.intervals import Interval, with_margin
from gaset.studies.tradeoff.curves import ALWAYS, NEVER, Setup, Shares
from gaset.style import formatting
from gaset.style.formatting import counted, exactly, percent
from gaset_core import Stream

EXTREMES = {ALWAYS: "Always pay", NEVER: "Never pay"}
NEGLIGIBLE = 1e-9


def standing(advantage: Interval, least: float = 0) -> str:
    """An advantage must clear `least`, which matters when one epoch gives it no interval."""
    if max(abs(advantage.low), abs(advantage.high)) < NEGLIGIBLE:
        return "level"
    if abs(advantage.mean) < least or advantage.low <= 0 <= advantage.high:
        return "unclear"
    return "ahead" if advantage.mean > 0 else "behind"


def portion(value: float) -> str:
    """Small shares get a decimal, since they are held against limits such as 2%."""
    return formatting.share(value) if value < 0.0995 else percent(value)


def three_shares(shares: Shares) -> str:
    paid, right, wrong = map(portion, shares)
    return f"{paid} paid, {right} right, {wrong} wrong"


def extent(epochs: int, stream: Stream) -> str:
    size = f"{counted(epochs, 'trial')} of {counted(len(stream), 'question')}"
    return size if epochs > 1 else f"{size}, so no intervals"


def method(settings: Settings, stream: Stream) -> Sequence[str]:
    start = "1 entry" if stream.starters == 1 else f"{stream.starters:,} entries"
    differs = "order and coins"
    if settings.source == "synthetic":
        differs = "questions and coins"
    elif settings.order != "shuffled":
        differs = "coins; the order is fixed, so a policy that tosses none has no spread"
    return (
        f"A trial, which the paper calls an epoch, is one repeat of the run, from a library of "
        f"{start}. Every policy meets "
        f"the same questions in the same order. Each trial has its own {differs}.",
        "A point is one setting, averaged over the trials: c for a rule that has one, the limit "
        "for the error budget, p for fixed-p, and a cosine distance for the threshold.",
        "Fixed-p and the threshold reuse the nearest entry by cosine. A rule also learns which "
        "entry to reuse, so it can gain even when it never pays.",
        "A baseline’s wrong answers for the same spend are read off its curve. An area ratio is "
        "the area under a policy’s curve over the area under fixed-p’s.",
        "Intervals are 95%, by Student’s t, and comparisons are paired by trial. They cover the "
        "luck of the trials, not how well this data stands for future questions.",
    )


def conditions(settings: Settings) -> str:
    """What the rule is told, which few readers would guess."""
    has_limit = RULES[settings.rule].swept == "max_wrong"
    return guarantee(settings) if has_limit else feedback_note(settings)


def setting(setup: Setup) -> str:
    record = policies()[setup.policy]
    if record.swept == "max_wrong":
        return f"{record.symbol} = {exactly(setup.setting)}"
    return f"{record.symbol} = {setup.setting:.10f}".rstrip("0").rstrip(".")


def label(setup: Setup) -> str:
    return EXTREMES.get(setup) or f"{policies()[setup.policy].name}, {setting(setup)}"


def share(value: Interval) -> str:
    return f"{with_margin(_in_percent(value), 1)}%"


def _in_percent(value: Interval) -> Interval:
    return Interval(100 * value.mean, value.margin and 100 * value.margin)


def gap(ratio: Interval, rival: str, brief: bool = False) -> str:
    """Fits after "has", as in "12% less mismatch than fixed-p"."""
    sign, way = (-1, "less") if ratio.mean < 1 else (1, "more")
    size = _in_percent(Interval(sign * (ratio.mean - 1), ratio.margin))
    if round(size.mean, 1) == 0:
        return f"{'' if standing(size) == 'level' else 'about '}as much mismatch as {rival}"
    most = 100 if way == "less" else math.inf  # nothing has less than no mismatch
    digits = 1 if size.mean < 10 or 0 < (size.margin or 0) < 1 else 0
    mean, low, high = (
        f"{value:z,.{digits}f}%".replace("-", "−")
        for value in (size.mean, size.low, min(size.high, most))
    )
    named = "" if brief else "95% interval "
    interval = "" if size.margin is None else f" ({named}{low} to {high})"
    return f"{mean} {way} mismatch than {rival}{interval}"
