"""What a release offers to programs, seen through its public calls alone.

To record a release, run this file with that release's Python: `python interface.py > FILE.json`.
"""

import inspect
import json
import re
from contextlib import redirect_stdout, suppress
from io import StringIO

import gaset_core
from gaset_ui.cli import main

COMMANDS = ("compare", "tradeoff", "regret", "inspect", "ask", "report")
RUNS = (
    "compare --length 150",
    "compare ads --length 100 --baseline best --cost 0.7 --epoch 2",
    "compare synthetic --length 100 --shape sphere --dimension 3 --threshold 0.05 --learn",
    "compare --length 100 --embedder hashing --start kmeans --p 0.4 --feedback 0.3",
    "tradeoff --length 25 --epochs 2 --price 3 --wrong 4",
    "regret --dimension 2 --length 50 --epochs 2",
)
POLICY_CALLS = ("add", "decide", "create", "reuse", "retire")


def printed(*arguments):
    with redirect_stdout(StringIO()) as output, suppress(SystemExit):
        main(arguments)
    return output.getvalue()


def options(command):
    return sorted(set(re.findall(r"^  (--[\w-]+)", printed(command, "--help"), re.MULTILINE)))


def result(run):
    """Without its sentences, which may be reworded, and with the first row of each table."""

    def kept(value):
        if isinstance(value, dict):
            return {key: kept(each) for key, each in value.items()}
        if isinstance(value, list):
            return [*map(kept, value[:1])]
        return "text" if isinstance(value, str) else value

    return kept(json.loads(printed(*run.split(), "--json")))


def signatures():
    """For each public call: its positional arguments in order, and all the defaults."""
    calls = {name: getattr(gaset_core, name) for name in gaset_core.__all__ if name != "Decision"}
    calls |= {name: getattr(gaset_core.Threshold, name) for name in POLICY_CALLS}
    found = {}
    for name, call in calls.items():
        given = inspect.signature(call).parameters.values()
        found[name] = {
            "positional": [each.name for each in given if each.kind != each.KEYWORD_ONLY],
            "defaults": {each.name: repr(each.default) for each in given},
        }
    return found


if __name__ == "__main__":
    offered = {
        "options": {command: options(command) for command in COMMANDS},
        "results": {run: result(run) for run in RUNS},
        "signatures": signatures(),
    }
    print(json.dumps(offered, indent=1))
