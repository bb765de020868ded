"""Each way to install GASet gives the app and its commands, outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests import own_rule
from tests.app_server import ROOT, serve
from tests.gaset_ui.browser.actions import part, position

PIP = (sys.executable, "-m", "pip")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


def run(*command, folder):
    subprocess.run(command, cwd=folder, check=True)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    copy = tmp_path_factory.mktemp("install") / "checkout"
    shutil.copytree(
        ROOT,
        copy,
        ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__", "dist"),
    )
    run("git", "init", "-q", folder=copy)
    run("git", "add", ".", folder=copy)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    run("git", *identity, "-c", "commit.gpgsign=false", "commit", "-qm", "test", folder=copy)
    return copy


@pytest.mark.parametrize("way", ["wheel", "git", "editable"])
def test_gaset_shows_the_playground(open_page, open_file, checkout, tmp_path, way):
    # The new environment borrows this one's dependencies, but not its link to the checkout.
    home = tmp_path / "environment"
    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    packages, scripts = Path(paths["purelib"]), Path(paths["scripts"])
    (packages / "zz_borrowed.pth").write_text(sysconfig.get_path("purelib"))

    target = {"git": [f"git+{checkout.as_uri()}"], "editable": ["--editable", checkout]}.get(way)
    if way == "wheel":
        run(*PIP, "wheel", *OFFLINE, checkout, folder=tmp_path)
        target = list(tmp_path.glob("*.whl"))
    python = scripts / "python"
    run(python, "-m", "pip", "install", "--ignore-installed", *OFFLINE, *target, folder=tmp_path)
    assert not {"pages", "app.py", "sample_data", "tests"} & {p.name for p in packages.iterdir()}
    assert (packages / "gaset_ui" / "cli.py").exists() is (way != "editable")
    compare = [scripts / "gaset", "compare", "--length", "20", "--json"]
    assert json.loads(subprocess.check_output(compare, cwd=tmp_path))["questions"] == 20
    run(scripts / "gaset", "report", "--length", "5", "--epochs", "1", folder=tmp_path)
    if way != "editable":
        savings = [scripts / "gaset", "savings", "--length", "20", "--json"]
        assert json.loads(subprocess.check_output(savings, cwd=tmp_path))["questions"] == 20
        run(scripts / "gaset", "demo", "--length", "5", "--no-lessons", folder=tmp_path)
        page = open_file(tmp_path / "gaset-demo.html")
        expect(position(page)).to_have_value("5")

    if way == "wheel":
        (tmp_path / "mine.py").write_text(own_rule.FAR)
        mine = [*compare, "--rule", "mine.py", "--baseline", "paper"]
        assert "PayIfFar" in json.loads(subprocess.check_output(mine, cwd=tmp_path))["finding"]
        with serve([str(scripts / "gaset"), "--rule", "mine.py"], folder=tmp_path) as server:
            page = open_page(url=server.url)
            expect(part(page, "name")).to_have_text(["PayIfFar", "Paper’s agent"])
            (tmp_path / "mine.py").write_text(own_rule.ending("return 0, 1 / 0"))
            page.get_by_role("slider", name="Cost of a new answer").press("ArrowLeft")
            expect(page.get_by_text("failed on question 1, at line 9")).to_be_visible()
            page.goto("about:blank")
        return
    with serve([str(scripts / "gaset")], folder=tmp_path) as server:
        page = open_page(url=server.url)
        expect(position(page)).to_have_value("1500")
        expect(page.get_by_test_id("stApp")).to_have_css("color", "rgb(27, 37, 50)")  # our config
