"""The commands, one a file. Each has `configure(parser)` and `run(arguments)`."""

import argparse
import io
import os
import sys
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from gaset_io.errors import InputError

COMMANDS = {
    "compare": "race the agent against a baseline",
    "savings": "say what reuse saves on a whole log, at a limit on wrong answers",
    "review": "write reuses to a file for a person or a model to rate",
    "tradeoff": "sweep each policy from never creating to always creating",
    "regret": "measure how regret grows on a synthetic stream",
    "inspect": "show what is read from files, without embedding them",
    "ask": "put one question to a saved library",
    "library": "list, edit, approve or retire the entries of a saved library",
    "report": "write one HTML file that shows the race and the saving",
    "demo": "write one HTML file for a class, with working sliders and the lessons",
}


class Parser(argparse.ArgumentParser):
    """An argument parser that raises `InputError` for a bad command line."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{' '.join(message.split())}. See {self.prog} --help.")


def main(arguments: list[str]) -> int:
    _keep_every_letter()
    try:
        parsed = build_parser(arguments[0]).parse_args(arguments)
        if hasattr(parsed, "rule"):
            import_module("gaset.commands.options").load_rules(parsed)
        parsed.run(parsed)
        sys.stdout.flush()
    except BrokenPipeError:  # as with `| head`; Python would complain again on exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except InputError as error:
        print(f"gaset: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _keep_every_letter() -> None:
    """Windows gives a pipe the system's code page, which lacks most scripts."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def build_parser(wanted: str) -> Parser:
    """Only the wanted command is imported, so that each starts as fast as it can."""
    parser = Parser(
        prog="gaset",
        description="Reuse an answer, or pay for a new one? With no command, gaset opens the "
        "app: --rule FILE.py adds a rule of your own, and options such as --server.port 8600 go to "
        "Streamlit.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"gaset {version('gaset')}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name == wanted:
            module = import_module(f"gaset.commands.{name}")
            command.add_argument("--json", action="store_true", help="print JSON")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
