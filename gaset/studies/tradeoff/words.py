"""What the curves show, in words. Every claim is computed, and a loss is called a loss."""

from collections.abc import Sequence

from gaset.formatting import counted, opening
from gaset.rules import BASELINES, RULES, policies
from gaset.settings import Settings
from gaset.studies.intervals import Interval, with_margin
from gaset.studies.tradeoff.curves import ALWAYS, NEVER, Setup, Tradeoff
from gaset_core import Stream

EXTREMES = {ALWAYS: "Always create", NEVER: "Never create"}
NEGLIGIBLE = 1e-9


def finding(tradeoff: Tradeoff, rule: str) -> str:
    if not tradeoff.epochs(rule):
        return ""
    name, ratio = RULES[rule].in_a_sentence, tradeoff.area_ratio(rule)
    if ratio is None:
        return "There is nothing to trade: reuse has no mismatch here, whatever is spent."
    gap = _gap(ratio, "chance")
    return {
        "ahead": f"For the same spend, {name} has {gap}.",
        "behind": f"{opening(name)} loses: for the same spend, it has {gap}.",
        "unclear": f"No clear winner: for the same spend, {name} has {gap}.",
        "level": f"A tie: for the same spend, {name} has {gap}.",
    }[standing(Interval(1 - ratio.mean, ratio.margin))]


def reason(tradeoff: Tradeoff, rule: str) -> str:
    """How the finding was averaged, and how the other policies did."""
    if tradeoff.area_ratio(rule) is None:
        return ""
    sentences = ["That is the average over all budgets."]
    if ratio := tradeoff.area_ratio(rule, "threshold"):
        lost = standing(Interval(1 - ratio.mean, ratio.margin)) == "behind"
        start = f"A baseline wins: {RULES[rule].in_a_sentence}" if lost else "It"
        sentences.append(
            f"{start} has {_gap(ratio, BASELINES['threshold'].in_a_sentence, brief=True)}."
        )
    for other, record in RULES.items():
        if other != rule and (ratio := tradeoff.area_ratio(other)):
            sentences.append(f"{record.introduction} has {_gap(ratio, 'chance', brief=True)}.")
    return " ".join(sentences)


def standing(advantage: Interval) -> str:
    if max(abs(advantage.low), abs(advantage.high)) < NEGLIGIBLE:
        return "level"
    if advantage.low > 0:
        return "ahead"
    return "behind" if advantage.high < 0 else "unclear"


def extent(epochs: int, stream: Stream) -> str:
    size = f"{counted(epochs, 'epoch')} of {counted(len(stream), 'question')}"
    return size if epochs > 1 else f"{size}, so no intervals"


def method(settings: Settings, stream: Stream) -> Sequence[str]:
    start = "1 entry" if stream.starters == 1 else f"{stream.starters:,} entries"
    differs = "order and coins"
    if settings.source == "synthetic":
        differs = "questions and coins"
    elif settings.order != "shuffled":
        differs = "coins; the order is fixed, so a policy that tosses none has no spread"
    return (
        f"An epoch is one pass over the questions, from a library of {start}. Every policy meets "
        f"the same questions in the same order. Each epoch has its own {differs}.",
        "A point is one setting, averaged over the epochs: c from 0 to 100 for a rule, p from 0 "
        "to 1 for chance, and a cosine distance from 0 to 2 for the threshold.",
        "Chance and the threshold reuse the nearest entry by cosine. A rule also learns which "
        "entry to reuse, so it can gain even when it buys nothing.",
        "The area ratio is the area under a policy’s curve over the area under chance’s.",
        "Intervals are 95%, by Student’s t, and comparisons are paired by epoch. They cover the "
        "luck of the epochs, not how well this data stands for future questions.",
    )


def setting(setup: Setup) -> str:
    return f"{policies()[setup.policy].symbol} = {setup.setting:.5f}".rstrip("0").rstrip(".")


def label(setup: Setup) -> str:
    return EXTREMES.get(setup) or f"{policies()[setup.policy].name}, {setting(setup)}"


def share(value: Interval) -> str:
    return f"{with_margin(_in_percent(value), 1)}%"


def _in_percent(value: Interval) -> Interval:
    return Interval(100 * value.mean, value.margin and 100 * value.margin)


def _gap(ratio: Interval, rival: str, brief: bool = False) -> str:
    sign, way = (-1, "less") if ratio.mean < 1 else (1, "more")
    gap = _in_percent(Interval(sign * (ratio.mean - 1), ratio.margin))
    if standing(gap) == "level":
        return f"as much mismatch as {rival}"
    digits = 1 if gap.mean < 10 or 0 < (gap.margin or 0) < 1 else 0
    mean, low, high = (
        f"{value:,.{digits}f}%".replace("-", "−") for value in (gap.mean, gap.low, gap.high)
    )
    named = "" if brief else "95% interval "
    interval = "" if gap.margin is None else f" ({named}{low} to {high})"
    return f"{mean} {way} mismatch than {rival}{interval}"
