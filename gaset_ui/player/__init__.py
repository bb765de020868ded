"""The player: Python sends a finished race once, and the browser plays it."""

import json
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import streamlit as st

from gaset_ui.player.payload import Scene, describe_race, scene_of
from gaset_ui.race import Race

__all__ = ["joined", "scene_of", "show", "standalone"]

HERE = Path(__file__).parent
# Each after those that it imports.
MODULES = (
    *("words", "race", "clock", "marks", "map", "lane", "curves", "why", "transport"),
    *("slide", "share", "player"),
)


def show(scene: Scene, race: Race, *, at: int | None = None, presenting: bool = False) -> None:
    """`at` is the question to open on; by default, the last.

    The race goes in a component of its own. When only it changes, the message that holds the
    player and the scene is the one that the browser has already, and Streamlit leaves it out.
    """
    player = st.components.v2.component(
        "gaset_player", html=_read("player.html"), css=_read("player.css"), js=_script("mount")
    )
    feed = st.components.v2.component("gaset_race", js=_read("feed.js"))
    player(key="player", data=scene.encoded)
    view = {"at": at, "presenting": presenting}
    with st.container(key="unseen"):
        feed(key="race", data=json.dumps(describe_race(scene, race) | view).encode())


def standalone(scene: Scene, race: Race) -> str:
    """HTML that plays the race with no server. It takes its colours from the page around it."""
    data = json.dumps({"scene": json.loads(scene.encoded), "race": describe_race(scene, race)})
    inert = data.replace("<", "\\u003c")  # or a question could close the script element
    return (
        '<div id="gaset-player"><template shadowrootmode="open">'
        f"<style>{_read('player.css')}{_read('standalone.css')}</style>"
        f"{_read('player.html')}</template></div>"
        f'<script type="application/json" id="gaset-race">{inert}</script>'
        f'<script type="module">{_script("standalone")}</script>'
    )


def joined(modules: Iterable[str]) -> str:
    """A component takes one script, so the modules are joined and their imports dropped."""
    return re.sub(r"^import .*;$", "", "\n".join(modules), flags=re.MULTILINE)


@cache
def _read(file_name: str) -> str:
    return (HERE / file_name).read_text(encoding="utf-8")


@cache
def _script(entry: str) -> str:
    return joined(_read(f"{module}.js") for module in (*MODULES, entry))
