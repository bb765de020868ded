"""A program written against a release keeps working. Each folder here is named for its commit."""

import json
from pathlib import Path

import joblib
import pytest

from gaset.settings import PARAMETERS, Settings, from_query
from gaset_core import DoublyOptimistic
from gaset_ui.shared.layout import PAGES
from tests.released import interface

RELEASES = [
    json.loads(f.read_text("utf-8")) for f in Path(__file__).parent.glob("*/interface.json")
]
LINK = (
    "source=ads&cost=1&alpha=0.2&baseline=best&p=0.3&threshold=0.4&estimator=neural&learn=true"
    "&ridge=2&seed=1&length=9&starters=2&order=time&shape=shifting&dimension=3&noise=0.1&map=tsne"
    "&rule=lookahead&horizon=false&feedback=0.5&embedder=hashing&start=kmeans&epoch=1"
)


def every(part):
    return [pytest.param(*item, id=item[0]) for each in RELEASES for item in each[part].items()]


def assert_keeps(new, old):
    """More keys are welcome."""
    if isinstance(old, dict):
        for key in old:
            assert_keeps(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_keeps(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-4, abs=1e-6) if isinstance(old, float) else old)


@pytest.mark.parametrize(("command", "options"), every("options"))
def test_a_command_keeps_its_options(command, options):
    assert set(interface.options(command)) >= set(options) > {"--json"}


@pytest.mark.parametrize(("run", "result"), every("results"))
def test_a_command_keeps_its_keys_and_numbers(run, result):
    with joblib.parallel_config("sequential"):
        assert_keeps(interface.result(run), result)


@pytest.mark.parametrize(("name", "old"), every("signatures"))
def test_a_call_keeps_its_arguments_and_their_defaults(name, old):
    new = interface.signatures()[name]
    assert new["positional"][: len(old["positional"])] == old["positional"]
    assert new["defaults"].items() >= old["defaults"].items()
    added = new["defaults"].keys() - old["defaults"].keys()
    assert not [name for name in added if "_empty" in new["defaults"][name]]


def test_a_decision_keeps_its_fields():
    decision = DoublyOptimistic(1).decide([1, 0])
    names = ("create", "probability", "key", "estimate", "lcb", "ucb", "saving")
    assert [getattr(decision, name) for name in names] == [True, 1, None, None, None, None, 0]


def test_links_keep_their_routes_and_parameters():
    assert PAGES.keys() >= {"playground", "tradeoff", "regret", "data", "ask", "learn"}
    query = dict(pair.split("=") for pair in LINK.split("&"))
    settings, notices = from_query(query)
    assert (notices, query.keys() - PARAMETERS.keys()) == ([], set())
    assert all(getattr(settings, name) != getattr(Settings, name) for name in query)
    later = {"rule": "paper", "horizon": True, "feedback": 1, "embedder": "auto", "start": "auto"}
    assert from_query({"epoch": "0"})[0] == Settings(**later, epoch=0)
