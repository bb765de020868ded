import json
import re
from functools import cache
from pathlib import Path

import pytest
from streamlit import config

from gaset.commands import COMMANDS, build_parser
from gaset.rules import RULES, load_files
from gaset.settings import PARAMETERS, RULE_LABELS
from gaset.settings.sources import SOURCES
from gaset_core import DoublyOptimistic, simulate, synthetic_stream
from gaset_core.estimators import ESTIMATORS
from gaset_io.embedders import EMBEDDERS
from gaset_ui.cli import main
from tests.app_server import ROOT
from tests.files import csv_file

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
OPTION = re.compile(r"(?<![\w-])--[a-z][\w.-]*")
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(page):
    return (ROOT / page).read_text("utf-8")


def anchors(page):
    prose = re.sub(r"```.*?```", "", read(page), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.+)$", prose, re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", read(page), re.DOTALL)


def snippets(page):
    """Each line of a shell example, and each piece of code within a sentence."""
    prose = re.sub(r"```.*?```", "", read(page), flags=re.DOTALL)
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return lines + [" ".join(code.split()) for code in re.findall(r"`([^`]+)`", prose)]


def run_examples(page):
    names = {}
    for example in blocks(page, "python"):
        exec(example, names)
    return names


@cache
def options_of(command):
    (commands,) = build_parser(command)._subparsers._group_actions
    return set(commands.choices[command]._option_string_actions)


@every_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


@every_page
def test_the_files_that_it_names_exist(page):
    path = re.compile(r"(?:gaset\w*|tests|scripts|pages|benchmarks|docs|sample_data)/[a-z\d_/.-]*")
    assert [s for s in snippets(page) if path.fullmatch(s) and not (ROOT / s).exists()] == []


@every_page
def test_its_commands_and_their_options_exist(page):
    any_option = set().union(*map(options_of, COMMANDS))
    streamlits = {f"--{name}" for name in config.get_config_options()}
    for snippet in snippets(page):
        if call := re.match(r"(?:\w+=\S+ )*(?:gaset|scripts/run) ([a-z]+)", snippet):
            assert call[1] in COMMANDS, snippet
            known = options_of(call[1])
        elif call := re.match(r"python -m ((?:benchmarks|scripts)\.[a-z_]+)", snippet):
            known = any_option | set(OPTION.findall(read(f"{call[1].replace('.', '/')}.py")))
        elif snippet.startswith(("--", "gaset --")):
            known = any_option | streamlits
        else:
            continue
        assert set(OPTION.findall(snippet)) <= known, snippet


def test_the_benchmarks_in_the_table_of_speeds_exist():
    speeds = read("docs/results.md").partition("## Speed and memory")[2]
    names = re.findall(r"\| `(\w+)[^`]*` \|$", speeds, re.MULTILINE)
    assert names
    assert [name for name in names if not (ROOT / "benchmarks" / f"{name}.py").exists()] == []


def test_the_readmes_agent_costs_less_than_fixed_p(capsys):
    run_examples("README.md")
    agent, fixed_p = map(float, capsys.readouterr().out.split())
    assert 0 < agent < fixed_p


def test_the_references_example_keeps_its_limit():
    assert 0 < run_examples("docs/reference.md")["policy"].wrong_share().estimate <= 0.05


def test_the_examples_of_extending_work_in_the_app(capsys, monkeypatch, tmp_path):
    names = run_examples("docs/contributing.md")
    monkeypatch.setitem(ESTIMATORS, "cubic", names["Cubic"])
    assert simulate(DoublyOptimistic(1, estimator="cubic"), synthetic_stream(length=50)).created

    monkeypatch.setitem(RULES, "no-coin", names["RULE"])
    monkeypatch.setitem(RULE_LABELS, "no-coin", "No coin")
    monkeypatch.setitem(SOURCES, "shop", names["SHOP"])
    monkeypatch.setitem(EMBEDDERS, "letters", names["Letters"])
    monkeypatch.chdir(tmp_path)
    Path("faq.csv").write_bytes(csv_file().content)
    assert main(["compare", "shop", "--rule", "no-coin", "--embedder", "letters"]) == 0
    assert "No coin" in capsys.readouterr().out
    table = names["read_toml"]('[[faq]]\nquestion = "Open?"\nanswer = "At nine."', "faq.toml")
    assert table.columns == {"question": ["Open?"], "answer": ["At nine."]}


def test_the_homeworks_solution_comes_close_to_the_papers_rule(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(*blocks("docs/teaching.md", "python"))
    (command,) = (line for line in snippets("docs/teaching.md") if "--baseline paper" in line)
    try:
        assert main([*command.split()[1:], "--json"]) == 0
    finally:
        load_files([])
    race = json.loads(capsys.readouterr().out)
    assert 1 < race["agent"]["total"] / race["baseline"]["total"] < 1.05


def test_no_python_example_goes_untested():
    tested = {"README.md", "reference.md", "contributing.md", "teaching.md"}
    tested.add("ask.md")  # in test_assistant.py
    assert {page.name for page in PAGES if blocks(page, "python")} <= tested


def test_every_setting_and_released_option_is_listed():
    assert PARAMETERS.keys() <= set(snippets("docs/app.md"))
    listed = set(OPTION.findall(" ".join(map(read, PAGES))))
    listed |= {f"--{name.replace('_', '-')}" for name in PARAMETERS}
    for record in ROOT.glob("tests/released/*/interface.json"):
        released = set().union(*json.loads(read(record))["options"].values())
        assert released - listed <= {"-h"}


def test_every_environment_variable_is_listed():
    source = "".join(map(read, ROOT.glob("gaset*/**/*.py")))
    used = set(re.findall(r'"((?:GASET|OPENAI|HF|ORT)_[A-Z_]+)"', source))
    assert "GASET_CACHE_DIR" in used
    assert used <= {snippet.partition("=")[0] for snippet in snippets("docs/hosting.md")}


def test_the_manual_stays_short():
    assert len(PAGES) <= 13
    assert sum(len(read(page).split()) for page in PAGES) <= 20_000
