"""The loaded data set, as the ground of the map and as something to look answers up in."""

from dataclasses import dataclass, replace

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_core.geometry import Floats, unit
from gaset_io.embed import embed
from gaset_io.embedders import Embedder, make_embedder
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui import notices, projection, sources, state
from gaset_ui.settings import Settings
from gaset_ui.topics import map_labels

NEIGHBOURS = 5
SHARPNESS = 0.04  # in cosine distance; a neighbour this much further counts 1/e as much
STRANGER = 0.65  # a question further than this from all the data goes on the rim
MARGIN = 0.06
CLUMP = 0.1
NUDGE = 0.03  # so that paraphrases do not hide each other


@dataclass(frozen=True, eq=False)
class Atlas:
    source: Source
    vectors: Floats | None  # of its questions, by the library's embedder, if they can be had
    positions: Floats  # (n, 2), within the unit square
    labels: list[tuple[str, float, float]]

    def place(self, questions: Floats) -> Floats:
        """A place depends on the question and the data set alone, so no point ever moves."""
        axes = np.random.default_rng(0).normal(size=(questions.shape[1], 2))
        heading = unit(questions @ axes)
        rim: Floats = 0.5 + heading / (2 * np.abs(heading).max(axis=1, keepdims=True).clip(1e-9))
        if self.vectors is None or self.vectors.shape[1] != questions.shape[1]:
            return rim
        distances = 1 - unit(questions) @ self.vectors.T
        count = min(NEIGHBOURS, distances.shape[1])
        rows = np.argpartition(distances, count - 1, axis=1)[:, :count]
        near = np.take_along_axis(distances, rows, axis=1)
        places = self.positions[rows]
        nearest = places[np.arange(len(rows)), near.argmin(axis=1)]
        together = np.linalg.norm(places - nearest[:, None], axis=-1) < CLUMP
        weights = np.exp(-near / SHARPNESS) * together  # between two clumps is another topic
        among = np.einsum("qn,qnx->qx", weights, places) / weights.sum(1)[:, None]
        is_stranger = near.min(axis=1, keepdims=True) > STRANGER
        placed: Floats = np.where(is_stranger, rim, among + NUDGE * heading)
        return placed


def current_atlas(settings: Settings, slot: DeltaGenerator) -> Atlas:
    if settings.source in ("synthetic", "ads"):  # neither has questions that one could type
        settings = Settings(embedder=settings.embedder)
    source = sources.current_source(replace(settings, epoch=0), slot)
    embedder = make_embedder(settings.embedder)  # with no leave to send: it finds what is cached
    if embedder.kind == "openai" and source.embedder != embedder.name:
        st.caption("That is for the map and the lookup only. What you ask is sent, as you agreed.")

    def draw_up() -> Atlas:
        flat = source.positions
        if flat is None:
            flat = projection.pca(source.stream.questions)
        spread = np.ptp(flat, axis=0).clip(1e-9)
        positions = MARGIN + (1 - 2 * MARGIN) * (flat - flat.min(axis=0)) / spread
        vectors = _vectors(source, embedder, slot)
        return Atlas(source, vectors, positions, map_labels(source, positions))

    return state.remember("atlas", (source, embedder.name), draw_up)


def _vectors(source: Source, embedder: Embedder, slot: DeltaGenerator) -> Floats | None:
    if source.embedder == embedder.name:
        return unit(source.stream.questions).astype(np.float32)
    try:
        return embed(source.questions, notices.progress_bar(slot), embedder)[0]
    except InputError:
        return None
    finally:
        slot.empty()
