"""What the runs cost at two prices, as sentences and as the cells of a table."""

import math
from dataclasses import dataclass

from gaset.rules import BASELINES, RULES, policies
from gaset.rules.record import COSTS
from gaset.settings import Settings
from gaset.settings.parameters import Choice, Number
from gaset.studies.intervals import Interval
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.bills import Bill, Prices, bill, cheapest
from gaset.studies.tradeoff.curves import ALWAYS, NEVER, Setup, Tradeoff
from gaset.studies.tradeoff.sweep import all_rules
from gaset.style.formatting import opening
from gaset_io.source import Source

CURRENCIES = {"usd": "$", "eur": "€", "gbp": "£", "inr": "₹", "jpy": "¥"}
CURRENCY = Choice(tuple(CURRENCIES))
PRICE = Number(0.0, 1e9)
DEFAULT_CURRENCY = "usd"
DEFAULT_WRONG = 1.0
RIVALS = {
    "always": "always paying",
    "never": "never paying",
    "fixed": "the best fixed-p",
    "threshold": "the best threshold",
}
HINDSIGHT = (
    "Each best setting was chosen in hindsight, on these same runs, and the intervals do not allow "
    "for that. A partly wrong answer costs its share of the price."
)


def cost_for(prices: Prices) -> float:
    """The c that these prices mean, as far as c goes."""
    if prices.new >= COSTS[-1] * prices.wrong:
        return COSTS[-1] if prices.new else 0.0
    return float(f"{prices.new / prices.wrong:.10g}")


@dataclass(frozen=True, eq=False)
class Money:
    """The bills of all policies at one pair of prices."""

    prices: Prices
    currency: str
    epochs: list[int]
    own: Bill  # the chosen rule, at the user's own setting
    bills: dict[str, Bill]  # at their best in hindsight: the rules that have run, then RIVALS

    @classmethod
    def of(
        cls,
        tradeoff: Tradeoff,
        rule: str,
        prices: Prices,
        currency: str,
        setting: float | None = None,
    ) -> "Money | None":
        """None until an epoch is whole. `setting` defaults to the c that the prices mean."""
        own = Setup(rule, cost_for(prices) if setting is None else setting)

        def whole(*rules: str) -> list[int]:
            return [
                e for e in tradeoff.epochs(*rules, *BASELINES) if e in tradeoff.runs.get(own, ())
            ]

        rules = [each for each in RULES if whole(each, rule)]
        if not rules or not (epochs := whole(*rules)):
            return None
        bills = {each: cheapest(tradeoff, each, prices, epochs) for each in (*rules, *BASELINES)}
        bills["always"] = bill(tradeoff, ALWAYS, prices, epochs)
        bills["never"] = bill(tradeoff, NEVER, prices, epochs)
        ours = bill(tradeoff, own, prices, epochs)
        bills[rule] = min(bills[rule], ours, key=lambda each: each.total)
        return cls(prices, currency, epochs, ours, bills)

    @property
    def rule(self) -> str:
        return self.own.setup.policy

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
        """At the user's own setting."""
        rival = self.bills[self.rival]
        start = {"behind": "a baseline is cheaper: ", "unclear": "too close to call: "}
        start |= {"ahead": "", "level": "a tie: "}
        return opening(
            f"{start[words.standing(self.own.saving(rival))]}"
            f"{'in one trial ' * (len(self.epochs) == 1)}at {words.setting(self.own.setup)}, "
            f"{RULES[self.rule].in_a_sentence} gets {words.portion(self.own.shares.wrong)} wrong "
            f"and costs {self.amount(self.own.total)}, or {self._against(self.own, self.rival)}"
            f"{' in hindsight' * (self.rival in BASELINES)}. That is the cheapest baseline, and "
            f"gets "
            f"{words.portion(rival.shares.wrong)} wrong."
        )

    @property
    def reason(self) -> str:
        """What hindsight would change."""
        return " ".join(
            f"In hindsight{' on that trial' * (len(self.epochs) == 1)}, "
            f"{RULES[rule].in_a_sentence} is cheapest at "
            f"{words.setting(self.bills[rule].setup)}, where it gets "
            f"{words.portion(self.bills[rule].shares.wrong)} wrong and costs "
            f"{self._against(self.bills[rule], self.rival)}."
            for rule in self.rules
        )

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
class PricedSweep:
    """A sweep of whole epochs, with what it was run on and what it comes to in money."""

    settings: Settings
    source: Source
    tradeoff: Tradeoff
    money: Money
