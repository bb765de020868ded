"""The run that a page shows. Each stage is redone only when its own settings change."""

import hashlib
import time
from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_core.geometry import Floats
from gaset_io.embed import Progress
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui import notices, projection, state, uploads
from gaset_ui.player.payload import describe_scene
from gaset_ui.race import SOURCE_FIELDS, Race, load_source, run_race
from gaset_ui.settings import Settings

SECONDS_BETWEEN_UPDATES = 0.1


def current_race(settings: Settings, slot: DeltaGenerator) -> Race:
    """`slot` is where progress shows. After a failure there is a message, and still a race."""
    source = _current_source(settings, _progress_bar(slot, after=0))

    def race(settings: Settings) -> Race:
        key = (replace(settings, map=Settings.map), source)
        bar = _progress_bar(slot, after=1.5)  # a quick run should not make the page jump
        return state.remember("race", key, lambda: run_race(settings, source, bar))

    try:
        finished = race(settings)
    except InputError as error:
        notices.warn(str(error), "This run does.")
        finished = race(replace(settings, estimator=Settings.estimator))
    slot.empty()
    return finished


def current_scene(source: Source, settings: Settings) -> dict[str, Any]:
    method = settings.projection
    return state.remember(
        "scene", (source, method), lambda: describe_scene(source, _positions(source, method))
    )


def _current_source(settings: Settings, progress: Progress) -> Source:
    upload = uploads.current() if settings.source == "upload" else None
    dataset = upload.dataset if upload else None
    if settings.source == "upload" and dataset is None:
        st.info(
            "Upload a file of questions and answers in the sidebar; a link never carries one. "
            "Until then, this is the sample: model-written, and not medical advice.",
            icon=":material/upload_file:",
        )

    def attempt() -> Source | InputError:
        try:
            return load_source(settings, dataset, progress)
        except InputError as error:
            return error  # remembered too, or every click would wait for the same failure

    key = (dataset and dataset.digest, *(getattr(settings, name) for name in SOURCE_FIELDS))
    outcome = state.remember("source", key, attempt)
    if isinstance(outcome, InputError):
        notices.fail(f"{outcome} Until then, these are the questions from before.")
        st.button("Try again", on_click=state.forget, args=("source",))
        outcome = st.session_state.get("last_source") or load_source(Settings())
    st.session_state["last_source"] = outcome
    return outcome


def _positions(source: Source, method: str) -> Floats:
    questions = source.stream.questions
    if method == "pca":
        return projection.pca(questions)
    if source.positions is not None:
        return source.positions
    order = source.rows.argsort()  # so that a reshuffle of the same rows finds the same map
    digest = hashlib.sha256(questions[order].tobytes()).hexdigest()
    return _cached_tsne(digest, questions.shape, questions[order])[order.argsort()]


@st.cache_data(max_entries=16, show_spinner="Laying out the t-SNE map", show_time=True)
def _cached_tsne(digest: str, shape: tuple[int, ...], _questions: Floats) -> Floats:
    """Keyed by a digest, since Streamlit hashes only a sample of a large array."""
    return projection.tsne(_questions)


def _progress_bar(slot: DeltaGenerator, after: float) -> Progress:
    """Drawing the bar is also what lets Streamlit stop a run whose settings have changed."""
    due = time.monotonic() + after

    def show(share: float, doing: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            slot.progress(share, doing)
            due = time.monotonic() + SECONDS_BETWEEN_UPDATES

    return show
