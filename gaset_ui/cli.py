"""The `gaset` command."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from gaset_io.dataset import Dataset
from gaset_io.errors import InputError, quoted
from gaset_io.locations import app_folder
from gaset_io.readers import File, read_files
from gaset_ui import verdict
from gaset_ui.race import Race, load_source, run_race
from gaset_ui.settings import ALLOWED, Settings, as_text, parse

NAMED_SOURCES = ("maternal", "synthetic")
OPTIONS = {
    "cost": "cost of a new answer, c",
    "alpha": "caution, which widens the bounds",
    "baseline": "fixed-p with as many new answers, fixed-p at --p, or a cosine --threshold",
    "p": "the fixed baseline's chance of creating; implies --baseline fixed",
    "threshold": "the cosine distance beyond which to create; implies --baseline threshold",
    "estimator": "auto is quadratic on synthetic streams, else calibrated",
    "ridge": "strength of the estimator's prior, lambda",
    "seed": "fixes the stream and the coins",
    "length": "the most questions to run",
    "starters": "starting entries, by default 12, or 1 on synthetic streams",
    "order": "order of arrival",
    "shape": "of a synthetic stream",
    "dimension": "of a synthetic stream",
    "noise": "standard deviation of a synthetic stream's feedback",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{' '.join(message.split())}. See {self.prog} --help.")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if not arguments or (arguments[0].startswith("--") and "." in arguments[0]):
        return open_app(arguments)
    try:
        compare(build_parser().parse_args(arguments))
    except InputError as error:
        print(f"gaset: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def open_app(options: list[str]) -> int:
    import click
    from streamlit.web.cli import main as streamlit

    try:
        streamlit(["run", str(app_folder() / "app.py"), *options], standalone_mode=False)
    except click.ClickException as error:
        print(f"gaset: {' '.join(error.format_message().split())}", file=sys.stderr)
        return 2
    return 0


def build_parser() -> Parser:
    parser = Parser(
        prog="gaset",
        description="Reuse an answer, or pay for a new one? With no command, gaset opens the "
        "app, and options such as --server.port 8600 go to Streamlit.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"gaset {version('gaset')}")
    command = parser.add_subparsers(dest="command", required=True).add_parser(
        "compare", help="race the agent against a baseline", allow_abbrev=False
    )
    command.add_argument(
        "sources",
        nargs="*",
        metavar="SOURCE",
        help="maternal (the default), synthetic, or files: a table, an NPZ, or one of each",
    )
    defaults = asdict(Settings())
    for name, meaning in OPTIONS.items():
        default = "" if defaults[name] is None else f"; default {as_text(defaults[name])}"
        command.add_argument(f"--{name}", help=f"{meaning} ({ALLOWED[name].expected}{default})")
    command.add_argument("--learn", action="store_true", help="learn from new answers too")
    command.add_argument("--json", action="store_true", help="print JSON")
    return parser


def compare(arguments: argparse.Namespace) -> None:
    given = vars(arguments)
    values = {name: parse(name, given[name]) for name in OPTIONS if given[name] is not None}
    for option, baseline in (("p", "fixed"), ("threshold", "threshold")):
        if option in values and values.setdefault("baseline", baseline) != baseline:
            raise InputError(f"--{option} goes with the {baseline} baseline only. Leave it out.")
    name, upload = find_source(arguments.sources or [Settings.source])
    settings = Settings(source=name, learn=arguments.learn, **values)

    source = load_source(settings, upload, show_progress)
    race = run_race(settings, source)
    for warning in source.warnings:
        say(warning, sys.stderr)
    say(json.dumps(as_json(race), indent=2) if arguments.json else as_table(race), sys.stdout)


def find_source(names: list[str]) -> tuple[str, Dataset | None]:
    if len(names) == 1 and names[0] in NAMED_SOURCES:
        return names[0], None
    for name in names:
        if not Path(name).suffix:
            raise InputError(
                f"{quoted(name)} is not a source. Give {', '.join(NAMED_SOURCES)}, or the path "
                "of a CSV, TSV, Parquet or NPZ file."
            )
    return "upload", read_files([File.open(Path(name)) for name in names])


def as_json(race: Race) -> dict[str, Any]:
    scores = {
        side: {
            "name": lane.name,
            "created": lane.trace.created,
            "mismatch": lane.trace.mismatch,
            "total": lane.trace.total(race.settings.cost),
        }
        for side, lane in race.lanes.items()
    }
    return {
        **scores,
        "questions": len(race.source.stream),
        "starters": race.source.stream.starters,
        "finding": verdict.finding(race),
        "trapped": verdict.is_trapped(race),
    }


def as_table(race: Race) -> str:
    row = "{:<26}{:>12}{:>12}{:>12}".format
    lines = [verdict.finding(race), "", row("", "New answers", "Mismatch", "Total cost")]
    for lane in race.lanes.values():
        mismatch, total = lane.trace.mismatch, lane.trace.total(race.settings.cost)
        lines.append(
            row(lane.name, f"{lane.trace.created:,}", *map(verdict.amount, (mismatch, total)))
        )
    lines += ["", verdict.reason(race), *race.source.remarks]
    if verdict.is_trapped(race):
        cure = "a lower --alpha" if race.settings.learn else "--learn, or a lower --alpha"
        lines.append(f"The agent is too cautious, and nearly always creates. Try {cure}.")
    return "\n".join(lines)


def show_progress(share: float, doing: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{doing if share < 1 else '':<70}\r", end="", file=sys.stderr, flush=True)


def say(text: str, stream: Any) -> None:
    """Print, even where the console's code page lacks a symbol."""
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), file=stream)
