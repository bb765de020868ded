"""What the commands share: settings as options, and ways to print."""

import argparse
import json
import sys
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, TextIO

from gaset_ui.settings import ALLOWED, Settings, as_text, parse

MEANINGS = {
    "rule": "the paper's doubly-optimistic rule, or GASet's look-ahead",
    "cost": "cost of a new answer, c",
    "alpha": "caution, which widens the bounds",
    "baseline": "fixed-p with as many new answers, fixed-p at --p, a cosine --threshold, or the "
    "best threshold in hindsight",
    "p": "the fixed baseline's chance of creating; implies --baseline fixed",
    "threshold": "the cosine distance beyond which to create; implies --baseline threshold",
    "estimator": "of the paper's rule; auto is quadratic on synthetic streams, else calibrated",
    "learn": "the paper's rule learns from new answers too",
    "ridge": "strength of the estimator's prior, lambda",
    "horizon": "whether look-ahead is told how many questions will come",
    "feedback": "the share of reuses that get feedback",
    "seed": "fixes the stream and the coins",
    "epoch": "another shuffle of the same rows, with other coins",
    "length": "the most questions to run",
    "starters": "starting entries; by default 12, 32 on medquad, and 1 on synthetic streams",
    "start": "how the starting entries are chosen; auto is kmeans on medquad, else random",
    "order": "order of arrival",
    "embedder": "what turns text into vectors",
    "shape": "of a synthetic stream",
    "dimension": "of a synthetic stream",
    "noise": "standard deviation of a synthetic stream's feedback",
}


def add_settings(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    """An option for each of these settings, with the app's default."""
    defaults = asdict(Settings())
    for name in names:
        if defaults[name] is False:
            parser.add_argument(
                f"--{name}", action="store_const", const="true", help=MEANINGS[name]
            )
            continue
        default = "" if defaults[name] is None else f"; default {as_text(defaults[name])}"
        meaning = f"{MEANINGS[name]} ({ALLOWED[name].expected}{default})"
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
