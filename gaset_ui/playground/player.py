"""The player, as a Streamlit component."""

import json
from pathlib import Path

import streamlit as st

from gaset import assets
from gaset.player import CSS, HTML
from gaset.player.payload import Scene, describe_race
from gaset.race import Race

HERE = Path(__file__).resolve().parent


def show(scene: Scene, race: Race, *, at: int | None = None, presenting: bool = False) -> None:
    """`at` is the question to open on; by default, the last.

    The race goes in a component of its own. When only it changes, the message that holds the
    player and the scene is the one that the browser has already, and Streamlit leaves it out.
    """
    parts = assets.component(HTML, HERE / "mount.js", CSS)
    st.components.v2.component("gaset_player", **parts)(key="player", data=scene.encoded)
    feed = st.components.v2.component("gaset_race", js=assets.script(HERE / "feed.js"))
    view = {"at": at, "presenting": presenting}
    with st.container(key="unseen"):
        feed(key="race", data=json.dumps(describe_race(scene, race) | view).encode())
