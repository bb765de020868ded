"""The Data page's frame: its sidebar, the way on, and the facts about the reading."""

from collections.abc import Iterable

import streamlit as st

from gaset.settings import Settings
from gaset.settings.sources import SOURCES
from gaset_io.dataset import MEASURES
from gaset_io.errors import shortened
from gaset_io.source import Source
from gaset_ui.data import inputs
from gaset_ui.shared import controls, embedding, layout, notices, sources, widgets
from gaset_ui.shared.uploads import Draft, Upload
from gaset_ui.shared.widgets import told

LONGEST_NAME = 30
NEXT_STEPS = {"playground": "Watch it in the Playground →", "savings": "See what reuse saves →"}


def sidebar(settings: Settings, held: Draft | Upload | None) -> None:
    with st.sidebar:
        widgets.control("source")
        if note := SOURCES[settings.source].note:
            st.caption(note)
        if held:
            with st.container(gap=None):
                inputs.files_held(held.reading)
        if isinstance(held, Upload):
            with st.container(gap=None):
                inputs.starting_library(held)
            controls.vectors_of(held)
        if settings.source != "synthetic":
            embedding.embedder_controls(settings)


def whose(source: Source, settings: Settings) -> str:
    """Names the source that shows, which may be a stand-in."""
    name = sources.shown(settings)[0].source
    if SOURCES[name].kind == "sample":
        return "this sample"
    return "this synthetic stream" if name == "synthetic" else shortened(source.name, LONGEST_NAME)


def next_steps(settings: Settings, first: str) -> None:
    with st.container(horizontal=True, key="next-steps", width="content", gap="xsmall"):
        for page, label in NEXT_STEPS.items():
            with st.container(key="next-first" if page == first else None, width="content"):
                layout.link(page, label, settings)


def facts(remarks: Iterable[str]) -> None:
    """Apart from those that the menus and the table's caption already show."""
    shown = ("Columns: ", *MEASURES.values())
    if rest := [told(text) for text in dict.fromkeys(remarks) if not text.startswith(shown)]:
        st.subheader("How it was read", anchor=False)
        notices.listed(rest)
