"""The map that the Playground shows: PCA at once, and then t-SNE when that is ready."""

import hashlib
from dataclasses import replace

import streamlit as st

from gaset.settings import Settings
from gaset.web.maps import projection
from gaset.web.player.payload import Scene, scene_of
from gaset_core.geometry import Floats
from gaset_io.source import Source
from gaset_ui.shared import state

LONGEST_UNASKED = 5000  # questions; a layout cannot be stopped, so a longer one waits for a click


def wanted(settings: Settings) -> str:
    """A synthetic stream keeps PCA, which in two dimensions is the plane itself."""
    if settings.map == "auto" and settings.source != "synthetic":
        return "tsne" if settings.length <= LONGEST_UNASKED else settings.projection
    return settings.projection


def is_provisional(source: Source, settings: Settings) -> bool:
    if wanted(settings) == "pca" or source.positions is not None:
        return False
    return bool(st.session_state.get("laid_out") != _digest(source))


def current_scene(source: Source, settings: Settings) -> Scene:
    shown = replace(settings, map="pca" if is_provisional(source, settings) else wanted(settings))
    return state.remember(
        "scene", (source, shown.map), lambda: scene_of(source, shown, lambda _: _tsne(source))
    )


def improve(source: Source, settings: Settings) -> None:
    """Call it last. The page stays in use meanwhile, since a click starts another run."""
    if is_provisional(source, settings):
        st.toast("A clearer map is on its way.")
        _tsne(source)
        st.session_state["laid_out"] = _digest(source)
        st.rerun()


def _tsne(source: Source) -> Floats:
    return _cached_tsne(_digest(source), source)


def _in_file_order(source: Source) -> Floats:
    """So that a reshuffle of the same rows finds the same map."""
    return source.for_map[source.rows.argsort()]


def _digest(source: Source) -> tuple[str, int]:
    def digest() -> tuple[str, int]:
        return hashlib.sha256(_in_file_order(source).tobytes()).hexdigest(), len(source.rows)

    return state.remember("digest", source, digest)


@st.cache_data(max_entries=16, show_spinner=False)
def _cached_tsne(digest: tuple[str, int], _source: Source) -> Floats:
    """Keyed by a digest, since Streamlit hashes only a sample of a large array."""
    return projection.tsne(_in_file_order(_source))
