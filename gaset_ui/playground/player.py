"""The player, as a Streamlit component."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from gaset.runs.race import Race
from gaset.web import assets
from gaset.web.maps.shading import Shading
from gaset.web.player import CSS, HTML
from gaset.web.player.payload import Scene, describe_race, describe_shading
from gaset_ui.playground import class_file
from gaset_ui.playground.presenting import leave

HERE = Path(__file__).resolve().parent


def show(
    scene: Scene, race: Race, *, at: int | None = None, presenting: bool = False
) -> Callable[[Sequence[Shading] | None], None]:
    """Returns a function that sends the race's shading, which the race need not wait for.

    `at` is the question to open on; by default, the last.

    The race goes in a component of its own. When only it changes, the message that holds the
    player and the scene is the one that the browser has already, and Streamlit leaves it out.
    """
    parts = assets.component(HTML, HERE / "mount.js", *CSS, HERE / "mount.css")
    mount = st.components.v2.component("gaset_player", **parts)
    mount(key="player", data=scene.encoded, on_file_change=class_file.ask, on_leave_change=leave)
    feed = st.components.v2.component("gaset_feed", js=assets.script(HERE / "feed.js"))
    unseen = st.container(key="unseen")

    def send(name: str, content: dict[str, Any]) -> None:
        with unseen:
            feed(key=name, data=json.dumps(content | {"feed": name}).encode())

    send("race", describe_race(scene, race) | {"at": at, "presenting": presenting})
    class_file.draw(race)
    return lambda shadings: send("shading", describe_shading(scene, race, shadings))
