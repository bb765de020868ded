"""The tolerance's control, with real pairs from the data on either side of it."""

from html import escape

import streamlit as st

from gaset.scoring import tolerance
from gaset.settings import Settings
from gaset.style import colours
from gaset_io.errors import shortened
from gaset_io.source import Source
from gaset_ui.shared import state
from gaset_ui.shared.widgets import control, told

LONGEST_TEXT = 320
QUOTE_STYLE = (
    "margin: 0.3rem 0 0; padding-left: 0.5rem; border-left: 3px solid {}; "
    "font-size: 0.85rem; line-height: 1.35; overflow-wrap: anywhere"
)


def draw(source: Source, settings: Settings) -> None:
    """A closed expander that fits a sidebar."""
    with st.expander("What counts as wrong"):
        st.caption(told(tolerance.meaning(source, settings.tolerance)))
        if source.stream.mismatch != "exact":
            control("tolerance")
        if tolerance.compares_texts(source):
            if source.basis == "answers":
                control("compare_by", "words" if source.tfidf else "meaning")
            _examples(source, settings.tolerance)


def _examples(source: Source, limit: float) -> None:
    inside, outside = state.remember(
        "border", (source, limit), lambda: tolerance.border(source, limit)
    )
    if inside:
        _pair("Just inside: right", inside, colours.RIGHT)
    else:
        st.caption(told(f"No two different {source.basis} were found that are this close."))
    if outside:
        _pair("Just outside: wrong", outside, colours.WRONG)
    else:
        st.caption(told(f"No two {source.basis} were found that are further apart than this."))


def _pair(heading: str, pair: tolerance.Pair, colour: colours.Colour) -> None:
    quotes = "".join(
        f'<p dir="auto" style="{QUOTE_STYLE.format(colour.either)}">'
        f"{escape(shortened(text, LONGEST_TEXT))}</p>"
        for text in (pair.first, pair.second)
    )
    st.html(f"<div><b>{heading}</b> ({pair.mismatch:.3f}){quotes}</div>")
