import argparse
import json
import subprocess
import sys

import pytest

from gaset.commands import column_options
from gaset_io.readers import Choices
from gaset_ui.cli import main
from tests.files import SHOP, csv_file, npz_file


@pytest.fixture
def gaset(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [(*row, 1 + 9 * (n % 2)) for n, row in enumerate([*SHOP[:7], ("", "none")])]
    for file in (csv_file(rows, ("left", "right", "usd"), name="odd.csv"), csv_file(), npz_file(8)):
        (tmp_path / file.name).write_bytes(file.content)

    def run(command):
        return main(command.split()), *capsys.readouterr()

    return run


def test_json_has_the_counts_and_the_width(gaset):
    named = "inspect odd.csv --question-column left --answer-column 2 --json"
    found = json.loads(gaset(named)[1])
    assert (found["rows"], found["dimension"]) == (7, None)
    assert found["skipped"] == [{"row": 8, "reason": "blank question"}]
    assert json.loads(gaset("inspect faq.npz faq.csv --json")[1])["dimension"] == 6


def test_rows_are_json_lines(gaset):
    rows = map(json.loads, gaset("inspect faq.csv --rows")[1].splitlines())
    assert list(rows) == [{"question": q, "answer": a} for q, a in SHOP]
    assert '"answer": null' in gaset("inspect faq.csv --rows --answer-column none")[1]


def test_people_are_told_the_columns_and_the_measure(gaset):
    _, out, _ = gaset("inspect faq.csv --label-column answer --starting-library faq.csv")
    for fact in ("of which 8 start the library", "“answer” as the label", "0 for the same label"):
        assert fact in out


def test_a_refusal_is_one_line_that_names_the_option(gaset):
    status, out, error = gaset("inspect odd.csv")
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert "--question-column" in error


def test_the_cost_column_reaches_a_run(gaset):
    def total(options):
        race = "compare odd.csv faq.npz --question-column left --p 0.5 --starters 1 --order file"
        return json.loads(gaset(f"{race} --cost 2 --json {options}")[1])["baseline"]["total"]

    assert total("") == total("--cost-column none") != total("--cost-column usd")


def test_it_starts_without_the_heavy_libraries(gaset):
    script = "import sys, gaset_ui.cli as c; c.main(['inspect', 'faq.csv']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    heavy = {"streamlit", "pandas", "pyarrow", "sklearn", "onnxruntime", "openai"}
    assert heavy.isdisjoint(loaded.stdout.split())


def test_the_options_of_a_reading_repeat_it():
    choices = Choices(
        {"topic": ""}, separator="tab", turns="first", only=("a=b",), keep_failed=True
    )
    parser = argparse.ArgumentParser()
    column_options.configure(parser)
    assert column_options.choices(parser.parse_args(choices.as_options())) == choices
