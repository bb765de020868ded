"""Named presets, and the presenter's view of the Playground."""

from dataclasses import asdict
from pathlib import Path

import streamlit as st

from gaset.rules import RULES
from gaset.settings import MOST_QUESTIONS, Settings
from gaset.settings.parameters import SWITCH, Number
from gaset.settings.presets import PRESETS
from gaset_ui.shared import controls, layout, state, uploads


def is_on() -> bool:
    return state.url_value("present", SWITCH, False)


def linked_position() -> int | None:
    """Where a copied link opens. It belongs to that run, so it goes when a setting changes."""
    at = state.url_value("at", Number(0, MOST_QUESTIONS), None)
    settings = st.session_state["settings"]
    linked_at, linked_settings = st.session_state.get("linked", (None, None))
    if at is not None and at == linked_at and settings != linked_settings:
        state.set_url_value("at", None)
        at = None
    st.session_state["linked"] = (at, settings)
    return at


def offer() -> None:
    with st.container(key="tour", width="content"):
        layout.link("learn", "New here? Take the tour", st.session_state["settings"])
    st.menu_button(
        "Presets",
        list(PRESETS),
        key="preset",
        type="tertiary",
        on_click=lambda: state.change(**asdict(PRESETS[st.session_state["preset"]])),
    )
    st.button(
        "Present",
        type="tertiary",
        icon=":material/slideshow:",
        on_click=state.set_url_value,
        args=("present", True),
    )


def draw_controls(settings: Settings) -> None:
    """All that the presenter's view keeps: the rule's main settings, and the way out."""
    uploads.put_away()
    st.html(Path(__file__).with_suffix(".css"))
    with st.container(horizontal=True, vertical_alignment="center", gap="large", wrap=False):
        controls.draw(*RULES[settings.rule].main_settings)
        st.button(
            "Leave",
            icon=":material/close:",
            help="A clicker’s forward and back buttons step; its blank-screen button plays. "
            "Escape leaves.",
            on_click=leave,
        )


def leave() -> None:
    state.set_url_value("present", None)
