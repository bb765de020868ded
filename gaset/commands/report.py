"""`gaset report`: the Trade-off page's report."""

import argparse
import os
from pathlib import Path

from gaset import report
from gaset.commands import column_options, options, sweep_options
from gaset.report import recipe
from gaset.story import retold
from gaset.studies.tradeoff import words
from gaset_io.errors import InputError, quoted

DEFAULT_OUTPUT = "gaset-report.html"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--output",
        default=DEFAULT_OUTPUT,
        metavar="FILE.html",
        help="where to write the report (default %(default)s)",
    )
    parser.add_argument(
        "--no-text",
        action="store_true",
        help="leave out questions, answers, topics, and the names of files and columns",
    )
    sweep_options.configure(parser)


def run(arguments: argparse.Namespace) -> None:
    output, library = Path(arguments.output), arguments.starting_library or []
    try:
        _check(output, [*arguments.sources, *library])
    except OSError as error:
        raise _unwritable(output, error.strerror) from error
    study = sweep_options.run(arguments)
    files = recipe.file_arguments(arguments.sources, column_options.choices(arguments), library)
    html = report.render(study, files, with_text=not arguments.no_text)
    try:
        output.write_text(html, encoding="utf-8", errors="replace")
    except OSError as error:
        raise _unwritable(output, error.strerror) from error

    finding = retold(words.finding(study.tradeoff, study.settings.rule), study.source.story)
    said = f"{finding}\nThe report is in {quoted(output)}."
    options.show({"output": str(output), "finding": finding} if arguments.json else said)


def _check(output: Path, sources: list[str]) -> None:
    """Before the sweep, so that a slip of the finger does not waste it."""
    if output.is_dir():
        raise _unwritable(output, "it is a folder")
    if not output.parent.is_dir():
        raise _unwritable(output, "its folder does not exist")
    if not os.access(output if output.exists() else output.parent, os.W_OK):
        raise _unwritable(output, "permission denied")
    if output.resolve() in {Path(name).resolve() for name in sources}:
        raise _unwritable(output, "it is the source")


def _unwritable(output: Path, cause: str | None) -> InputError:
    why = (cause or "unknown error").lower()
    return InputError(f"Cannot write the report to {quoted(output)}: {why}. Give another --output.")
