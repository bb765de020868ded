"""What one visitor's session holds. None of it is shared with other visitors."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar, cast

import streamlit as st

from gaset_ui.settings import ALLOWED, Settings, from_query, to_query

T = TypeVar("T")


def current_settings() -> Settings:
    """Keep the settings and the URL in step. A control that was just moved wins over the URL.

    Streamlit's own `bind="query-params"` drops a bad value without a word, and cannot take a
    number that lies between a slider's stops.
    """
    session = st.session_state
    query = {name: value for name, value in st.query_params.items() if name in ALLOWED}
    if not session.pop("changed", False) and query != session.get("query"):
        session["settings"], notices = from_query(query)
        for notice in notices:
            notify("warning", notice)
    settings: Settings = session["settings"]
    session["query"] = to_query(settings)
    if session["query"] != query:
        st.query_params.from_dict(session["query"])
    return settings


def change(**values: Any) -> None:
    """For a control's callback."""
    session = st.session_state
    if values.get("source", session["settings"].source) != session["settings"].source:
        values = {"map": Settings.map, "starters": Settings.starters, **values}  # each has its own
    session["settings"] = replace(session["settings"], **values)
    session["changed"] = True


def notify(level: str, message: str) -> None:
    """Queue an "error" or a "warning" for the top of the page."""
    st.session_state.setdefault("notices", []).append((level, message))


def remember(slot: str, key: Hashable, compute: Callable[[], T]) -> T:
    """Compute again only when the key changes. One result a slot bounds a session's memory."""
    slots = st.session_state.setdefault("remembered", {})
    if slot not in slots or slots[slot][0] != key:
        slots[slot] = (key, compute())
    return cast(T, slots[slot][1])


def forget(slot: str) -> None:
    st.session_state.get("remembered", {}).pop(slot, None)
