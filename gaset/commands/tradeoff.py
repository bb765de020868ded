"""`gaset tradeoff`: the Trade-off page's curves, and what they cost at two prices."""

import argparse
from typing import Any

from gaset.commands import options, sweep_options
from gaset.rules import policies
from gaset.runs.tables import Rows
from gaset.scoring.tolerance import meaning
from gaset.studies.intervals import spread, with_margin
from gaset.studies.tradeoff import money, tables, verdict, words
from gaset.studies.tradeoff.bills import Bill
from gaset.studies.tradeoff.money import PricedSweep
from gaset.style import story
from gaset_io.errors import InputError

SHARES = ("Paid", "Right", "Wrong")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--epoch", help="refused, since it picks one run; see --epochs")
    parser.set_defaults(settings=["epoch"])  # so that it is not added again as a setting
    sweep_options.configure(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.epoch is not None:
        raise InputError("--epoch picks one run. To say how many to sweep, use --epochs.")
    priced = sweep_options.run(arguments)
    options.show(as_json(priced) if arguments.json else as_text(priced))


def as_json(priced: PricedSweep) -> dict[str, Any]:
    tradeoff, rule, prices = priced.tradeoff, priced.settings.rule, priced.money.prices
    own = priced.money.own
    curves: dict[str, Rows] = {}
    for row in tables.curve_rows(tradeoff):
        curves.setdefault(row.pop("policy"), []).append(row)
    return {
        "own": {"setting": own.setup.setting, **tables.share_columns(own.shares)},
        **spread("area_ratio", tradeoff.area_ratio(rule)),
        "rule": rule,
        "epochs": len(tradeoff.epochs(rule)),
        "questions": len(priced.source.stream),
        "tolerance": priced.settings.tolerance,
        "finding": verdict.finding(priced),
        "credit": priced.source.credit,
        "areas": {
            each: spread("area_ratio", tradeoff.area_ratio(each))
            | spread("wrong_area_ratio", tradeoff.area_ratio(each, measure="wrong"))
            for each in curves
        },
        "curves": curves,
        "money": {
            "price": prices.new,
            "wrong": prices.wrong,
            "finding": verdict.in_money(priced),
            "own": tables.bill_row(priced.money, own),
            "best": tables.money_rows(priced.money),
        },
    }


def as_text(priced: PricedSweep) -> str:
    tradeoff, rule, saving = priced.tradeoff, priced.settings.rule, priced.money
    lines = [verdict.finding(priced), verdict.reason(priced), ""]

    row = "{:<14}{:>10}{:>10}{:>10}{:>18}{:>19}".format
    lines.append(row("", *SHARES, "Share of cost", "Share of mismatch"))
    for point in tradeoff.curve(rule):
        place = map(with_margin, (point.cost, point.mismatch))
        lines.append(row(words.setting(point.setup), *map(words.portion, point.shares), *place))

    def costs(name: str, bill: Bill, key: str = "") -> str:
        ratio = tradeoff.area_ratio(key) if key in policies() else None
        setting = "" if key in ("always", "never") else words.setting(bill.setup)
        total, area = saving.amount(bill.total), with_margin(ratio) if ratio else ""
        return row(name, setting, *map(words.portion, bill.shares), total, area).rstrip()

    width = max(24, *(len(saving.name(key)) for key in saving.bills))
    row = ("{:<" + str(width) + "}{:>17}{:>10}{:>10}{:>10}{:>12}{:>15}").format
    lines += ["", row("", "Setting", *SHARES, "Total", "Area ratio")]
    lines += [costs("Your own setting", saving.own), "The cheapest settings, in hindsight:"]
    lines += [costs(saving.name(key), bill, key) for key, bill in saving.bills.items()]

    extent = words.extent(len(tradeoff.epochs(rule)), priced.source.stream)
    lines += [
        "",
        saving.terms,
        verdict.in_money(priced),
        saving.reason,
        money.HINDSIGHT,
        "",
        f"{extent}.",
    ]
    lines += [meaning(priced.source, priced.settings.tolerance), words.conditions(priced.settings)]
    lines += [*priced.source.remarks, priced.source.credit]
    return story.retold("\n".join(lines).rstrip(), priced.source.story)
