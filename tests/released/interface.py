"""What a release offers to programs, seen through its public calls alone.

To record a release, run this file with that release's Python: `python interface.py > FILE.json`.
A release's folder is never edited. When a format or the interface grows, add another.
"""

import inspect
import json
import re
import shutil
from contextlib import chdir, redirect_stdout, suppress
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import gaset_core
from gaset import Assistant
from gaset_ui.cli import main

COMMANDS = ("compare", "tradeoff", "regret", "inspect", "ask", "report", "savings", "library")
COMMANDS += ("review", "demo")
LOG = "log.csv --embedder hashing --compare-by words --max-wrong 0.2"
RUNS = (
    "compare --length 150",
    "compare ads --length 100 --baseline best --cost 0.7 --epoch 2",
    "compare synthetic --length 100 --shape sphere --dimension 3 --threshold 0.05 --learn",
    "compare --length 100 --embedder hashing --start kmeans --p 0.4 --feedback 0.3",
    "tradeoff --length 25 --epochs 2 --price 3 --wrong 4",
    "regret --dimension 2 --length 50 --epochs 2",
    "inspect shop.gaset.parquet",
    "library --library library.sqlite",
    "library approve 5 --library library.sqlite",
)
# GASet's own rules may improve, so these runs keep their keys and not their numbers.
RUNS_OF_OWN_RULES = (
    "compare helpdesk --length 100 --rule budget --max-wrong 0.1 --tolerance 0.2 --feedback 0",
    "savings helpdesk --length 200 --max-wrong 0.1 --price 2 --monthly 500 --currency eur",
    "savings shop.gaset.parquet --tolerance 0.3 --order file --seed 1",
    "ask Refunds? --answer Never. --rule budget --preset general --library library.sqlite",
    f"review {LOG} --more 5",
    f"savings {LOG}",
    f"savings {LOG} --ratings gaset-ratings.csv",
    "demo --length 10 --no-lessons --no-text",
    "report --length 10 --epochs 1",
)
FILES = ("a335fe6/library.sqlite", "368c4eb/shop.gaset.parquet")
FILES += ("570f820/log.csv", "570f820/gaset-ratings.csv")
METHODS = {
    gaset_core.Threshold: "add decide create reuse retire chance_of_paying expect",
    gaset_core.ErrorBudget: "wrong_share",
    Assistant: "ask rate close",
}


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
        if run in RUNS_OF_OWN_RULES and type(value) in (int, float, bool):
            return "flag" if isinstance(value, bool) else "number"
        return "text" if isinstance(value, str) else value

    with TemporaryDirectory() as folder, chdir(folder):
        for file in FILES:
            shutil.copy(Path(__file__).parent / file, folder)
        return kept(json.loads(printed(*run.split(), "--json")))


def signatures():
    """For each public call: its positional arguments in order, and all the defaults."""
    calls = {name: getattr(gaset_core, name) for name in gaset_core.__all__ if name != "Decision"}
    calls |= {name: getattr(owner, name) for owner in METHODS for name in METHODS[owner].split()}
    calls["Assistant"] = Assistant
    found = {}
    for name, call in calls.items():
        parameters = inspect.signature(call).parameters.values()
        given = [each for each in parameters if each.kind != each.VAR_KEYWORD]
        found[name] = {
            "positional": [each.name for each in given if each.kind != each.KEYWORD_ONLY],
            "defaults": {each.name: repr(each.default) for each in given},
        }
    return found


if __name__ == "__main__":
    offered = {
        "options": {command: options(command) for command in COMMANDS},
        "results": {run: result(run) for run in RUNS + RUNS_OF_OWN_RULES},
        "signatures": signatures(),
    }
    print(json.dumps(offered))
