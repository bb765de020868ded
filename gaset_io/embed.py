"""Embed texts: each distinct one once, and only if it is not in the cache."""

from collections.abc import Callable, Sequence

import numpy as np

from gaset_core.geometry import Floats
from gaset_io import embedding_cache, minilm
from gaset_io.embedding_cache import Embedding

BATCH = 16

Progress = Callable[[float, str], None]  # the share done, and what is being done


def no_progress(share: float, doing: str) -> None:
    """For callers with nobody watching."""


def embed(texts: Sequence[str], progress: Progress = no_progress) -> tuple[Floats, int]:
    """A vector for each text, and how many distinct texts were cut short."""
    distinct = dict.fromkeys(texts)
    known = embedding_cache.load(minilm.NAME, distinct)
    missing = sorted((text for text in distinct if text not in known), key=len)  # less padding
    if missing:
        progress(0, "Loading the embedding model. The first time, this downloads 90 MB.")
    # Time goes with length up to the token limit, at about four characters a token.
    work = np.cumsum([min(len(text), 4 * minilm.MAX_TOKENS) + 1 for text in missing])
    for start in range(0, len(missing), BATCH):
        batch = missing[start : start + BATCH]
        vectors, cuts = minilm.encode(batch)
        fresh = dict(zip(batch, map(Embedding, vectors, cuts.tolist()), strict=True))
        embedding_cache.store(minilm.NAME, fresh)  # at once, so that an interruption loses little
        known |= fresh
        done = start + len(batch)
        progress(float(work[done - 1] / work[-1]), f"Embedding text {done:,} of {len(missing):,}")
    cut = sum(embedding.cut for embedding in known.values())
    return np.array([known[text].vector for text in texts]), cut
