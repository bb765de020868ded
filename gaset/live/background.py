"""The loaded data set, as the grey points of the live map and as a place to look answers up."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gaset.live.library import Library
from gaset.web.maps import projection
from gaset.web.maps.labels import Label, map_labels
from gaset_core.geometry import Floats, unit
from gaset_io.embed import Progress
from gaset_io.embedders import Embedder
from gaset_io.errors import InputError
from gaset_io.oracles import Lookup
from gaset_io.source import Source

NEIGHBOURS = 5
SHARPNESS = 0.04  # in cosine distance; a neighbour this much further counts 1/e as much
STRANGER = 0.65  # a question further than this from all the data goes on the rim
MARGIN = 0.06
CLUMP = 0.1
NUDGE = 0.03  # so that paraphrases do not hide each other


@dataclass(frozen=True, eq=False)
class Background:
    """A data set's vectors and map, on which live questions are drawn."""

    source: Source
    vectors: Floats | None  # of its questions, by the library's embedder, if they can be had
    positions: Floats  # (n, 2), within the unit square
    labels: list[Label]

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


def lookup_of(source: Source, vectors: Floats, library: Library) -> Lookup:
    def embed(questions: Sequence[str]) -> Floats:
        if not all(map(library.embedder.can_read, questions)):
            raise InputError(
                "The embedder cannot read this question, so it cannot be looked up. Choose the "
                "multilingual embedder, or let a person or a language model answer."
            )
        return library.embed(questions)

    return Lookup(source.questions, source.answers, vectors, embed)


def background_of(source: Source, embedder: Embedder, progress: Progress) -> Background:
    flat = source.positions
    if flat is None:
        flat = projection.pca(source.stream.questions)
    positions = MARGIN + (1 - 2 * MARGIN) * projection.in_unit_square(flat)
    vectors = None
    with suppress(InputError):
        vectors = source.questions_by(embedder, progress)
    return Background(source, vectors, positions, map_labels(source, positions))
