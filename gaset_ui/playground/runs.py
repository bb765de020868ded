"""The run that a page shows. Each stage is redone only when its own settings change."""

import hashlib
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.maps import projection
from gaset.player.payload import Scene, scene_of
from gaset.race import Race, run_race
from gaset.settings import Settings
from gaset_core.geometry import Floats
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui.shared import notices, sources, state


def current_race(settings: Settings, slot: DeltaGenerator) -> Race:
    """`slot` is where progress shows. After a failure there is a message, and still a race."""
    source = sources.current_source(settings, slot)

    def race(settings: Settings) -> Race:
        key = (replace(settings, map=Settings.map), source)
        bar = notices.progress_bar(slot, after=1.5)  # a quick run should not make the page jump
        return state.remember("race", key, lambda: run_race(settings, source, bar))

    try:
        finished = race(settings)
    except InputError as error:
        notices.warn(str(error), "This run does.")
        finished = race(replace(settings, estimator=Settings.estimator))
    slot.empty()
    return finished


def current_scene(source: Source, settings: Settings) -> Scene:
    key = (source, settings.projection)
    return state.remember("scene", key, lambda: scene_of(source, settings, _tsne))


def _tsne(questions: Floats) -> Floats:
    digest = hashlib.sha256(questions.tobytes()).hexdigest()
    return _cached_tsne(digest, questions.shape, questions)


@st.cache_data(max_entries=16, show_spinner="Laying out the t-SNE map", show_time=True)
def _cached_tsne(digest: str, shape: tuple[int, ...], _questions: Floats) -> Floats:
    """Keyed by a digest, since Streamlit hashes only a sample of a large array."""
    return projection.tsne(_questions)
