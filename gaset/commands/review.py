"""`gaset review`: add reuses to a file of ratings, or have a language model rate them."""

import argparse
import sys
from pathlib import Path

from gaset.commands import options, report_file, savings
from gaset.settings import parse
from gaset.settings.parameters import Number
from gaset.studies.review import judge, sheet
from gaset.studies.review.ratings import Pair, Rating, about_the_model, count_verdicts
from gaset.studies.review.session import ReviewSession
from gaset.style.formatting import counted
from gaset_io import openai_client
from gaset_io.errors import InputError, quoted
from gaset_io.oracles import LanguageModel
from gaset_io.oracles.model import default_model
from gaset_io.readers import File

MORE, USUAL_MORE = Number(0, 10_000), 20


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    usual = f"default {USUAL_MORE}, or with --judge, none to a file that exists"
    add("--more", metavar="N", help=f"how many reuses to add ({usual})")
    add("--judge", action="store_true", help="have the language model fill in the blank verdicts")
    add("--model", default=default_model(), help="the language model (default %(default)s)")
    savings.add_options(parser)


def run(arguments: argparse.Namespace) -> None:
    name = arguments.ratings or sheet.FILE_NAME
    path = report_file.checked(name, "--ratings", arguments)
    is_new = not (path.exists() and path.stat().st_size)
    if not is_new and File.open(path).kind != "text":
        raise InputError(
            f"{quoted(name)} is not a CSV file, so it was left untouched. Save it as CSV, and try "
            "again. gaset savings can read it as it is."
        )
    more = USUAL_MORE * (is_new or not arguments.judge)
    more = more if arguments.more is None else parse("more", arguments.more, MORE)
    if arguments.judge:
        openai_client.check_key(openai_client.environment_key())

    plan = savings.plan_for(arguments, None if is_new else name, is_review=True)
    added = plan.run(options.show_progress, reviewing=True, whole=False).draw(more) if more else {}
    session, log = ReviewSession({**plan.ratings, **added}), plan.study.source.name
    ratings = session.ratings

    def save() -> None:
        report_file.replace(path, sheet.write(ratings, log), "--ratings")

    def keep(pair: Pair, rating: Rating) -> None:
        session.keep_the_models(pair, rating)
        save()

    save()
    if arguments.judge and (blanks := judge.blanks(ratings)):
        said = judge.announcement(len(blanks), arguments.model)
        if not options.agrees(said, arguments):
            raise InputError(f"{said} Nothing was sent. Add --yes to agree.")
        if arguments.yes:
            options.say(said, sys.stderr)
        model = LanguageModel(openai_client.environment_key(), arguments.model, "")
        judge.judge(blanks, model, keep, options.show_progress)
        options.show_progress(1, "")

    rated, blank = count_verdicts(ratings), len(judge.blanks(ratings))
    counts = {"output": name, "added": len(added), "rated": rated, "blank": blank}
    said = _summary(path, len(added), more, rated, blank)
    options.show(counts if arguments.json else f"{about_the_model(ratings)} {said}".strip())


def _summary(path: Path, added: int, wanted: int, rated: int, blank: int) -> str:
    sentences = [
        f"Added {counted(added, 'reuse')}." * bool(wanted),
        "There are no others whose answer differs from the log’s." * (added < wanted),
        f"{quoted(path)} has {counted(rated, 'verdict')} and {blank:,} blank.",
        "Write right or wrong in its column “verdict”." * bool(blank),
        "For the result, give it to gaset savings with --ratings." * bool(rated + blank),
    ]
    return " ".join(filter(None, sentences))
