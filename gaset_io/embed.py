"""Embed texts: each distinct one once, and only if it is not in the cache."""

from collections.abc import Callable, Sequence

import numpy as np

from gaset_core.geometry import Floats
from gaset_io import embedding_cache
from gaset_io.embedders import DEFAULT, Embedder, EmbedderUnavailable
from gaset_io.embedding_cache import Embedding
from gaset_io.errors import quoted

Progress = Callable[[float, str], None]  # the share done, and what is being done


def no_progress(share: float, doing: str) -> None:
    """For callers with nobody watching."""


def embed(
    texts: Sequence[str], progress: Progress = no_progress, embedder: Embedder = DEFAULT
) -> tuple[Floats, int]:
    """A vector for each text, and how many distinct texts were cut short."""
    texts = [_encodable(text) for text in texts]
    distinct = dict.fromkeys(texts)
    known = embedding_cache.load(embedder.name, distinct)
    missing = sorted((text for text in distinct if text not in known), key=len)  # less padding
    widths = {len(embedding.vector) for embedding in known.values()}
    _check_widths(widths, embedder)
    if missing:
        embedder.approve(missing)
        progress(0, embedder.opening)
    effort, done = np.cumsum([embedder.effort(text) for text in missing]), 0
    for batch in embedder.batches(missing):
        vectors, cuts = embedder.encode(batch)
        widths.add(vectors.shape[1])
        _check_widths(widths, embedder)
        fresh = dict(zip(batch, map(Embedding, vectors, cuts.tolist()), strict=True))
        embedding_cache.store(embedder.name, fresh)  # at once, so that an interruption loses little
        known |= fresh
        done += len(batch)
        share = float(effort[done - 1] / effort[-1])
        progress(share, f"Embedding text {done:,} of {len(missing):,}")
    cut = sum(embedding.cut for embedding in known.values())
    return np.array([known[text].vector for text in texts]), cut


def cut_warnings(cut: int, embedder: Embedder) -> tuple[str, ...]:
    texts = "text was" if cut == 1 else "texts were"
    return (f"{cut:,} {texts} cut: the embedder reads only {embedder.reads}.",) if cut else ()


def _encodable(text: str) -> str:
    """Half of a surrogate pair, as in an emoji that was cut in two, has no UTF-8 form."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def _check_widths(widths: set[int], embedder: Embedder) -> None:
    if len(widths) > 1:
        raise EmbedderUnavailable(
            f"{quoted(embedder.name)} has given vectors of both {min(widths):,} and "
            f"{max(widths):,} dimensions, so the model behind that name has changed. Delete "
            f"{embedding_cache.FILE_NAME} from the cache folder, and try again."
        )
