import json
import re
import shlex
from dataclasses import replace
from html import unescape

import joblib
import pytest
from plotly.offline import get_plotlyjs
from streamlit.testing.v1 import AppTest

from gaset.rules import RULES, policies
from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings, from_query, to_query
from gaset.studies.tradeoff import sweep
from gaset.studies.tradeoff.curves import Tradeoff, setups_of
from gaset_io.readers import read_files
from gaset_ui.cli import app_folder, main
from gaset_ui.shared.uploads import Reading, Upload
from gaset_ui.tradeoff import session
from tests.files import SHOP, csv_file, npz_file

SHORT = ("--length", 30, "--epochs", 2)


@pytest.fixture(autouse=True)
def no_workers():
    with joblib.parallel_config("sequential"):
        yield


@pytest.fixture
def gaset(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_every_point_is_a_run_that_a_link_opens(monkeypatch):
    monkeypatch.setattr(sweep, "STREAM_BYTES", 1)  # an epoch at a time, as for long streams
    settings = Settings(length=30, seed=4, alpha=0.3, feedback=0.5, horizon=False, learn=True)
    settings = replace(settings, tolerance=0.5)
    tradeoff = sweep.fill(Tradeoff(), settings, None, RULES, 2)
    assert tradeoff.epochs(*policies()) == [0, 1]
    for setup in (setup for policy in policies() for setup in setups_of(policy)[::8]):
        for epoch, run in tradeoff.runs[setup].items():
            linked, _ = from_query(to_query(sweep.settings_of(settings, setup, epoch)))
            race = run_race(linked, load_source(linked))
            lane = race.agent if setup.policy in RULES else race.baseline
            assert (run.tally, run.mismatch) == (
                race.tally(lane),
                pytest.approx(lane.trace.mismatch),
            )


@pytest.mark.parametrize("rule", RULES)
def test_the_json_has_the_chosen_rules_area_and_curve(gaset, rule):
    chosen = ["--rule", rule] * (rule != "paper")
    chosen += ["--length", 100] * (rule == "budget")  # on 30 it can hardly afford a reuse
    result = json.loads(gaset("tradeoff", *SHORT, *chosen, "--json"))
    assert result["area_ratio_low"] < result["area_ratio"] == result["areas"][rule]["area_ratio"]
    assert set(result["curves"]) == {rule, "fixed", "threshold"}
    curve, chance = result["curves"][rule], result["curves"]["fixed"]
    assert (curve[0]["setting"], curve[-1]["setting"]) == (
        (0.01, 0.4) if rule == "budget" else (0, 100)
    )
    assert [(each["cost"], each["mismatch"]) for each in (chance[0], chance[-1])] == [
        (0, 1),
        (1, 0),
    ]


def test_the_adverts_sample_is_told_in_its_own_words(gaset):
    printed = gaset("tradeoff", "ads", *SHORT, "--price", 0.005, "--currency", "eur")
    assert "A new advert costs €0.005, and a wholly wrong one €1." in printed
    assert "2 trials of 30 visitors" in printed
    assert "answer" not in printed


def test_data_with_one_answer_has_nothing_to_trade(gaset, tmp_path):
    (tmp_path / "same.csv").write_bytes(csv_file([(q, "Call us.") for q, _ in SHOP]).content)
    options = ("same.csv", "--embedder", "hashing", "--epochs", 1, "--starters", 0)
    result = json.loads(gaset("tradeoff", *options, "--json"))
    assert result["area_ratio"] is None
    assert "nothing to trade" in result["finding"]
    gaset("report", *options)
    assert "No single new entry" in (tmp_path / "gaset-report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["tradeoff", "--epochs", 0], "epochs must be"),
        (["tradeoff", "--epoch", 3], "use --epochs"),
        (["tradeoff", "--price", "nan"], "price must be"),
        (["tradeoff", "--estimator", "quadratic"], "dimensions"),
        (["report", "--output", "nowhere/report.html"], "folder does not exist"),
        (["report", "--output", "."], "it is a folder"),
        (["report", "faq.csv", "--output", "faq.csv"], "it is the source"),
    ],
)
def test_a_refusal_is_one_line(gaset, arguments, cause):
    (line,) = gaset(*arguments, status=2).splitlines()
    assert cause in line


