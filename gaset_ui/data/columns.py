"""Menus for the columns, and for the other choices in reading a file."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from gaset_io.readers.choices import NO_COLUMN
from gaset_ui.shared import uploads, widgets
from gaset_ui.shared.uploads import Reading

MAIN = {
    "question": ("Question", None),
    "answer": (
        "Answer",
        "With no answers and no labels, mismatch is the distance between questions.",
    ),
    "label": (
        "Or a label",
        "An intent, in place of the answer. Mismatch is 0 for the same, else 1.",
    ),
    "topic": ("Topic", "Names the regions of the map. It changes no decision."),
    "time": ("Time", "Dates or numbers. Questions then arrive in this order."),
    "cost": ("Cost", "What each new answer costs. It is scaled so that c is the average."),
}
MORE = {
    "detail": ("Rest of the question", "Added to each question, as Alpaca’s input is."),
    "vector": ("Question’s vector", "Used as it is, in place of the embedder."),
    "answer_vector": ("Answer’s vector", None),
}
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "mac-roman": "Western (old Mac)",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1251": "Cyrillic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_RIVALS = {"answer": "label", "label": "answer"}


def draw(reading: Reading) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="pickers"):
        for role in MAIN:
            _column(reading, role, *MAIN[role])
        if sheets := reading.roles.table.sheets[1:] and reading.roles.table.sheets:
            _choice(reading, "Sheet", "sheet", {name: name for name in sheets})


def draw_more(reading: Reading) -> None:
    with (
        st.expander("More: vectors, header, encoding and dates"),
        st.container(horizontal=True, vertical_alignment="bottom", key="more-pickers"),
    ):
        for role in MORE:
            _column(reading, role, *MORE[role])
        _choice(reading, "First row", "header", {True: "Names", False: "Data"})
        _choice(reading, "Encoding", "encoding", ENCODINGS)
        _choice(reading, "Dates", "day_first", {True: "Day first", False: "Month first"})


def _column(reading: Reading, role: str, label: str, explanation: str | None) -> None:
    roles = reading.roles
    chosen = roles.columns.get(role, NO_COLUMN)
    names = [
        n for n in roles.table.columns if (n in roles.vectors) == ("vector" in role) or n == chosen
    ]

    def pick(name: str) -> None:
        # A column that moves to this role leaves its old one, which is then worked out again.
        others = {
            other: column
            for other, column in reading.choices.columns.items()
            if not name
            or (other != _RIVALS.get(role) and (column != name or "topic" in (role, other)))
        }
        uploads.choose(columns=others | {role: name})

    _menu(label, role, chosen, {NO_COLUMN: "None", **{n: n for n in names}}, pick, explanation)


def _choice(reading: Reading, label: str, field: str, names: Mapping[Any, str]) -> None:
    def pick(value: Any) -> None:
        uploads.choose(**{field: None if value == "" else value})

    value = getattr(reading.choices, field)
    _menu(label, field, "" if value is None else value, {"": "Automatic", **names}, pick)


def _menu(
    label: str,
    name: str,
    value: Any,
    names: Mapping[Any, str],
    pick: Callable[[Any], None],
    explanation: str | None = None,
) -> None:
    """The reading is the truth, so a choice that was refused springs back."""
    bound = widgets.bound(f"reading-{name}", value, pick)
    st.selectbox(label, list(names), format_func=names.__getitem__, help=explanation, **bound)
