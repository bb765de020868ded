import re

import pytest

from benchmarks.server import ROOT
from gaset_core import DoublyOptimistic, simulate, synthetic_stream
from gaset_core.estimators import ESTIMATORS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


def test_the_examples_run(capsys, monkeypatch):
    names = {}
    for page in ("architecture.md", "reference.md"):
        text = (ROOT / "docs" / page).read_text("utf-8")
        for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
            exec(example, names)
    assert all(int(line.split()[0]) > 0 for line in capsys.readouterr().out.splitlines())
    monkeypatch.setitem(ESTIMATORS, "cubic", names["Cubic"])
    assert simulate(DoublyOptimistic(1, estimator="cubic"), synthetic_stream(length=50)).created
