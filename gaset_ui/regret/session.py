"""One visitor's study: a quick look at once, and the paper's set-up on request."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_io.errors import InputError
from gaset_ui import state, sweeps
from gaset_ui.regret import words
from gaset_ui.regret.study import (
    PAPER,
    QUICK,
    QUICK_GRID,
    Cell,
    Curve,
    Results,
    Size,
    Study,
    relevant,
)
from gaset_ui.settings import Settings

SECONDS_BETWEEN_PICTURES = 1.5


@dataclass(eq=False)
class Work:
    study: Study
    running: bool
    results: Results = field(default_factory=dict)

    @property
    def is_whole(self) -> bool:
        return len(self.results) == len(self.study.tasks())


@dataclass(frozen=True, eq=False)
class Visit:
    """The quick look stays on show until the full study has something to put in its place."""

    quick: Work
    full: Work

    @property
    def settings(self) -> Settings:
        return self.full.study.settings

    @property
    def running(self) -> Work | None:
        return next((work for work in (self.full, self.quick) if work.running), None)

    @property
    def progress(self) -> int:
        return len(self.quick.results) + len(self.full.results)

    def curves(self) -> list[Curve]:
        full = self.full.study.curves(self.full.results)
        is_ready = len(full) == len(self.full.study.dimensions)
        return full if is_ready else self.quick.study.curves(self.quick.results)

    def cells(self, dimension: int) -> list[Cell]:
        full, quick = (
            [cell for cell in work.study.cells(work.results) if cell.dimension == dimension]
            for work in (self.full, self.quick)
        )
        return full if len(full) >= len(quick) else quick


def current(settings: Settings) -> Visit:
    """A study outlasts a change of page. New settings start again from the quick look."""
    settings = relevant(settings)
    quick, full = Study(settings, QUICK, grid_size=QUICK_GRID), Study(settings)
    return state.remember("regret", settings, lambda: Visit(Work(quick, True), Work(full, False)))


def status(visit: Visit) -> DeltaGenerator:
    """What the curves rest on, and the button that starts or stops. Returns the progress slot."""

    def set_running(full: bool) -> None:
        visit.quick.running, visit.full.running = False, full

    with st.container(horizontal=True, vertical_alignment="center"):
        if visit.running:
            st.button("Stop", "study", icon=":material/stop:", on_click=set_running, args=(False,))
        elif not visit.full.is_whole:
            st.button(
                "Carry on" if visit.full.results else "Run the paper’s set-up",
                "study",
                icon=":material/play_arrow:",
                type="primary",
                on_click=set_running,
                args=(True,),
            )
        slot = st.container().empty()
    if curves := visit.curves():
        size = Size(curves[0].first.horizons[-1], min(len(curve.epochs) for curve in curves))
        lead = "A quick look: " if size.length < PAPER.length else "Stopped after "
        slot.text(("" if size == PAPER else lead) + words.standing(size))
    return slot


def carry_on(visit: Visit, slot: DeltaGenerator, redraw: Callable[[], None]) -> None:
    """Call it last: it returns to the top of the page when the study has run."""
    if not (work := visit.running):
        return
    tasks, drawn, due = work.study.tasks(), visit.progress, 0.0
    kind = "The paper’s set-up" if work is visit.full else "A quick look, smaller than the paper’s"

    def watch(results: Results) -> None:
        nonlocal drawn, due
        work.results = {**work.results, **results}
        # Drawing the bar is also what lets Streamlit stop this when the visitor clicks or leaves.
        slot.progress(len(results) / len(tasks), f"{kind}: {len(results)} of {len(tasks)} parts")
        if visit.progress > drawn and time.monotonic() >= due:
            redraw()
            drawn, due = visit.progress, time.monotonic() + SECONDS_BETWEEN_PICTURES

    try:
        work.results = sweeps.run(tasks, watch)
    except InputError as error:
        state.notify("error", str(error))
    work.running = False
    st.rerun()
