"""The player: Python sends a finished race once, and the browser plays it."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from gaset_ui.player.payload import describe_race
from gaset_ui.race import Race

HERE = Path(__file__).parent
# Each after those that it imports.
MODULES = ("words", "race", "clock", "marks", "map", "lane", "curves", "why", "transport", "player")


@cache
def assets() -> dict[str, str]:
    """A component takes one script, so the modules are joined and their imports dropped."""

    def read(file_name: str) -> str:
        return (HERE / file_name).read_text(encoding="utf-8")

    script = "\n".join(read(f"{module}.js") for module in MODULES)
    script = re.sub(r"^import .*;$", "", script, flags=re.MULTILINE)
    return {"html": read("player.html"), "css": read("player.css"), "js": script}


def show(scene: dict[str, Any], race: Race, finding: str, reason: str) -> None:
    files = assets()
    mount = st.components.v2.component(
        "gaset_player", html=files["html"], css=files["css"], js=files["js"]
    )
    data = {"scene": scene, "finding": finding, "reason": reason, **describe_race(race)}
    mount(key="player", data=data)
