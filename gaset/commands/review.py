"""`gaset review`: add cards to a file of ratings, or have a language model rate them."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from gaset.commands import options, report_file, savings
from gaset.settings import parse
from gaset.settings.parameters import Number
from gaset.studies.review import judge, sheet
from gaset.studies.review.audit import Draw, with_lapsed
from gaset.studies.review.ratings import Pair, Rating, about_the_model, count_verdicts, merged
from gaset.studies.review.sheet import Sheet
from gaset.studies.savings.plan import Plan
from gaset.style.formatting import counted
from gaset_io import openai_client
from gaset_io.errors import InputError, quoted
from gaset_io.oracles import LanguageModel
from gaset_io.oracles.model import default_model
from gaset_io.readers import File
from gaset_io.source import Source

MORE, USUAL_MORE = Number(0, 10_000), 20
AUDIT = Number(1, 10_000)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    usual = f"default {USUAL_MORE}, or with --judge, none to a file that exists"
    add("--more", metavar="N", help=f"how many reuses to add ({usual})")
    add(
        "--audit", metavar="N", help="instead, add this many drawn at random, for a person to check"
    )
    add("--judge", action="store_true", help="have the language model fill in the blank verdicts")
    add("--model", default=default_model(), help="the language model (default %(default)s)")
    savings.add_options(parser)


def run(arguments: argparse.Namespace) -> None:
    name = arguments.ratings or sheet.FILE_NAME
    path = report_file.checked(name, "--ratings", arguments)
    is_new = _is_empty(path)
    if not is_new and not File.open(path).may_be_csv:
        raise InputError(
            f"{quoted(name)} is not a CSV file, so it was left untouched. Save it as CSV, and try "
            "again. gaset savings can read it as it is."
        )
    more = USUAL_MORE * (is_new or not arguments.judge)
    more = more if arguments.more is None else parse("more", arguments.more, MORE)
    if arguments.audit is not None:
        if arguments.judge or (arguments.more is not None and more):
            raise InputError(
                "An audit is for a person, after the review has ended. Give --audit without "
                "--judge and --more."
            )
        more = parse("audit", arguments.audit, AUDIT)
    if arguments.judge:
        openai_client.check_key(openai_client.environment_key())

    plan = savings.plan_for(arguments, None if is_new else name, is_review=True)
    added = (_add_cards if arguments.audit is None else _add_audit)(plan, path, more)
    if arguments.judge:
        _judge(path, plan.study.source, arguments)

    held = _read(path, plan.study.source)
    rated = count_verdicts(held.review) + count_verdicts(held.audit)
    blank = len(held.review) + len(held.audit) - rated
    counts = {"output": name, "added": added, "rated": rated, "blank": blank}
    said = _summary(path, added, more, rated, blank, is_audit=arguments.audit is not None)
    options.show(counts if arguments.json else f"{about_the_model(held.review)} {said}".strip())


def _add_cards(plan: Plan, path: Path, count: int) -> int:
    if count:
        plan = plan.run(options.show_progress, reviewing=True, whole=False)
    added = plan.draw(count)
    with _changing(path, plan.study.source) as held:
        held.review = merged(held.review, added)
    return len(added)


def _add_audit(plan: Plan, path: Path, count: int) -> int:
    frozen = (settled := plan.run(options.show_progress)).frozen()
    assert frozen is not None  # it has run to the end
    if settled.lapsed:
        said = "The run has changed, so the earlier audit’s verdicts are now ordinary ratings."
        options.say(said, sys.stderr)
    if len(plan.ratings) > count_verdicts(plan.ratings):
        said = "The review has blank cards. Rating them may change the run, and lapse this audit."
        options.say(said, sys.stderr)
    with _changing(path, plan.study.source) as held:
        if settled is not plan:
            held.review, held.audit = with_lapsed(held.review, held.audit), {}
        before = Draw.of(held.audit)
        held.audit = held.audit | frozen.extended(held.audit, count)
    return min(count, frozen.reuses - (before.size if before else 0))


def _judge(path: Path, source: Source, arguments: argparse.Namespace) -> None:
    if not (blanks := judge.blanks(_read(path, source).review)):
        return
    said = judge.announcement(len(blanks), arguments.model)
    if not options.agrees(said, arguments):
        raise InputError(f"{said} Nothing was sent. Add --yes to agree.")
    if arguments.yes:
        options.say(said, sys.stderr)

    def keep(pair: Pair, rating: Rating) -> None:
        with _changing(path, source) as held:
            held.review = merged(held.review, {pair: replace(rating, notes={})})

    model = LanguageModel(openai_client.environment_key(), arguments.model, "")
    judge.judge(blanks, source, model, keep, options.show_progress)
    options.show_progress(1, "")


@contextmanager
def _changing(path: Path, source: Source) -> Iterator[Sheet]:
    """It is read again just before each write, since someone may have saved it meanwhile."""
    yield (held := _read(path, source))
    report_file.replace(path, sheet.write(held, source), "--ratings")


def _read(path: Path, source: Source) -> Sheet:
    return Sheet() if _is_empty(path) else sheet.read(File.open(path), source).undisputed(path.name)


def _is_empty(path: Path) -> bool:
    return not (path.exists() and path.stat().st_size)


def _summary(path: Path, added: int, wanted: int, rated: int, blank: int, is_audit: bool) -> str:
    no_more = (
        "The run has no others."
        if is_audit
        else "There are no others whose answer differs from the log’s."
    )
    sentences = [
        f"Added {counted(added, 'reuse')}{', drawn at random' * is_audit}." * bool(wanted),
        no_more * (added < wanted),
        f"{quoted(path)} has {counted(rated, 'verdict')} and {blank:,} blank.",
        "Write right or wrong in its column “verdict”." * bool(blank),
        "An answer is right if you would be content to send it as it stands." * bool(blank),
        "For the result, give it to gaset savings with --ratings." * bool(rated + blank),
    ]
    return " ".join(filter(None, sentences))
