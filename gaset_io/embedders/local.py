"""The default: MiniLM, on this machine."""

from collections.abc import Sequence

from gaset_io import minilm
from gaset_io.embedders.base import Embedder, EmbedderUnavailable, Encoded
from gaset_io.errors import InputError

CHARACTERS_A_TOKEN = 4


class MiniLM(Embedder):
    kind = "minilm"
    label = "MiniLM (local)"
    summary = "MiniLM runs where GASet does, after a 90 MB download."
    fallback = "hashing"
    suggestion = "Use the local model instead"
    name = minilm.NAME
    reads = f"the first {minilm.MAX_TOKENS} tokens"
    opening = "Loading the embedding model. The first time, this downloads 90 MB."

    def effort(self, text: str) -> int:
        return min(len(text), CHARACTERS_A_TOKEN * minilm.MAX_TOKENS) + 1

    def encode(self, texts: Sequence[str]) -> Encoded:
        try:
            return minilm.encode(texts)
        except InputError as error:
            raise EmbedderUnavailable(str(error)) from error
