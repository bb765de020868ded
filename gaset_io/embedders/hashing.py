"""The fallback: hashed words and word parts. It needs no download, and knows no synonyms.

Nothing is fitted, so a text has the same vector in every run, and stored vectors stay valid.
Any change to the recipe needs a new VERSION.
"""

from collections.abc import Sequence

import numpy as np

from gaset_core.geometry import unit
from gaset_io.embedders.base import Embedder, Encoded

VERSION = 1
WIDTH = 512
MAX_CHARACTERS = 2000


class Hashing(Embedder):
    kind = "hashing"
    label = "Word parts (no download)"
    summary = "Word parts needs nothing, but matches wording, not meaning."
    suggestion = "Use word parts instead: no download, less accurate"
    name = f"Hashed word parts v{VERSION}, first {MAX_CHARACTERS:,} characters"
    reads = f"the first {MAX_CHARACTERS:,} characters"
    batch_size = 256

    def effort(self, text: str) -> int:
        return min(len(text), MAX_CHARACTERS) + 1

    def encode(self, texts: Sequence[str]) -> Encoded:
        from sklearn.feature_extraction.text import HashingVectorizer

        read = [text[:MAX_CHARACTERS] for text in texts]
        content_words = HashingVectorizer(stop_words="english").build_analyzer()
        parts = HashingVectorizer(analyzer="char_wb", ngram_range=(3, 4), n_features=WIDTH)
        content = parts.transform(" ".join(content_words(text)) for text in read)
        # Small words count for less, but "turn on" must still differ from "turn off".
        vectors = (content + parts.transform(read)).toarray()
        cut = np.array([len(text) > MAX_CHARACTERS for text in texts])
        return unit(vectors).astype(np.float32), cut
