"""Starts a page's sweep, draws its results as they arrive, and stops it."""

import time
from collections.abc import Callable
from typing import Protocol

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_io.embed import Progress
from gaset_io.errors import InputError
from gaset_ui.shared import state

SECONDS_BETWEEN_PICTURES = 1.5


class Sweep(Protocol):
    """One visitor's. It outlasts a change of page."""

    running: bool

    def __len__(self) -> int:
        """How many results it has."""

    def start(self) -> None: ...

    def stop(self) -> None: ...

    def run(self, progress: Progress) -> None:
        """Add results until it has all that are wanted, or until `progress` raises."""


def status(sweep: Sweep, start: str | None, stop: str, standing: str) -> DeltaGenerator:
    """The button that starts or stops, and what the results rest on. Returns the progress slot."""
    with st.container(horizontal=True, vertical_alignment="center", key="sweep-status"):
        if sweep.running:
            st.button(stop, icon=":material/stop:", on_click=sweep.stop)
        elif start:
            st.button(start, icon=":material/play_arrow:", type="primary", on_click=sweep.start)
        slot = st.container().empty()
    if standing:
        slot.text(standing)
    return slot


def carry_on(sweep: Sweep, slot: DeltaGenerator, redraw: Callable[[], None]) -> None:
    """Call it last: it returns to the top of the page when the sweep has run."""
    if not sweep.running:
        return
    drawn, due = len(sweep), 0.0

    def watch(share: float, doing: str) -> None:
        nonlocal drawn, due
        # Drawing the bar is also what lets Streamlit stop this when the visitor clicks or leaves.
        slot.progress(share, doing)
        if len(sweep) > drawn and time.monotonic() >= due:
            redraw()
            drawn, due = len(sweep), time.monotonic() + SECONDS_BETWEEN_PICTURES

    try:
        sweep.run(watch)
    except InputError as error:
        state.notify("error", str(error))
        sweep.stop()
    slot.empty()  # after a click, Streamlit ends this run here, and the new one decides what runs
    sweep.running = False
    st.rerun()
