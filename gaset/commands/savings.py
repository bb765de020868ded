"""`gaset savings`: the Savings page's result."""

import argparse
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from gaset.commands import options, report_file, source_options
from gaset.runs.cache import REVIEWS, DiskCache
from gaset.runs.tables import to_csv
from gaset.settings import parse
from gaset.studies.review import sheet
from gaset.studies.review.ratings import obstacle
from gaset.studies.savings import caches, tables, words
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.plan import Plan
from gaset.studies.savings.result import LOOKS, MONTHLY, Pricing, Savings
from gaset.studies.savings.study import Study
from gaset.studies.tradeoff.money import CURRENCY, PRICE
from gaset.style.formatting import share
from gaset.style.story import retold
from gaset.web import report
from gaset_io.errors import InputError, quoted
from gaset_io.readers import File

NEXT_STEP = "To settle it, run gaset review on this log, or open the Savings page."
TO_AUDIT = "For the audit, run gaset review with these options and --audit 60."


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--report", metavar="FILE.html", help="also write the report, with the other limits run")
    add("--reuses", metavar="FILE.csv", help="also write every reuse of the error budget")
    report_file.configure(parser)
    add_options(parser)


def add_options(parser: argparse.ArgumentParser) -> None:
    """Those that `gaset review` shares."""
    add = parser.add_argument
    add_limit(parser)
    add("--price", default=f"{Pricing.price:g}", help="of a new answer (default %(default)s)")
    add("--currency", default=Pricing.currency, help=f"{CURRENCY.expected} (default %(default)s)")
    options.add_settings(parser, ["length"], "every row")
    options.add_settings(parser, ["starters"], "here: the data's own, or else none")
    source_options.configure(parser)


def add_limit(parser: argparse.ArgumentParser) -> None:
    """The options that `gaset report` shares too."""
    add = parser.add_argument
    options.add_settings(parser, ["max_wrong", "tolerance"])
    add("--monthly", default=str(Pricing.monthly), help="questions a month (default %(default)s)")
    add("--ratings", metavar="FILE.csv", help="the review's file of ratings")


def plan_for(
    arguments: argparse.Namespace,
    ratings: str | None,
    *,
    is_review: bool = False,
    whole: bool = True,
) -> Plan:
    """Unless it is the `whole` log, the rows are those that the other commands take."""
    file = ratings and File.open(Path(ratings))  # before the work, in case of a slip
    is_named = arguments.tolerance is not None
    if arguments.command != "report" and options.given_settings(arguments).get("visitors"):
        raise InputError(f"{words.NOT_FROM_VISITORS} Leave out --visitors.")
    complete = partial(whole_log, names_tolerance=is_named) if whole else None
    settings, _, source = source_options.load(arguments, complete=complete)
    if (file or is_review) and (refusal := obstacle(source)):
        raise InputError(refusal)
    rated = sheet.read(file, source, is_review).undisputed(file.name) if file else sheet.Sheet()
    # A review takes several calls, and each would otherwise run every tolerance again.
    study = Study(settings, source, DiskCache(REVIEWS) if file or is_review else None)
    return Plan(study, settings.max_wrong, settings.tolerance, is_named, rated.review, rated.audit)


def result_of(
    plan: Plan, pricing: Pricing, arguments: argparse.Namespace, with_curve: bool
) -> Savings:
    savings = Savings.of(plan, pricing, options.show_progress, with_curve=with_curve)
    if arguments.ratings and not savings.has_verdicts:
        said = f"{quoted(arguments.ratings)} has no verdict on these rows yet, so it is not used."
        options.say(said, sys.stderr)
    return replace(savings, ratings_file=arguments.ratings or savings.ratings_file)


def run(arguments: argparse.Namespace) -> None:
    pricing = Pricing(
        parse("price", arguments.price, PRICE),
        parse("monthly", arguments.monthly, MONTHLY),
        parse("currency", arguments.currency, CURRENCY),
    )
    output = arguments.report and report_file.checked(arguments.report, "--report", arguments)
    reuses = arguments.reuses and report_file.checked(arguments.reuses, "--reuses", arguments)
    savings = result_of(plan_for(arguments, arguments.ratings), pricing, arguments, bool(output))
    for caution in words.cautions(savings):
        options.say(caution, sys.stderr)
    if output:
        html = report.of_savings(savings, report_file.files(arguments), not arguments.no_text)
        report_file.write(output, html, "--report")
    if reuses:
        table = tables.reuses(savings.scored["budget"], savings.source, not arguments.no_text)
        report_file.replace(reuses, to_csv(table), "--reuses")
    options.show(as_json(savings) if arguments.json else as_table(savings))


