"""`gaset report`: the savings on the whole log, then the race and the trade-off's sweep."""

import argparse
from typing import Any

from gaset.commands import options, report_file, savings, sweep_options
from gaset.settings import parse
from gaset.studies.savings import words as savings_words
from gaset.studies.savings.result import MONTHLY, Pricing
from gaset.studies.tradeoff import verdict
from gaset.style.story import retold
from gaset.web import report
from gaset.web.report.recipe import DEFAULT_OUTPUT
from gaset_io.errors import quoted


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--output",
        default=DEFAULT_OUTPUT,
        metavar="FILE.html",
        help="where to write the report (default %(default)s)",
    )
    report_file.configure(parser)
    savings.add_limit(parser)
    sweep_options.configure(parser)


def run(arguments: argparse.Namespace) -> None:
    output = report_file.checked(arguments.output, "--output", arguments)
    monthly = parse("monthly", arguments.monthly, MONTHLY)
    plan = savings.plan_for(arguments, arguments.ratings, whole=arguments.length is None)
    carried: dict[str, Any] = {}
    if arguments.ratings and (settled := plan.run(options.show_progress)).is_rated:
        carried = {"tolerance": settled.chosen(), "compare_by": plan.study.settings.compare_by}
    study = sweep_options.run(arguments, **carried)
    pricing = Pricing(study.money.prices.new, monthly, study.money.currency)
    saved = savings.result_of(plan, pricing, arguments, with_curve=True)
    html = report.render(study, report_file.files(arguments), not arguments.no_text, saved)
    report_file.write(output, html, "--output")

    sentences = {
        "savings": savings_words.finding(saved),
        "finding": verdict.finding(study),
    }
    told = {key: retold(sentence, saved.source.story) for key, sentence in sentences.items()}
    said = "\n".join([*told.values(), f"The report is in {quoted(output)}."])
    options.show({"output": str(output), **told} if arguments.json else said)
