"""An FAQ has nothing that recurs, so the app races on simulated visitors, and says so."""

import streamlit as st

from gaset.settings import Settings
from gaset.style.formatting import counted
from gaset_io.source import Source
from gaset_ui.shared import state, widgets

VISITORS = 1500


def open_with_visitors(source: Source) -> None:
    """For an upload. It happens once, so the file's own rows stay chosen."""
    if source.faq and not st.session_state["settings"].visitors and state.carry(visitors=VISITORS):
        st.rerun()


def offer(source: Source, settings: Settings) -> None:
    """One line, with the choice of wording, and the way to the other kind of race."""
    if not (source.faq or source.simulated):
        return
    whose = "Your file" if settings.source == "upload" else "This data"
    if not source.simulated:
        text, label = f"{whose} is an FAQ. These are its own rows.", "Simulate visitors"
    else:
        label = f"Race the {'file' if settings.source == 'upload' else 'data'}’s own rows"
        entries = counted(source.entries, "answer")
        text = f"We simulate people who ask about {entries}."
        if source.faq:
            text = f"{whose} is an FAQ of {entries}, so we simulate people who ask about them."
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="faq"):
        st.markdown(widgets.told(text) + " Their wording:" * source.simulated, width="content")
        if source.simulated:
            widgets.control("wording", buttons=True, label_visibility="collapsed", width="content")
        st.button(
            label,
            type="tertiary" if source.simulated else "primary",
            on_click=state.change,
            kwargs={"visitors": 0 if source.simulated else VISITORS},
        )
