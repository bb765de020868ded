"""Widgets that show one setting and change it. The settings are the truth."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from gaset_ui import state
from gaset_ui.settings import NUMBERS, Settings


def bound(name: str, value: object) -> dict[str, Any]:
    """A widget's arguments that make it show `value`, and write back to the setting `name`."""
    key = f"control-{name}"
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: state.change(**{name: st.session_state[key]})}


def slider(
    label: str, name: str, value: float, stops: Sequence[float], explanation: str | None = None
) -> None:
    options = sorted({*map(float, stops), value})  # a link may hold a value between the stops
    st.select_slider(
        label, options, format_func="{:.10g}".format, help=explanation, **bound(name, value)
    )


def number(label: str, name: str, value: float, step: float = 1) -> None:
    allowed = NUMBERS[name]
    st.number_input(
        label,
        allowed.low,
        allowed.high,
        getattr(Settings, name) if name != "starters" else value,  # what an emptied box becomes
        step=step,
        format="%g" if isinstance(step, float) else None,
        **bound(name, value),
    )


def menu(
    label: str, name: str, value: str, names: Mapping[str, str], explanation: str | None = None
) -> None:
    st.selectbox(
        label, list(names), format_func=names.__getitem__, help=explanation, **bound(name, value)
    )


def segments(label: str, name: str, value: str, names: Mapping[str, str]) -> None:
    st.segmented_control(
        label,
        list(names),
        format_func=names.__getitem__,
        required=True,
        width="stretch",
        **bound(name, value),
    )


def toggle(label: str, name: str, value: bool, explanation: str | None = None) -> None:
    st.toggle(label, help=explanation, **bound(name, value))
