"""What the commands share: settings as options, and ways to print."""

import argparse
import json
import sys
from collections.abc import Iterable
from typing import Any, TextIO

from gaset.parameters import as_text
from gaset.settings import PARAMETERS, Settings, parse


def add_settings(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    """An option for each of these settings, with the app's default."""
    for name in dict.fromkeys(names):
        parameter, default = PARAMETERS[name], getattr(Settings, name)
        if default is False:
            parser.add_argument(
                f"--{name}", action="store_const", const="true", help=parameter.meaning
            )
            continue
        usual = "" if default is None else f"; default {as_text(default)}"
        meaning = f"{parameter.meaning} ({parameter.allowed.expected}{usual})"
        parser.add_argument(f"--{name}", help=meaning)


def given_settings(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of these settings that were given, checked."""
    given = vars(arguments)
    return {name: parse(name, given[name]) for name in names if given[name] is not None}


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def say_json(result: object) -> None:
    say(json.dumps(result, indent=2))


def show_progress(share: float, doing: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{doing if share < 1 else '':<70}\r", end="", file=sys.stderr, flush=True)


def say(text: str, stream: TextIO | None = None) -> None:
    """Print, even where the console's code page lacks a symbol."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), file=stream)
