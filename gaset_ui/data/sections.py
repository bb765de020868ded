"""The Data page's frame: its style, its sidebar, the way on, and the facts about the reading."""

from collections.abc import Iterable
from pathlib import Path

import streamlit as st

from gaset_ui import controls, layout, notices, sources, widgets
from gaset_ui.settings import SAMPLES, Settings

NEXT_STEPS = {"playground": "Watch it in the Playground →", "tradeoff": "See what reuse saves →"}


def sidebar(settings: Settings) -> None:
    st.html(Path(__file__).with_name("data.css"))
    with st.sidebar:
        widgets.menu("Questions", "source", settings.source, controls.SOURCES)
        note = controls.SOURCE_NOTES.get(settings.source) or sources.credit_line(settings.source)
        if note:
            st.caption(note)
        if settings.source != "synthetic":
            sources.embedder_controls(settings)


def whose(settings: Settings) -> str:
    """Names the source that shows, which may be a stand-in."""
    name = sources.shown(settings)[0].source
    if name in SAMPLES:
        return "this sample"
    others = {"upload": "your data", "synthetic": "this synthetic stream"}
    return others.get(name, "this public data")


def next_steps(settings: Settings) -> None:
    with st.container(horizontal=True, key="next-steps", width="content", gap="xsmall"):
        for page, label in NEXT_STEPS.items():
            if page in layout.PAGES:
                layout.link(page, label, settings)


def facts(remarks: Iterable[str]) -> None:
    st.subheader("How it was read", anchor=False)
    st.markdown(notices.as_markdown("\n".join(f"- {fact}" for fact in dict.fromkeys(remarks))))
