"""Three ways to turn text into vectors, behind one interface."""

from gaset_io.embedders.base import Embedder, EmbedderUnavailable
from gaset_io.embedders.consent import Consent, ConsentNeeded, Sending, refuse
from gaset_io.embedders.hashing import Hashing
from gaset_io.embedders.local import MiniLM
from gaset_io.embedders.remote import KeyNeeded, OpenAIEmbedder

__all__ = [
    "DEFAULT",
    "Consent",
    "ConsentNeeded",
    "Embedder",
    "EmbedderUnavailable",
    "KeyNeeded",
    "Sending",
    "make_embedder",
]

DEFAULT = MiniLM()


def make_embedder(kind: str, key: str | None = None, consent: Consent = refuse) -> Embedder:
    """Cheap: nothing is loaded or sent until a text is missing from the cache."""
    if kind == OpenAIEmbedder.kind:
        return OpenAIEmbedder(key, consent)
    return {MiniLM.kind: DEFAULT, Hashing.kind: Hashing()}[kind]
