"""The saving in money, as sentences and as the cells of a table."""

import math
from dataclasses import dataclass

from gaset.formatting import opening
from gaset.parameters import Choice, Number
from gaset.rules import BASELINES, RULES, policies
from gaset.rules.record import COSTS
from gaset.settings import Settings
from gaset.studies.intervals import Interval
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.bills import Bill, Prices, bill, cheapest
from gaset.studies.tradeoff.curves import ALWAYS, NEVER, Setup, Tradeoff
from gaset.studies.tradeoff.sweep import all_rules
from gaset_io.source import Source

CURRENCIES = {"usd": "$", "eur": "€", "gbp": "£", "inr": "₹", "jpy": "¥"}
CURRENCY = Choice(tuple(CURRENCIES))
PRICE = Number(0.0, 1e9)
DEFAULT_CURRENCY = "usd"
DEFAULT_WRONG = 1.0
RIVALS = {
    "always": "always creating",
    "never": "never creating",
    "fixed": "the best fixed p",
    "threshold": "the best threshold",
}
HINDSIGHT = (
    "Each best setting was chosen in hindsight, on these same runs. That flatters every policy, "
    "and the intervals do not allow for it. A partly wrong answer costs its share of the price."
)


def cost_for(prices: Prices) -> float:
    """The c that these prices mean, as far as c goes."""
    if prices.new >= COSTS[-1] * prices.wrong:
        return COSTS[-1] if prices.new else 0.0
    return float(f"{prices.new / prices.wrong:.10g}")


@dataclass(frozen=True, eq=False)
class Money:
    rule: str
    prices: Prices
    currency: str
    bills: dict[str, Bill]  # the rules that have run, then RIVALS
    untuned: Bill  # the rule at the c nearest to what the prices mean, if it has a c

    @classmethod
    def of(cls, tradeoff: Tradeoff, rule: str, prices: Prices, currency: str) -> "Money | None":
        """None until an epoch is whole."""
        if not tradeoff.epochs(rule, *BASELINES):
            return None
        rules = [each for each in RULES if tradeoff.epochs(each, rule, *BASELINES)]
        epochs = tradeoff.epochs(*rules, *BASELINES)
        bills = {each: cheapest(tradeoff, each, prices, epochs) for each in (*rules, *BASELINES)}
        bills["always"] = bill(tradeoff, ALWAYS, prices, epochs)
        bills["never"] = bill(tradeoff, NEVER, prices, epochs)
        untuned = bills[rule]
        if RULES[rule].swept == "cost":
            nearest = min(RULES[rule].grid, key=lambda cost: abs(cost - cost_for(prices)))
            untuned = bill(tradeoff, Setup(rule, nearest), prices, epochs)
        return cls(rule, prices, currency, bills, untuned)

    @property
    def rules(self) -> list[str]:
        """Those that have run, the chosen one first."""
        return [rule for rule in all_rules(self.rule) if rule in self.bills]

    @property
    def terms(self) -> str:
        new, wrong = map(self._price, (self.prices.new, self.prices.wrong))
        return f"A new answer costs {new}, and a wholly wrong one {wrong}."

    @property
    def rival(self) -> str:
        """The cheapest baseline, as beating a dear one proves little. A tie goes to the first."""
        return min(RIVALS, key=lambda each: self.bills[each].total)

    @property
    def finding(self) -> str:
        ours, name = self.bills[self.rule], RULES[self.rule].in_a_sentence
        saving, best = ours.saving(self.bills[self.rival]), RIVALS[self.rival]
        gap = self.amount(Interval(abs(saving.mean), saving.margin))
        way = "less" if saving.mean > 0 else "more"
        return {
            "ahead": f"Well tuned, {name} costs {gap} less than {best}, the cheapest baseline.",
            "behind": f"A baseline wins: {best} costs {gap} less than {name}.",
            "unclear": f"Too close to call: {name} costs {gap} {way} than {best}.",
            "level": f"A tie: {name} costs the same as {best}.",
        }[words.standing(saving)]

    @property
    def reason(self) -> str:
        ours = self.bills[self.rule]
        always, never, fixed = (self._against(ours, each) for each in ("always", "never", "fixed"))
        sentences = [
            f"At its best setting, {words.setting(ours.setup)}, {RULES[self.rule].in_a_sentence} "
            f"costs {self.amount(ours.total)}: {always}, {never}, and {fixed}."
        ]
        if self.untuned.total > ours.total:
            sentences.append(
                f"Untuned, at {words.setting(self.untuned.setup)}, the setting nearest to the "
                f"ratio of the prices, it costs {self._against(self.untuned, self.rival)}."
            )
        for other in self.rules[1:]:
            name = opening(RULES[other].in_a_sentence)
            sentences.append(f"{name} costs {self._against(self.bills[other], self.rival)}.")
        return " ".join(sentences)

    def name(self, key: str) -> str:
        return policies()[key].name if key in policies() else words.EXTREMES[self.bills[key].setup]

    def amount(self, value: Interval | float) -> str:
        """All amounts share their decimals, which the cheapest bill decides."""
        if isinstance(value, Interval):
            margin = value.margin or 0
            spread = f" ± {self._digits(margin)}" if margin > words.NEGLIGIBLE else ""
            return self.amount(value.mean) + spread
        digits = self._digits(abs(value))
        sign = "−" if value < 0 and digits.strip("0.") else ""
        return f"{sign}{CURRENCIES[self.currency]}{digits}"

    def _price(self, value: float) -> str:
        """A price as it was given, however small."""
        digits = f"{value:,.10f}".rstrip("0")
        cents = "0" if digits[-2] == "." else ""
        return f"{CURRENCIES[self.currency]}{digits.rstrip('.')}{cents}"

    def _digits(self, value: float) -> str:
        least = min((each.total for each in self.bills.values() if each.total > 0), default=1)
        decimals = 0 if least >= 1000 else min(10, max(2, 2 - math.floor(math.log10(least))))
        return f"{value:,.{decimals}f}"

    def _against(self, ours: Bill, rival: str) -> str:
        saving = ours.saving(self.bills[rival])
        if words.standing(saving) == "level":
            return f"the same as {RIVALS[rival]}"
        gap = self.amount(Interval(abs(saving.mean), saving.margin))
        return f"{gap} {'less' if saving.mean > 0 else 'more'} than {RIVALS[rival]}"


@dataclass(frozen=True, eq=False)
class Study:
    """A sweep of whole epochs, with what it was run on and what it comes to in money."""

    settings: Settings
    source: Source
    tradeoff: Tradeoff
    money: Money
