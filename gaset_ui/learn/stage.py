"""The lessons' stage, as a Streamlit component."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path

import streamlit as st

from gaset.settings.parameters import Number
from gaset.web.lessons import LESSONS, stage
from gaset.web.lessons.lesson import Control, Frame
from gaset_ui.learn import navigation
from gaset_ui.shared import state

HERE = Path(__file__).resolve().parent
KEY = "stage"

_worker = ThreadPoolExecutor(1, "lessons")


@cache
def _frames(control: Control) -> Future[list[Frame]]:
    """Worked out once for all visitors, and not cut short when one of them moves on."""
    return _worker.submit(control.frames)


def prepare(number: int) -> None:
    """Start on a lesson while the one before it is being read."""
    if number in LESSONS:
        _frames(LESSONS[number].control)


def current_frames(number: int) -> tuple[list[Frame], int]:
    """A lesson's frames, and which one is on show."""
    control = LESSONS[number].control
    if control.kind == "game":  # it need not queue behind another visitor's lesson
        return control.frames(), 0
    with st.spinner("Running the lesson"):
        frames = _frames(control).result()
    return frames, state.url_value("stop", Number(1, len(frames)), control.start + 1) - 1


def show(number: int, frames: list[Frame], stop: int) -> None:
    def on_move() -> None:
        is_here = navigation.current_lesson() == number
        if is_here and st.session_state[KEY]["move"] in ([number, i] for i in range(len(frames))):
            state.set_url_value("stop", st.session_state[KEY]["move"][1] + 1)

    def on_lesson() -> None:
        wanted = st.session_state[KEY]["lesson"]
        if wanted in list(LESSONS) and wanted != navigation.current_lesson():
            navigation.open_lesson(wanted)

    mount = st.components.v2.component("gaset_lesson", **stage.component(HERE / "mount.js"))
    data = stage.describe(number, frames, stop) | {"last": len(LESSONS)}
    mount(key=KEY, data=data, on_move_change=on_move, on_lesson_change=on_lesson)
