"""The layout's rules that import-linter and ruff cannot see."""

import ast
import re
import subprocess
import sys
import tomllib

import grimp

from gaset import commands
from gaset.style import colours
from tests.app_server import ROOT
from tests.files import csv_file

COLOUR = re.compile(r"#[0-9a-f]{3,8}\b|\b(?:rgb|hsl)a?\(\d", re.IGNORECASE)


def files(*patterns):
    return {file: file.read_text("utf-8") for pattern in patterns for file in ROOT.glob(pattern)}


def run_without(module, script, folder):
    blocked = f"import sys; sys.modules[{module!r}] = None\n{script}"
    done = subprocess.run(
        [sys.executable, "-c", blocked], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_no_command_needs_streamlit(tmp_path):
    (tmp_path / "faq.csv").write_bytes(csv_file().content)
    short = "--length 9 --epochs 1"
    runs = {"compare": "", "inspect": "faq.csv", "ask": "tea --answer Yes", "library": ""}
    runs |= {
        "tradeoff": short,
        "savings": "--length 9",
        "review": "--length 9",
        "report": short,
        "demo": "--length 9 --no-lessons",
        "regret": f"{short} --dimension 2",
    }
    assert runs.keys() == commands.COMMANDS.keys()
    calls = (f"assert main({[name, *options.split()]}) == 0" for name, options in runs.items())
    run_without("streamlit", "\n".join(["from gaset_ui.cli import main", *calls]), tmp_path)


def test_the_cores_tests_need_no_playwright():
    script = "import pytest; sys.exit(pytest.main(['tests/gaset_core', '-q', '--setup-only']))"
    assert "test_algorithm_1.py" in run_without("playwright", script, ROOT)


def test_every_module_of_gaset_ui_needs_streamlit():
    graph = grimp.build_graph("gaset_ui", include_external_packages=True, cache_dir=None)
    modules = [name for name in graph.find_descendants("gaset_ui") if not graph.find_children(name)]
    assert [name for name in modules if not graph.chain_exists(name, "streamlit")] == []


def test_gaset_io_knows_of_no_page():
    words = re.compile(r"(?:Data|Ask|Trade-off|Regret|Learn|a) page|Playground|sidebar|gaset_ui")
    assert [f.name for f, text in files("gaset_io/**/*.py").items() if words.search(text)] == []


def test_each_colour_is_written_once():
    sources = files("pages/*.py", *(f"gaset*/**/*.{kind}" for kind in ("py", "css", "js", "html")))
    assert [file.name for file, text in sources.items() if COLOUR.search(text)] == ["colours.py"]
    written = re.findall(r"#\w{6,8}", sources[ROOT / "gaset" / "style" / "colours.py"])
    assert len(written) == len(set(written))


def test_streamlits_theme_has_the_same_colours():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
    ours = {
        "primaryColor": colours.THEMED["accent"],
        "backgroundColor": colours.PAGE["paper"],
        "secondaryBackgroundColor": colours.PAGE["panel"],
        "textColor": colours.PAGE["ink"],
    }
    for theme in ("light", "dark"):
        assert (
            config["theme"][theme].items()
            >= {k: getattr(c, theme) for k, c in ours.items()}.items()
        )


def test_each_public_class_says_what_it_is():
    bare = [
        f"{file.relative_to(ROOT)}: {node.name}"
        for file, text in files("gaset_core/**/*.py", "gaset/**/*.py").items()
        for node in ast.parse(text).body
        if isinstance(node, ast.ClassDef) and node.name[0] != "_" and not ast.get_docstring(node)
    ]
    assert bare == []
