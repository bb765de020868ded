"""The Data page's frame: its style, its sidebar, the way on, and the facts about the reading."""

import re
from collections.abc import Iterable
from pathlib import Path

import streamlit as st

from gaset_io.errors import shortened
from gaset_io.source import Source
from gaset_ui import controls, layout, notices, sources, widgets
from gaset_ui.data import intake
from gaset_ui.settings import SAMPLES, Settings
from gaset_ui.uploads import Draft, Upload

LONGEST_NAME = 30
NEXT_STEPS = {"playground": "Watch it in the Playground →", "tradeoff": "See what reuse saves →"}


def sidebar(settings: Settings, held: Draft | Upload | None) -> None:
    st.html(Path(__file__).with_name("data.css"))
    with st.sidebar:
        widgets.menu("Questions", "source", settings.source, controls.SOURCES)
        note = controls.SOURCE_NOTES.get(settings.source) or sources.credit_line(settings.source)
        if note:
            st.caption(note)
        if held:
            with st.container(gap=None):
                intake.files_held(held.reading)
        if isinstance(held, Upload):
            with st.container(gap=None):
                intake.starting_library(held)
        if settings.source != "synthetic":
            sources.embedder_controls(settings)


def whose(source: Source, settings: Settings) -> str:
    """Names the source that shows, which may be a stand-in."""
    name = sources.shown(settings)[0].source
    if name in SAMPLES:
        return "this sample"
    return "this synthetic stream" if name == "synthetic" else shortened(source.name, LONGEST_NAME)


def for_this_page(message: str) -> str:
    """The reader's messages serve the command line too."""
    return re.sub(
        r"on the Data page or with --[\w-]+( no| month-first)?", "in the menus here", message
    )


def next_steps(settings: Settings) -> None:
    with st.container(horizontal=True, key="next-steps", width="content", gap="xsmall"):
        for page, label in NEXT_STEPS.items():
            if page in layout.PAGES:
                layout.link(page, label, settings)


def facts(remarks: Iterable[str]) -> None:
    st.subheader("How it was read", anchor=False)
    st.markdown(
        notices.as_markdown(
            "\n".join(f"- {for_this_page(fact)}" for fact in dict.fromkeys(remarks))
        )
    )