def as_json(savings: Savings) -> dict[str, Any]:
    plan, comparison = savings.plan, savings.comparison
    policies: dict[str, dict[str, Any]] = {
        policy: {
            **run.tally._asdict(),
            "saving": savings.saving(run),
            "within_limit": not savings.may_break_limit(run) if savings.is_judged else None,
            **({"wrong_share": run.wrong_share._asdict()} if run.wrong_share else {}),
        }
        for policy, run in savings.scored.items()
    }
    policies["threshold"] |= {"distance": comparison.distance, "chosen_on": plan.study.early}
    estimate = zip(("estimate", "low", "high"), comparison.runs["budget"].estimate, strict=True)
    policies["budget"]["own_wrong_share"] = dict(estimate)
    more: dict[str, Any] = {}
    if plan.is_rated:
        more["review"] = {
            "rated": plan.estimates.rated,
            "by_model": sum(
                bool(r.model and not r.person) for r in plan.estimates.ratings.values()
            ),
            "wrong_share": policies["budget"]["wrong_share"],
        }
    elif (high := savings.generous) and words.is_a_range(savings):
        more["range"] = {"low": savings.lead.tally.shares[1], "high": 1 - high.tally.shares[0]}
    if audit := savings.audit:
        more["audit"] = {
            "drawn": audit.drawn,
            "rated": audit.rated,
            "wrong": audit.wrong,
            "wrong_share": audit.wrong_share._asdict(),
            "saving": savings.audited_saving._asdict(),
            "within_limit": audit.within_limit,
        }
    return {
        "questions": len(savings.source.stream),
        "starters": savings.source.stream.starters,
        "max_wrong": comparison.limit,
        "tolerance": savings.settings.tolerance,
        "price": savings.pricing.price,
        "monthly": savings.pricing.monthly,
        "judged": savings.is_judged,
        "reworded": plan.study.is_reworded,
        "personal": savings.personal,
        "faq": savings.source.faq,
        "narrow": savings.source.narrow,
        "vectors_hold_answers": savings.source.vectors_hold_answers,
        "compare_by": "words" if savings.source.tfidf else "meaning",
        **more,
        "embedder": savings.source.embedder,
        "policies": policies,
        "caches": caches.settings_for(comparison.distance),
        "cache_advice": caches.advice(comparison.distance, savings.source)._asdict(),
        "finding": words.finding(savings),
    }


def as_table(savings: Savings) -> str:
    row, source = "{:<20}{:>18}{:>18}{:>18}{:>19}".format, savings.source
    lines = [words.finding(savings), words.reason(savings), ""]
    if words.needs_a_log(savings):
        lines.insert(2, "For that, run gaset savings LOG --starting-library FAQ.")
    if savings.is_judged:
        lines.append(row("", "Paid", "Right", "Wrong", "Saves a month"))
        for policy, run in savings.runs.items():
            shares, interval, breach, money = words.row(savings, policy)
            counts = (f"{round(each * run.done):,} ({share(each)})" for each in shares)
            notes = filter(None, [interval and f"{interval} wrong", breach])
            lines.append("  ".join([row(LOOKS[policy].name, *counts, money), *notes]))
        if words.is_a_range(savings):
            lines += [words.about_the_table(savings), NEXT_STEP]
        elif savings.plan.is_rated and not savings.audit:
            lines.append(TO_AUDIT)
        advice = caches.advice(savings.comparison.distance, source)
        lines += ["", words.about_threshold(savings), *filter(None, [advice.warning])]
        lines += [f"  {product}: {line}" for product, line in advice.lines.items()]
        lines += [*advice.notes, ""]
    lines += [*words.method(savings), *source.remarks, source.credit]
    return retold("\n".join(lines).rstrip(), source.story)
