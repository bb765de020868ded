"""What the commands share: settings as options, and ways to print."""

import argparse
import json
import sys
from collections.abc import Iterable
from typing import Any, TextIO

from gaset.parameters import as_text
from gaset.settings import PARAMETERS, Settings, parse


def flag(setting: str) -> str:
    return f"--{setting.replace('_', '-')}"


def add_settings(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    """An option for each of these settings, with the app's default."""
    earlier = parser.get_default("settings") or []
    added = [name for name in dict.fromkeys(names) if name not in earlier]
    parser.set_defaults(settings=earlier + added)
    for name in added:
        parameter, default = PARAMETERS[name], getattr(Settings, name)
        if default is False:
            parser.add_argument(
                flag(name), action="store_const", const="true", help=parameter.meaning
            )
            continue
        usual = "" if default is None else f"; default {as_text(default)}"
        meaning = f"{parameter.meaning} ({parameter.allowed.expected}{usual})"
        parser.add_argument(flag(name), help=meaning)


def given_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those of the command's settings that were given, checked."""
    given = {name: getattr(arguments, name) for name in arguments.settings}
    return {name: parse(name, text) for name, text in given.items() if text is not None}


def show(result: object) -> None:
    """A sentence as it is, and anything else as JSON."""
    say(result if isinstance(result, str) else json.dumps(result, indent=2))


def show_progress(share: float, doing: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{doing if share < 1 else '':<70}\r", end="", file=sys.stderr, flush=True)


def say(text: str, stream: TextIO | None = None) -> None:
    """Print, even where the console's code page lacks a symbol."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), file=stream)
