"""Embed texts: each distinct one once, and only if it is not in the cache."""

import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gaset_core.geometry import Floats, Keys
from gaset_io import embedding_cache
from gaset_io.embedders import DEFAULT, Embedder, EmbedderUnavailable
from gaset_io.embedding_cache import Memory
from gaset_io.errors import quoted
from gaset_io.progress import Progress, no_progress

__all__ = ["Progress", "Rows", "cut_warnings", "embed", "embed_distinct", "no_progress"]

SECONDS_BETWEEN_WRITES = 2  # a write waits for the disk, about as long as a local batch takes
FOUND_BETWEEN_REPORTS = 10_000
BYTES_A_NUMBER = 6  # four, and the room that SQLite leaves between rows
WIDEST = 4096  # the width to make room for, until it is known


class Rows(NamedTuple):
    """Some rows of a table of vectors. They are not copied until their order is known."""

    table: Floats
    places: Keys

    def take(self, order: Keys | slice = slice(None)) -> Floats:
        places = self.places[order]
        is_whole = np.array_equal(places, np.arange(len(self.table)))
        return self.table if is_whole else self.table[places]


def embed(
    texts: Sequence[str],
    progress: Progress = no_progress,
    embedder: Embedder = DEFAULT,
    memory: Memory | None = None,
) -> tuple[Floats, int]:
    """A vector for each text, and how many distinct texts were cut short.

    A `memory` takes the place of the cache on disk.
    """
    rows, cut = embed_distinct(texts, progress, embedder, memory)
    return rows.take(), cut


def embed_distinct(
    texts: Sequence[str], progress: Progress, embedder: Embedder, memory: Memory | None = None
) -> tuple[Rows, int]:
    """As `embed`, but a text that is repeated takes up one row."""
    place_of: dict[str, int] = {}
    places = [place_of.setdefault(_encodable(text), len(place_of)) for text in texts]
    table = _Table(list(place_of), embedder, memory)
    for count, found in enumerate(table.cache.load(embedder.name, table.texts), start=1):
        table.fill(*found)
        if count % FOUND_BETWEEN_REPORTS == 0:
            progress(count / len(place_of), "Reading the embeddings made before")
    if not table.is_filled.all():
        _embed_the_rest(table, embedder, progress)
    return Rows(table.vectors, np.array(places, dtype=np.intp)), int(table.cut.sum())


def cut_warnings(cut: int, embedder: Embedder) -> tuple[str, ...]:
    texts = "text was" if cut == 1 else "texts were"
    return (f"{cut:,} {texts} cut: the embedder reads only {embedder.reads}.",) if cut else ()


class _Table:
    """A row for each text. The first vector to arrive sets its width."""

    def __init__(self, texts: list[str], embedder: Embedder, memory: Memory | None) -> None:
        self.texts, self._name = texts, embedder.name
        self.cache: Any = memory or embedding_cache
        self.vectors: Floats = np.empty((len(texts), 0), np.float32)
        self.cut = np.zeros(len(texts), bool)
        self.is_filled = np.zeros(len(texts), bool)

    @property
    def width(self) -> int:
        return int(self.vectors.shape[1])

    def fill(self, places: int | list[int], vectors: Floats, cut: object) -> None:
        if not self.width:
            self.vectors = np.empty((len(self.texts), vectors.shape[-1]), np.float32)
        if vectors.shape[-1] != self.width:
            narrow, wide = sorted([self.width, vectors.shape[-1]])
            raise EmbedderUnavailable(
                f"{quoted(self._name)} has given vectors of both {narrow:,} and {wide:,} "
                "dimensions, so the model behind that name has changed. Delete "
                f"{embedding_cache.FILE_NAME} from the cache folder, and try again."
            )
        self.vectors[places], self.cut[places], self.is_filled[places] = vectors, cut, True

    def store(self, places: list[int]) -> str | None:
        rows = ((self.texts[place], self.vectors[place], bool(self.cut[place])) for place in places)
        return self.cache.store(self._name, rows) if places else None


def _embed_the_rest(table: _Table, embedder: Embedder, progress: Progress) -> None:
    missing = np.flatnonzero(~table.is_filled).tolist()
    missing.sort(key=lambda place: len(table.texts[place]))  # less padding
    texts = [table.texts[place] for place in missing]
    embedder.approve(texts)
    embedder.prepare(progress)
    progress(0, embedder.opening)
    effort = np.cumsum([embedder.effort(text) for text in texts])
    batches, done, stored, due = embedder.encode_in_batches(texts), 0, 0, 0.0
    try:
        while done < len(texts):
            if embedder.is_remote:
                size = min(embedder.batch_size, len(texts) - done) * (table.width or WIDEST)
                _require_cached(table.cache.reserve(size * BYTES_A_NUMBER), done)
            vectors, cut = next(batches)
            table.fill(missing[done : done + len(vectors)], vectors, cut)
            done += len(vectors)
            if embedder.is_remote or time.monotonic() >= due:
                fault = table.store(missing[stored:done])
                stored, due = done, time.monotonic() + SECONDS_BETWEEN_WRITES
                if embedder.is_remote:
                    _require_cached(fault, done)
            share = float(effort[done - 1] / effort[-1])
            progress(share, f"Embedding text {done:,} of {len(texts):,}")
    finally:  # whoever stops the work keeps what is done
        table.store(missing[stored:done])


def _require_cached(fault: str | None, done: int) -> None:
    if fault:
        sent = f"No more was sent after {done:,} texts." if done else "Nothing was sent."
        raise EmbedderUnavailable(
            f"The embedding cache cannot be written ({fault}), so what you paid for would be "
            f"lost. {sent} Make room on its disk, delete {embedding_cache.FILE_NAME} if it is "
            "damaged, or set GASET_CACHE_DIR to another folder."
        )


def _encodable(text: str) -> str:
    """Half of a surrogate pair, as in an emoji that was cut in two, has no UTF-8 form."""
    return text if text.isascii() else text.encode(errors="replace").decode()
