import json
import re
import subprocess
import sys
from subprocess import PIPE

import pytest

from gaset_ui.cli import main
from tests.app_server import ROOT
from tests.files import SHOP, csv_file, npz_file, parquet_file
from tests.own_vectors import as_file, faq, squeezed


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


def test_the_wrong_answers_are_counted_and_named_first(compare, capsys):
    result = compare("maternal")
    assert result["agent"]["wrong"] == 407
    for side in (result["agent"], result["baseline"]):
        assert side["created"] + side["right"] + side["wrong"] == result["questions"]
    assert compare("maternal", "--tolerance", 0.6)["agent"]["wrong"] < 407
    assert main(["compare", "maternal"]) == 0
    assert f"got {407 / 843:.0%} wrong" in capsys.readouterr().out.split(". ")[0]


def test_with_labels_the_wrong_answers_are_the_mismatch(compare, tmp_path):
    labelled = tmp_path / "intents.csv"
    labelled.write_text("question,label\n" + "".join(f"q{n},l{n % 3}\n" for n in range(40)))
    agent = compare(labelled, "--embedder", "hashing", "--tolerance", 5)["agent"]
    assert agent["wrong"] == agent["mismatch"] > 0


def test_answers_that_differ_in_a_number_bring_a_warning(capsys, tmp_path):
    text = "Thank you for asking. Your parcel is on its way, and it will reach you in {} days."
    file = saved(
        csv_file([(f"When does parcel {n} come?", text.format(n)) for n in range(2, 42)]), tmp_path
    )
    assert main(["compare", str(file)]) == 0
    output = capsys.readouterr()
    assert re.search(r"right differ in a number, such as “…[^”]*reach you in \d+ days", output.err)
    assert "differ in a number" in output.out.splitlines()[0]
    assert main(["compare", str(file), "--tolerance", "0"]) == 0
    assert "differ in a number" not in "".join(capsys.readouterr())


def test_zero_is_used(compare):
    result = compare("synthetic", "--cost", 0, "--p", 0, "--length", 50)
    assert (result["agent"]["created"], result["baseline"]["created"]) == (50, 0)


def test_files_are_sources(compare, tmp_path):
    as_csv, as_parquet = (compare(saved(f, tmp_path)) for f in (csv_file(), parquet_file()))
    assert as_csv == as_parquet
    assert (as_csv["questions"], as_csv["starters"]) == (4, 4)
    vectors = saved(npz_file(8), tmp_path)
    together, alone = compare(tmp_path / "faq.csv", vectors), compare(vectors)
    assert together["agent"] == alone["agent"] != as_csv["agent"]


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


def test_an_faq_gets_visitors_only_when_asked_and_they_save_nothing(gaset, tmp_path):
    (tmp_path / "faq.csv").write_bytes(as_file(squeezed(faq())).content)
    own, saved = (gaset(command, "faq.csv", "--json") for command in ("compare", "savings"))
    for result in (own, saved):
        assert (result["faq"], result["narrow"], result["vectors_hold_answers"]) == (1, 1, 0)
    assert "simulated" not in own["finding"] and "needs a log" in saved["finding"]
    visited = gaset("compare", "faq.csv", "--visitors", 90, "--json")
    assert visited["questions"] == 90 and "simulated" in visited["finding"]
    assert "Leave out --visitors" in gaset("savings", "faq.csv", "--visitors", 90, status=2)
    gaset("report", "faq.csv", "--visitors", 60, "--epochs", 1, "--no-text")
    page = (tmp_path / "gaset-report.html").read_text("utf-8")
    assert "These visitors are simulated" in page and "Saves a month" not in page
