import io
import json
from dataclasses import replace

import joblib
import numpy as np
import pandas as pd
import pytest

from gaset.runs.loading import load_source
from gaset.runs.race import run_agent
from gaset.settings import Settings
from gaset.studies.regret import figures, tables, words
from gaset.studies.regret.experiment import Curve, Experiment, Size
from gaset.studies.regret.trials import Trial, run_epoch
from gaset_ui.cli import main

SHORT = ("--length", "60", "--epochs", "2")


@pytest.fixture
def regret(capsys):
    def regret(*options):
        with joblib.parallel_config("threading", n_jobs=1):  # no workers to wait for
            assert main(["regret", *SHORT, *options]) == 0
        said = capsys.readouterr().out
        return json.loads(said, parse_constant=pytest.fail) if "--json" in options else said

    return regret


def test_json_holds_the_runs_that_the_playground_shows(regret):
    result = regret("--dimension", "3", "--seed", "4", "--cost", "0.5", "--json")
    last = [run for run in result["runs"] if run["horizon"] == 60]
    settings = Settings(source="synthetic", dimension=3, seed=4, cost=0.5, length=60)
    for run in last:
        epoch = replace(settings, epoch=run["epoch"])
        trace = run_agent(epoch, load_source(epoch, None).stream)
        assert run["alg"] == pytest.approx(trace.total(0.5))
    alg, opt = (sum(run[name] for run in last) for name in ("alg", "opt"))
    assert (len(last), result["ratio"], result["theory"]) == (2, pytest.approx(alg / opt), 0.6)
    assert result["slope_low"] < result["slope"] < result["slope_high"]
    assert f"pays {alg / opt:.1f} times what it would if it knew" in result["finding"]


def test_people_get_the_papers_three_dimensions_and_are_told_of_a_smaller_run(regret):
    said = regret("--epochs", "1")
    assert all(text in said for text in ("0.447", "0.576", "0.676", "the paper has 10 of 10,000"))


def test_the_trap_is_named_and_marked(regret):
    said = regret("--dimension", "2", "--cost", "1", "--alpha", "1", "--grid")
    assert said.startswith("The agent is trapped in 2 of 2 runs")
    assert "--learn" in said
    assert next(line for line in said.splitlines() if line.startswith("c = 1 ")).endswith("60.0*")


@pytest.mark.parametrize("option", [("--cost", "0"), ("--length", "1"), ("--cost", "100")])
def test_no_slope_is_claimed_where_there_is_none(regret, option):
    result = regret("--dimension", "2", *option, "--json")
    assert result["slope"] is None
    assert "theory" not in result["finding"]


@pytest.mark.parametrize("name", ["dimension", "epochs", "length", "alpha"])
def test_a_bad_option_is_refused_in_one_line(name, capsys):
    assert main(["regret", f"--{name}", "-1"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert name in line


def test_a_study_draws_from_whichever_parts_have_arrived():
    experiment = Experiment(Settings(cost=0.3), Size(60, 2), grid_size=Size(60, 2))
    results = {name: experiment.tasks()[name]() for name in [(3, 1), (2, 0, 1.0)]}
    curves, cells = experiment.curves(results), experiment.cells(results)
    legend = [trace.name for trace in figures.regret(curves).data if trace.name]
    assert legend == ["d = 3", "As steep as the theory allows"]
    labels = figures.grid(cells).data[0].text
    assert ["trap" in label for label in labels[2]] == [cell.trapped for cell in cells]
    assert not any(labels[0])
    assert words.trap(cells).startswith(f"{sum(cell.trapped for cell in cells)} of 7 settings")

    grid, slopes = (
        pd.read_csv(io.BytesIO(tables.as_csv(rows, experiment.settings)))
        for rows in (tables.grid_rows(cells), tables.slope_rows(curves))
    )
    assert grid.trapped.tolist() == [cell.trapped for cell in cells]
    assert (set(grid.cost), set(slopes.cost)) == ({1}, {0.3})
    assert slopes.slope_low.isna().all()  # one epoch shows no spread


@pytest.mark.parametrize(
    ("powers", "verdict"),
    [((0.3, 0.4), "shrinks as"), ((0.45, 0.65), "about as fast as"), ((0.8, 0.81), "faster than")],
)
def test_the_finding_says_when_regret_outgrows_the_theory(powers, verdict):
    epoch = run_epoch(Trial(Settings(length=20, cost=1, alpha=0.1)))
    epochs = [replace(epoch, alg=epoch.opt + np.power(epoch.horizons, power)) for power in powers]
    assert verdict in words.finding([Curve(2, dict(enumerate(epochs)))])
