"""The two tables as HTML."""

import jinja2

from gaset.rules import policies
from gaset.studies.intervals import with_margin
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.curves import MEASURES, Tradeoff, stops_short
from gaset.studies.tradeoff.money import RIVALS, Money
from gaset.style import charts
from gaset.style.story import retold

TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("gaset", ""), autoescape=True, undefined=jinja2.StrictUndefined
)
TEMPLATES.globals.update(
    policies=policies, glyphs=charts.GLYPHS, words=words, with_margin=with_margin
)


def area_table(tradeoff: Tradeoff, rules: list[str], measure: str = "mismatch") -> str:
    ratios = {
        policy: tradeoff.area_ratio(policy, measure=measure)
        for policy in policies()
        if policy in (*rules, "threshold")
    }
    best_first = sorted(ratios, key=lambda p: (stops_short(p), r.mean if (r := ratios[p]) else 9))
    return TEMPLATES.get_template("studies/tradeoff/areas.html").render(
        measure=MEASURES[measure],
        ratios={policy: ratios[policy] for policy in best_first},
        short=[policy for policy in ratios if stops_short(policy)],
        spread=len(tradeoff.epochs()) > 1,
    )


def money_table(money: Money, story: str) -> str:
    totals = [bill.total for bill in (money.own, *money.bills.values())]
    table = TEMPLATES.get_template("studies/tradeoff/money.html").render(
        money=money, rivals=RIVALS, least=min(totals), most=max(totals) or 1
    )
    return retold(table, story)
