"""The lessons, as the file holds them."""

import json
import re
from html import escape
from pathlib import Path
from typing import Any

from gaset.settings import Settings
from gaset.web.lessons import LESSONS, stage
from gaset.web.lessons.lesson import Frame

MATHML = Path(__file__).with_name("formulas.json")  # written by scripts/make_formulas.py
MARKED = re.compile(r"\$\$(?P<block>.+?)\$\$|\$(?P<inline>.+?)\$|\*(?P<em>.+?)\*|[<&]", re.DOTALL)


def frames(number: int) -> list[Frame]:
    return LESSONS[number].control.frames()


def describe(number: int, frames: list[Frame], grid: list[Settings]) -> dict[str, Any]:
    """`races` has each frame's place in the grid, where the file has that very run."""
    places = [grid.index(frame.settings) if frame.settings in grid else None for frame in frames]
    return stage.describe(number, frames, LESSONS[number].control.start) | {"races": places}


def as_html(formula: str) -> str:
    """A lesson's Markdown. Its LaTeX becomes MathML, which a browser sets with no script."""
    mathml = json.loads(MATHML.read_text("utf-8"))

    def mark(found: re.Match[str]) -> str:
        if found.lastgroup in ("block", "inline"):
            return str(mathml[found[0]])
        return f"<em>{escape(found['em'])}</em>" if found["em"] else escape(found[0])

    return "".join(f"<p>{MARKED.sub(mark, part)}</p>" for part in formula.strip().split("\n\n"))
