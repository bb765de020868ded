"""The headline: the user's own setting first, and whatever would undo it in the same breath."""

import numpy as np

from gaset.rules import BASELINES, RULES
from gaset.runs.verdict import caveat, is_blind, is_notably_below, no_verdict, on_visitors
from gaset.studies.intervals import Interval, mean_interval
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.curves import stops_short
from gaset.studies.tradeoff.money import RIVALS, PricedSweep
from gaset.style.formatting import compared, opening

LEAST_LEAD = 0.005  # in share wrong; a smaller one is no clear lead
NO_REAL_SAVING = "The visitors are simulated, so these sums predict no real saving."
OPENERS = {
    "ahead": "",
    "behind": "it loses: ",
    "unclear": "too close to call: ",
    "level": "a tie: ",
}


def finding(priced: PricedSweep) -> str:
    return _qualified(priced, _result(priced))


def _result(priced: PricedSweep) -> str:
    money = priced.money
    paid, _, wrong = map(words.portion, money.own.shares)
    where = ["in one trial" * (len(money.epochs) == 1), on_visitors(priced.source), "at"]
    own = opening(
        f"{' '.join(filter(None, where))} {words.setting(money.own.setup)}, "
        f"{RULES[money.rule].in_a_sentence} pays for {paid} of the answers and gets {wrong} wrong."
    )
    if priced.tradeoff.only(money.epochs).area_ratio("fixed") is None:
        return f"{own} There is nothing to trade: reuse has no mismatch here, whatever is spent."
    standing, better, worse = _at_the_same_spend(priced)
    against = opening(f"{OPENERS[standing]}for the same spend, {better}")
    if catch := _catch(priced):
        return f"{own} {against}. {'And' if standing == 'behind' else 'But'} {catch}"
    return f"{own} {against} and {worse}."


def reason(priced: PricedSweep) -> str:
    """The paper's measure, over the whole curve."""
    money, tradeoff = priced.money, priced.tradeoff.only(priced.money.epochs)
    if (ratio := tradeoff.area_ratio(money.rule)) is None or is_blind(priced.source):
        return ""
    gaps = words.gap(ratio, BASELINES["fixed"].in_a_sentence)
    if ratio := tradeoff.area_ratio(money.rule, "threshold"):
        gaps += f", and {words.gap(ratio, BASELINES['threshold'].in_a_sentence, brief=True)}"
    return f"Over {_spends(priced)}{_there(priced)}, it has {gaps}."


def hindsight(priced: PricedSweep) -> str:
    """Another c that would have cost less. Otherwise it is empty."""
    own, best = priced.money.own, priced.money.bills[priced.money.rule]
    has_cost = "cost" in RULES[priced.money.rule].settings
    if is_blind(priced.source) or not (has_cost and is_notably_below(best.total, own.total)):
        return ""
    return (
        f"In hindsight{_there(priced, 'on')}, {words.setting(best.setup)} costs "
        f"{compared(best.total, own.total)} in all, and gets {words.portion(best.shares.wrong)} "
        "wrong."
    )


def in_money(priced: PricedSweep) -> str:
    caveat = f" {NO_REAL_SAVING}" * priced.source.simulated
    return _qualified(priced, priced.money.finding + caveat)


def _qualified(priced: PricedSweep, claim: str) -> str:
    source = priced.source
    return no_verdict(source) if is_blind(source) else f"{caveat(source)} {claim}".lstrip()


def _at_the_same_spend(priced: PricedSweep) -> tuple[str, str, str]:
    """Its standing against the better baseline, as beating the worse proves little; and both."""
    tradeoff, own, epochs = priced.tradeoff, priced.money.own.setup, priced.money.epochs
    ours = np.array([tradeoff.place(own, epoch, "wrong")[1] for epoch in epochs])
    theirs = {
        record.in_a_sentence: np.array(
            [tradeoff.wrong_at_the_spend_of(own, policy, epoch) for epoch in epochs]
        )
        for policy, record in BASELINES.items()
    }
    (best, least), (other, most) = sorted(theirs.items(), key=lambda each: each[1].mean())
    return (
        words.standing(mean_interval(least - ours), LEAST_LEAD),
        f"{best} gets {words.portion(least.mean())}",
        f"{other} {words.portion(most.mean())}",
    )


def _catch(priced: PricedSweep) -> str:
    """The first thing that a reader further down would hold against the rule."""
    money, own, rule = priced.money, priced.money.own, RULES[priced.money.rule]
    if rule.swept == "max_wrong":
        wrong = [priced.tradeoff.place(own.setup, epoch, "wrong")[1] for epoch in money.epochs]
        if over := sum(share > own.setup.setting for share in wrong):
            how_often = f" in {over} of {len(wrong)} trials" * (len(wrong) > 1)
            return f"it breaks its limit{how_often}."
    if "cost" in rule.settings:  # without a c, a wrong answer has no price
        extreme = min("always", "never", key=lambda each: money.bills[each].total)
        for key in (extreme, money.rival):
            rival = money.bills[key]
            if is_notably_below(rival.total, own.total):
                name = RIVALS[key] + " in hindsight" * (key in BASELINES)
                saves = compared(rival.total, own.total) if rival.total else "nothing"
                wrong_too = f", with {words.portion(rival.shares.wrong)} wrong" * (key != "always")
                return f"{name} costs {saves}{wrong_too}."
    tradeoff = priced.tradeoff.only(money.epochs)
    for key, record in BASELINES.items():
        ratio = tradeoff.area_ratio(money.rule, key)
        if ratio and words.standing(Interval(1 - ratio.mean, ratio.margin), LEAST_LEAD) == "behind":
            return f"over {_spends(priced)}, {record.in_a_sentence} has less mismatch."
    return ""


def _spends(priced: PricedSweep) -> str:
    return "its range of spends" if stops_short(priced.money.rule) else "all spends"


def _there(priced: PricedSweep, preposition: str = "in") -> str:
    return f" {preposition} that trial" * (len(priced.money.epochs) == 1)
