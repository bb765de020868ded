"""What the commands share: settings as options, and ways to print."""

import argparse
import json
import sys
from collections.abc import Iterable
from typing import Any, TextIO

from gaset import rules
from gaset.runs.progress import with_time_left
from gaset.settings import PARAMETERS, Settings, parse
from gaset.settings.parameters import as_text, flag
from gaset_io.errors import InputError

WITH_RULE_FILES = ("compare", "tradeoff", "demo", "report")


def add_settings(parser: argparse.ArgumentParser, names: Iterable[str], usual: str = "") -> None:
    """An option for each of these settings. `usual` describes a default that is not the app's."""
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
        unset = f"; default {usual or as_text(default)}" if usual or default is not None else ""
        meaning = f"{parameter.meaning} ({parameter.allowed.expected}{unset})"
        parser.add_argument(
            flag(name), help=meaning, action="append" if name == "rule" else "store"
        )


def load_rules(arguments: argparse.Namespace) -> None:
    """Load the files that --rule and --baseline name, and put their keys in place of the paths.

    Then `rules` has every --rule, and `rule` the one that the headline is about.
    """
    named, baseline = getattr(arguments, "rule", None) or [], getattr(arguments, "baseline", None)
    paths = [each for each in (*named, baseline) if each and each.lower().endswith(".py")]
    has_files = bool({*paths} & {*named})
    if paths and arguments.command not in WITH_RULE_FILES:
        raise InputError(f"A rule from a file works with {', '.join(WITH_RULE_FILES)} and the app.")
    if has_files and len(named) > 1 and arguments.command != "tradeoff":
        raise InputError("Give one --rule. To race two, give the second as --baseline.")
    keys = dict(zip(paths, rules.load_files(paths), strict=True))
    arguments.rules = [keys.get(each, each) for each in (named if has_files else named[-1:])]
    arguments.rule = next(iter(arguments.rules), None)
    arguments.baseline = keys.get(baseline or "", baseline)


def given_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those of the command's settings that were given, checked."""
    given = {name: getattr(arguments, name) for name in arguments.settings}
    return {name: parse(name, text) for name, text in given.items() if text is not None}


def show(result: object) -> None:
    """A sentence as it is, and anything else as JSON."""
    say(result if isinstance(result, str) else json.dumps(result, indent=2))


@with_time_left
def show_progress(share: float, doing: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{doing if share < 1 else '':<79}\r", end="", file=sys.stderr, flush=True)


def agrees(announcement: str, arguments: argparse.Namespace) -> bool:
    """To text being sent: by --yes, or by a yes on a terminal."""
    if arguments.yes or not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return bool(arguments.yes)
    show_progress(1, "")
    say(announcement, sys.stderr)
    print("Send them? [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def say(text: str, stream: TextIO | None = None) -> None:
    print(text, file=stream or sys.stdout)
