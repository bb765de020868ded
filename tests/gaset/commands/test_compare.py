import json
import subprocess
import sys
from subprocess import PIPE

import pytest

from benchmarks.server import ROOT
from gaset_ui.cli import main
from tests.files import SHOP, csv_file, npz_file, parquet_file


@pytest.fixture
def compare(capsys):
    def run(*arguments):
        assert main(["compare", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def saved(file, folder):
    (folder / file.name).write_bytes(file.content)
    return folder / file.name


@pytest.mark.parametrize("source", [[], ["synthetic"]])
def test_the_scores_add_up_and_repeat(compare, source):
    options = [*source, "--cost", 0.7, "--length", 200]
    result = compare(*options)
    assert result["agent"]["created"] == result["baseline"]["created"] > 0
    for side in (result["agent"], result["baseline"]):
        assert side["total"] == pytest.approx(0.7 * side["created"] + side["mismatch"])
    assert result == compare(*options, "--seed", 0) != compare(*options, "--seed", 1)


def test_zero_is_used(compare):
    result = compare("synthetic", "--cost", 0, "--p", 0, "--length", 50)
    assert (result["agent"]["created"], result["baseline"]["created"]) == (50, 0)


def test_files_are_sources(compare, tmp_path):
    as_csv, as_parquet = (compare(saved(f, tmp_path)) for f in (csv_file(), parquet_file()))
    assert as_csv == as_parquet
    assert (as_csv["questions"], as_csv["starters"]) == (4, 4)
    vectors = saved(npz_file(8), tmp_path)
    assert compare(tmp_path / "faq.csv", vectors) == compare(vectors) != as_csv


def test_people_get_a_table_and_hear_of_cut_texts(capsys, tmp_path):
    file = saved(csv_file([*SHOP, ("long", "word " * 400)]), tmp_path)
    assert main(["compare", str(file)]) == 0
    output = capsys.readouterr()
    assert "Total cost" in output.out
    assert "1 text was cut" in output.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("compare --cost -1", "cost must be"),
        ("compare --alpha nan", "alpha must be"),
        ("compare --estimator quadratic", "at most 32 dimensions"),
        ("compare --p 0.1 --threshold 0.2", "--threshold goes with"),
        ("compare --colour red", "unrecognized"),
        ("compare missing.csv", "Cannot open"),
        ("compare martian", "not a source"),
        ("fly", "invalid choice"),
        ("--server.port many", "server.port"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(capsys, arguments, cause):
    assert main(arguments.split()) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert cause in output.err


def test_a_reader_that_stops_early_gets_no_traceback():
    command = [sys.executable, "-m", "gaset_ui.cli", "compare", "--length", "5"]
    with subprocess.Popen(command, cwd=ROOT, stdout=PIPE, stderr=PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
