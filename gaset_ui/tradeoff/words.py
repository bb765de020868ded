"""What the curves show, in words. Every claim is computed, and a loss is called a loss."""

from collections.abc import Sequence

from gaset_core import Stream
from gaset_core.experiments.intervals import Interval
from gaset_core.experiments.tradeoff import ALWAYS, NEVER, RULES, Setup, Tradeoff
from gaset_ui.charts import POLICIES
from gaset_ui.settings import Settings
from gaset_ui.verdict import counted

IN_A_SENTENCE = {
    "paper": "the agent",
    "lookahead": "look-ahead",
    "fixed": "chance",
    "threshold": "a cosine threshold",
}
SYMBOLS = {"paper": "c", "lookahead": "c", "fixed": "p", "threshold": "distance"}
EXTREMES = {ALWAYS: "Always create", NEVER: "Never create"}
NEGLIGIBLE = 1e-9


def finding(tradeoff: Tradeoff, rule: str) -> str:
    if not tradeoff.epochs(rule):
        return ""
    name, ratio = IN_A_SENTENCE[rule], tradeoff.area_ratio(rule)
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
        start = f"A baseline wins: {IN_A_SENTENCE[rule]}" if lost else "It"
        sentences.append(f"{start} has {_gap(ratio, IN_A_SENTENCE['threshold'], brief=True)}.")
    other = next(each for each in RULES if each != rule)
    if ratio := tradeoff.area_ratio(other):
        name = "Look-ahead, GASet’s extension," if other == "lookahead" else "The paper’s agent"
        sentences.append(f"{name} has {_gap(ratio, 'chance', brief=True)}.")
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
    return f"{SYMBOLS[setup.policy]} = {setup.setting:.5f}".rstrip("0").rstrip(".")


def label(setup: Setup) -> str:
    return EXTREMES.get(setup) or f"{POLICIES[setup.policy].name}, {setting(setup)}"


def with_margin(value: Interval, digits: int = 3) -> str:
    margin = "" if value.margin is None else f" ± {value.margin:.{digits}f}"
    return f"{value.mean:.{digits}f}{margin}"


def share(value: Interval) -> str:
    return f"{with_margin(_in_percent(value), 1)}%"


def opening(sentence: str) -> str:
    return sentence[:1].upper() + sentence[1:]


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
