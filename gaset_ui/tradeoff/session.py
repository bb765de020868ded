"""One visitor's sweep: what has run, what is wanted, and the loop that fills it in."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_core.experiments.tradeoff import BASELINES, RULES, Tradeoff
from gaset_io.dataset import Dataset
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui import notices, sources, state, sweeps
from gaset_ui.race import estimator_for
from gaset_ui.settings import Settings
from gaset_ui.tradeoff import sweep, words
from gaset_ui.verdict import counted

# The epochs that start unasked, by the most questions that a stream may have for them.
FIRST_LOOK = {400: 3, 2500: 1}
SECONDS_BETWEEN_PICTURES = 1.5


@dataclass(eq=False)
class Work:
    wanted: int  # epochs; 0 once the sweep has ended or stopped
    tradeoff: Tradeoff = field(default_factory=Tradeoff)
    stopped: bool = False

    def start(self) -> None:
        self.wanted, self.stopped = sweep.EPOCHS, False

    def stop(self) -> None:
        """An unfinished epoch is dropped, so that all figures agree. The cache still has it."""
        self.wanted, self.stopped = 0, True
        if whole := self.tradeoff.whole_epochs(*RULES, *BASELINES):
            self.tradeoff = whole


@dataclass(frozen=True, eq=False)
class Visit:
    settings: Settings
    upload: Dataset | None
    source: Source
    work: Work

    @property
    def tradeoff(self) -> Tradeoff:
        return self.work.tradeoff

    @property
    def rules(self) -> list[str]:
        return sweep.both_rules(self.settings)


def first_look(questions: int) -> int:
    return next((epochs for most, epochs in FIRST_LOOK.items() if questions <= most), 0)


def current(settings: Settings, slot: DeltaGenerator) -> Visit:
    """`slot` is where the source's progress shows. The sweep outlasts a change of page."""
    source = sources.current_source(settings, slot)
    settings, upload = sources.shown(settings)
    try:
        estimator_for(replace(settings, rule="paper"), source.stream)
    except InputError as error:
        notices.warn(str(error), "This sweep does.")
        settings = replace(settings, estimator=Settings.estimator)
    key = (sweep.essentials(settings), upload and upload.digest)
    work = state.remember("tradeoff", key, lambda: Work(first_look(len(source.stream))))
    return Visit(settings, upload, source, work)


def status(visit: Visit) -> DeltaGenerator:
    """What the curves rest on, and the button that starts or stops. Returns the progress slot."""
    work, epochs = visit.work, len(visit.tradeoff.epochs(*RULES))
    extent = words.extent(epochs, visit.source.stream)

    with st.container(horizontal=True, vertical_alignment="center", height=42, border=False):
        if work.wanted:
            st.button("Stop the sweep", icon=":material/stop:", on_click=work.stop)
        elif epochs < sweep.EPOCHS:
            label = f"Run the paper’s {sweep.EPOCHS} epochs"
            st.button(label, icon=":material/play_arrow:", type="primary", on_click=work.start)
        slot = st.container().empty()
    if work.stopped:
        slot.text(f"Stopped after {extent}." if epochs else "Stopped before a whole epoch.")
    elif epochs >= sweep.EPOCHS:
        slot.text(f"The full sweep: {extent}.")
    elif epochs:
        slot.text(f"A first look: {extent}.")
    return slot


def carry_on(visit: Visit, slot: DeltaGenerator, redraw: Callable[[], None]) -> None:
    """Call it last: it returns to the top of the page when the wanted epochs have run."""
    work, tradeoff = visit.work, visit.tradeoff
    if not (epochs := work.wanted):
        return
    kind = "The full sweep" if epochs == sweep.EPOCHS else "A first look"
    drawn, due = len(tradeoff), 0.0

    def watch(share: float) -> None:
        nonlocal drawn, due
        # Drawing the bar is also what lets Streamlit stop this when the visitor clicks or leaves.
        epoch = min(len(tradeoff.epochs(*RULES)) + 1, epochs)
        slot.progress(share, f"{kind}: running {epoch} of {counted(epochs, 'epoch')}")
        if len(tradeoff) > drawn and time.monotonic() >= due:
            redraw()
            drawn, due = len(tradeoff), time.monotonic() + SECONDS_BETWEEN_PICTURES

    # Even how fast a result came would tell a stranger that someone had uploaded the same file.
    private = visit.settings.source == "upload"
    cache = state.remember("upload sweeps", None, sweeps.Cache) if private else sweeps.SHARED
    try:
        sweep.fill(tradeoff, visit.settings, visit.upload, visit.rules, epochs, watch, cache)
    except InputError as error:
        state.notify("error", str(error))
        work.stop()
    work.wanted = 0
    st.rerun()
