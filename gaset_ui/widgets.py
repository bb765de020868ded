"""Widgets that show one setting and change it. The settings are the truth."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from gaset_ui import state
from gaset_ui.settings import NUMBERS, Settings
from gaset_ui.story import retold, story_of


def bound(name: str, value: object) -> dict[str, Any]:
    """A widget's arguments that make it show `value`, and write back to the setting `name`."""
    key = f"control-{name}"
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: state.change(**{name: st.session_state[key]})}


def slider(
    label: str, name: str, value: float, stops: Sequence[float], explanation: str = ""
) -> None:
    options = sorted({*map(float, stops), value})  # a link may hold a value between the stops
    st.select_slider(
        options=options,
        format_func="{:.10g}".format,
        **_words(label, explanation),
        **bound(name, value),
    )


def number(label: str, name: str, value: float, step: float = 1) -> None:
    allowed = NUMBERS[name]
    st.number_input(
        told(label),
        allowed.low,
        max(allowed.high, value),  # an uploaded starting library may be larger
        getattr(Settings, name) if name != "starters" else value,  # what an emptied box becomes
        step=step,
        format="%g" if isinstance(step, float) else None,
        **bound(name, value),
    )


def menu(
    label: str, name: str, value: str, names: Mapping[str, str], explanation: str = ""
) -> None:
    labels = {option: told(text) for option, text in names.items()}
    st.selectbox(
        options=list(labels),
        format_func=labels.__getitem__,
        **_words(label, explanation),
        **bound(name, value),
    )


def segments(
    label: str, name: str, value: str, names: Mapping[str, str], explanation: str = ""
) -> None:
    st.segmented_control(
        options=list(names),
        format_func=names.__getitem__,
        required=True,
        width="stretch",
        **_words(label, explanation),
        **bound(name, value),
    )


def toggle(label: str, name: str, value: bool, explanation: str = "") -> None:
    st.toggle(**_words(label, explanation), **bound(name, value))


def _words(label: str, explanation: str) -> dict[str, Any]:
    return {"label": told(label), "help": told(explanation or "") or None}


def told(text: str) -> str:
    """Our own words, in the story of the source that this visitor chose."""
    return retold(text, story_of(st.session_state["settings"].source))