def test_the_prices_own_c_is_run_and_counted_at_the_tolerance(gaset):
    options = ("--length", 30, "--tolerance", 0.6, "--json")
    result = json.loads(gaset("tradeoff", *options, "--epochs", 1, "--price", 0.5, "--wrong", 2))
    settings = Settings(length=30, cost=0.25, tolerance=0.6)
    race = run_race(settings, load_source(settings))
    assert list(result["own"].values()) == pytest.approx([0.25, *race.tally(race.agent).shares])
    assert result["finding"].startswith("In one trial at c = 0.25, the paper’s agent pays for")
    assert result["money"]["own"]["total"] == pytest.approx(2 * race.agent.trace.total(0.25))


@pytest.mark.parametrize(
    "data",
    [
        ("synthetic", "--shape", "clusters", "--rule", "lookahead", "--horizon", "false"),
        ("my file.csv", "--embedder", "hashing", "--cost-column", "it's $", "--starters", 1),
    ],
)
def test_the_command_in_a_report_makes_the_same_report(gaset, tmp_path, data):
    rows = [(*row, len(row[0])) for row in SHOP]
    (tmp_path / "my file.csv").write_bytes(csv_file(rows, ("question", "answer", "it's $")).content)
    gaset("report", *data, *SHORT, "--learn", "--price", 3, "--wrong", 4, "--output", "first.html")
    first = (tmp_path / "first.html").read_text("utf-8")
    command = unescape(first.split('<pre id="command">')[1].split("</pre>")[0])
    gaset(*shlex.split(command)[1:])
    assert "c = 0.75" in first
    assert (tmp_path / "gaset-report.html").read_text("utf-8") == first


def test_an_uploads_results_stay_out_of_the_shared_cache(monkeypatch, cache_folder):
    kept = []
    monkeypatch.setattr(session.SHARED, "keep", lambda *result: kept.append(result))
    files = [npz_file(8)]
    app = AppTest.from_file(app_folder() / "app.py", default_timeout=120)
    app.session_state["upload"] = Upload(Reading(files, roles=None), read_files(files))
    app.query_params.update(source="upload", starters="1")
    app.switch_page("pages/tradeoff.py").run()
    assert any(text.value.startswith("A first look: 1 trial of") for text in app.text)
    assert kept == [*cache_folder.glob("results*")] == []


def test_savings_keeps_an_uploads_runs_out_of_it_too(monkeypatch):
    kept = []
    monkeypatch.setattr(session.SHARED, "keep", lambda *result: kept.append(result))
    files = [csv_file(SHOP * 5)]
    app = AppTest.from_file(app_folder() / "app.py", default_timeout=120)
    app.session_state["upload"] = Upload(Reading(files, roles=None), read_files(files))
    app.query_params.update(source="upload", embedder="hashing")
    app.switch_page("pages/savings.py").run()
    assert "40 questions" in str([element.proto.body for element in app.get("html")])
    assert kept == []


def test_a_report_with_no_text_has_none_of_the_users_words(gaset, tmp_path):
    rows = [(f"zq{q} zqword", f"zq{a}", f"zqtopic {len(a)}", 2) for q, a in SHOP * 5]
    (tmp_path / "zqfile.csv").write_bytes(
        csv_file(rows, ("question", "answer", "topic", "zqcost")).content
    )
    options = ("zqfile.csv", "--embedder", "hashing", "--epochs", 1, "--cost-column", "zqcost")

    def own_part(*more):
        gaset("report", *options, *more)
        return (tmp_path / "gaset-report.html").read_text("utf-8").replace(get_plotlyjs(), "")

    assert all(word in own_part() for word in ("zqfile", "zqword", "zqtopic", "zqcost"))
    bare = own_part("--no-text")
    assert not re.search(r"zq(cost|file|word|topic|Returns)|parcel|password", bare)
    assert '"labels": []' in bare
