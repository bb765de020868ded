"""The two tables as HTML, for the page and the report alike."""

from pathlib import Path

import jinja2

from gaset_core.experiments.tradeoff import Tradeoff
from gaset_ui import charts
from gaset_ui.story import retold
from gaset_ui.tradeoff import words
from gaset_ui.tradeoff.money import RIVALS, Money

HERE = Path(__file__).parent
STYLE = HERE / "tables.css"
PAGE_STYLE = HERE / "page.css"
GLYPHS = {"circle": "●", "diamond": "◆", "square": "■", "triangle-up": "▲"}
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(HERE.parent), autoescape=True, undefined=jinja2.StrictUndefined
)
TEMPLATES.globals.update(styles=charts.POLICIES, glyphs=GLYPHS, words=words)


def area_table(tradeoff: Tradeoff, rules: list[str]) -> str:
    ratios = {
        policy: tradeoff.area_ratio(policy)
        for policy in charts.POLICIES
        if policy in (*rules, "threshold")
    }
    return TEMPLATES.get_template("tradeoff/areas.html").render(
        ratios=ratios, spread=len(tradeoff.epochs()) > 1
    )


def money_table(money: Money, story: str) -> str:
    totals = [bill.total for bill in money.bills.values()]
    table = TEMPLATES.get_template("tradeoff/money.html").render(
        money=money, rivals=RIVALS, least=min(totals), most=max(totals) or 1
    )
    return retold(table, story)
