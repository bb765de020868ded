"""A page's long work: its buttons, its progress, and its results as they arrive."""

import time
from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.runs.job import Job
from gaset_ui.shared import notices, state

SECONDS_BETWEEN_PICTURES = 1.5
SECONDS_FOR_THE_CACHE = 1.0  # for `Job.want`


def held() -> Job:
    """This page's job. Take it before reading or changing anything that the work uses."""
    job = state.remember(f"job of {st.session_state['page']}", None, Job)
    job.hold(pulse=lambda: st.session_state["page"])  # Streamlit ends an outdated thread there
    return job


def status(
    job: Job,
    start: str | None,
    standing: str,
    ask: Callable[[], None] = lambda: None,
    stop: str = "Stop",
) -> DeltaGenerator:
    """The button that starts or stops, and what the results rest on. Returns the progress slot.

    `start` labels the button, if there is more to run. `ask` notes that it was pressed.
    """

    def carry_on() -> None:
        ask()
        job.carry_on()

    if job.running:  # after Streamlit's own Stop nothing can be drawn, so layout.css reveals this
        with st.container(horizontal=True, vertical_alignment="center", key="halted"):
            st.button("Carry on", "after-halt", icon=":material/play_arrow:", type="primary")
            st.text("Stopped. What is finished is kept.")
    with st.container(horizontal=True, vertical_alignment="center", key="sweep-status"):
        if job.running:
            st.button(stop, icon=":material/stop:", on_click=job.stop)
        elif start:
            st.button(start, icon=":material/play_arrow:", type="primary", on_click=carry_on)
        slot = st.container().empty()
    if standing:
        slot.text(standing)
    return slot


def show_problem(job: Job) -> None:
    if job.problem:
        notices.show("error", str(job.problem))


def follow(
    job: Job, slot: DeltaGenerator, results: Callable[[], int], redraw: Callable[[], None]
) -> None:
    """Call it last. It calls `redraw` as `results` grows, and runs the page again at the end."""
    if not job.running:
        return
    drawn, due = results(), 0.0
    while job.running:
        # Drawing the bar is also what lets Streamlit end this thread after a click.
        slot.progress(job.share, job.doing)
        if results() > drawn and time.monotonic() >= due:
            redraw()
            drawn, due = results(), time.monotonic() + SECONDS_BETWEEN_PICTURES
        job.advance(notices.SECONDS_BETWEEN_UPDATES)
    st.rerun()
