"""The two tables as HTML, for the page and the report alike."""

import jinja2

from gaset import charts
from gaset.rules import policies
from gaset.story import retold
from gaset.studies.intervals import with_margin
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.curves import Tradeoff
from gaset.studies.tradeoff.money import RIVALS, Money

TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("gaset", ""), autoescape=True, undefined=jinja2.StrictUndefined
)
TEMPLATES.globals.update(
    policies=policies, glyphs=charts.GLYPHS, words=words, with_margin=with_margin
)


def area_table(tradeoff: Tradeoff, rules: list[str]) -> str:
    ratios = {
        policy: tradeoff.area_ratio(policy)
        for policy in policies()
        if policy in (*rules, "threshold")
    }
    return TEMPLATES.get_template("studies/tradeoff/areas.html").render(
        ratios=ratios, spread=len(tradeoff.epochs()) > 1
    )


def money_table(money: Money, story: str) -> str:
    totals = [bill.total for bill in money.bills.values()]
    table = TEMPLATES.get_template("studies/tradeoff/money.html").render(
        money=money, rivals=RIVALS, least=min(totals), most=max(totals) or 1
    )
    return retold(table, story)
