"""`gaset tradeoff`: the Trade-off page's curves and savings."""

import argparse
from typing import Any

from gaset import story
from gaset.commands import options, sweep_options
from gaset.rules import policies
from gaset.studies.intervals import spread, with_margin
from gaset.studies.tradeoff import money, tables, words
from gaset.studies.tradeoff.money import Study
from gaset.tables import Rows
from gaset_io.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    sweep_options.configure(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.epoch is not None:
        raise InputError("--epoch picks one run. To say how many to sweep, use --epochs.")
    study = sweep_options.run(arguments)
    options.show(as_json(study) if arguments.json else as_text(study))


def as_json(study: Study) -> dict[str, Any]:
    tradeoff, rule, prices = study.tradeoff, study.settings.rule, study.money.prices
    curves: dict[str, Rows] = {}
    for row in tables.curve_rows(tradeoff):
        curves.setdefault(row.pop("policy"), []).append(row)
    return {
        **spread("area_ratio", tradeoff.area_ratio(rule)),
        "rule": rule,
        "epochs": len(tradeoff.epochs(rule)),
        "questions": len(study.source.stream),
        "finding": words.finding(tradeoff, rule),
        "credit": study.source.credit,
        "areas": {each: spread("area_ratio", tradeoff.area_ratio(each)) for each in curves},
        "curves": curves,
        "money": {
            "price": prices.new,
            "wrong": prices.wrong,
            "finding": study.money.finding,
            "best": tables.money_rows(study.money),
        },
    }


def as_text(study: Study) -> str:
    tradeoff, rule, saving = study.tradeoff, study.settings.rule, study.money
    lines = [words.finding(tradeoff, rule), words.reason(tradeoff, rule), ""]

    row = "{:<12}{:>13}{:>18}{:>18}".format
    lines.append(row("", "New answers", "Share of cost", "Share of mismatch"))
    for point in tradeoff.curve(rule):
        shares = map(with_margin, (point.cost, point.mismatch))
        lines.append(row(words.setting(point.setup), f"{point.created:,.0f}", *shares))

    row = "{:<25}{:>15}{:>21}{:>14}".format
    lines += ["", row("", "Area ratio", "Best setting", "Total")]
    for key, bill in saving.bills.items():
        ratio = tradeoff.area_ratio(key) if key in policies() else None
        area = with_margin(ratio) if ratio else ""
        best = words.setting(bill.setup) if key in policies() else ""
        lines.append(row(saving.name(key), area, best, saving.amount(bill.total)))

    extent = words.extent(len(tradeoff.epochs(rule)), study.source.stream)
    lines += ["", saving.terms, saving.finding, saving.reason, money.HINDSIGHT, "", f"{extent}."]
    lines += [*study.source.remarks, study.source.credit]
    return story.retold("\n".join(lines).rstrip(), study.source.story)
