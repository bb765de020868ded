"""A rule from a file, in the commands."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from gaset import rules
from gaset.settings import from_query
from gaset_core import algorithm_1
from tests import own_rule

SHORT = ("synthetic", "--length", 60, "--cost", 0.1)


@pytest.fixture(autouse=True)
def mine(gaset):
    Path("mine.py").write_text(own_rule.FAR)
    yield
    rules.load_files([])


def test_it_races_the_papers_rule_from_either_side(gaset):
    ours = gaset("compare", *SHORT, "--rule", "mine.py", "--baseline", "paper", "--json")
    theirs = gaset("compare", *SHORT, "--baseline", "mine.py", "--json")
    assert ours["agent"]["created"] == theirs["baseline"]["created"] > 0
    assert ours["baseline"]["created"] == theirs["agent"]["created"] > 0
    assert all("PayIfFar" in each["finding"] for each in (ours, theirs))


@pytest.mark.parametrize("baseline", ["paper", "lookahead", "budget", "mine.py"])
@pytest.mark.parametrize("rule", ["paper", "lookahead", "budget", "mine.py"])
def test_any_rule_races_any_rule_as_it_would_run_alone(gaset, rule, baseline):
    race = ("compare", "helpdesk", "--length", 40, "--cost", 0.5, "--json")
    both, alone = (
        gaset(*race, "--rule", rule, "--baseline", baseline),
        gaset(*race, "--rule", baseline),
    )
    assert both["baseline"]["created"] == alone["agent"]["created"]
    assert "fixed-p" not in both["finding"].lower()


def test_a_copy_of_algorithm_1_is_a_rule(gaset):
    Path("mine.py").write_text(Path(algorithm_1.__file__).read_text("utf-8"), "utf-8")
    race = gaset("compare", *SHORT, "--rule", "mine.py", "--baseline", "paper", "--json")
    assert race["agent"]["created"] == race["baseline"]["created"]
    assert "DoublyOptimistic" in gaset("compare", "--length", 5, "--rule", "mine.py", status=2)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("return 0, 1 / (len(entries) < 3)", "PayIfFar failed on question 3, at line 9"),
        ("return 7, 0", "PayIfFar failed on question 1, at line 9"),
        ("return (", "could not be loaded, at line 9"),
    ],
)
def test_a_fault_is_named_with_its_line(gaset, line, said):
    Path("mine.py").write_text(own_rule.ending(line))
    refusal = gaset("compare", *SHORT, "--rule", "mine.py", status=2)
    assert said in refusal and "Traceback" not in refusal


def test_a_tournament_runs_in_workers_and_sees_an_edit():
    def paid():
        options = ("--rule", "mine.py", "--rule", "other.py", "--epochs", 2, "--json")
        command = [Path(sys.executable).with_name("gaset"), "tradeoff", *SHORT, *options]
        curves = json.loads(subprocess.check_output(list(map(str, command))))["curves"]
        assert curves.keys() >= {"mine.py", "other.py", "fixed"}
        return {row["created"] for row in curves["other.py"]}

    Path("other.py").write_text(own_rule.ending("return 0, 0", "Other"))
    assert paid() == {0}
    Path("other.py").write_text(own_rule.ending("return 0, 1", "Other"))
    assert paid() == {60}


def test_a_link_cannot_name_a_file():
    settings, notices = from_query({"rule": "mine.py", "baseline": "mine.py"})
    assert settings.rule == "paper" and len(notices) == 2
