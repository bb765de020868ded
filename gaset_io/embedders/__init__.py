"""Ways to turn text into vectors, behind one interface. Each class is its own record."""

from gaset_core import checks
from gaset_io.embedders.automatic import Automatic
from gaset_io.embedders.base import Embedder, EmbedderUnavailable
from gaset_io.embedders.consent import Consent, ConsentNeeded, Sending, refuse
from gaset_io.embedders.hashing import Hashing
from gaset_io.embedders.minilm import MiniLM
from gaset_io.embedders.multilingual import Multilingual
from gaset_io.embedders.remote import KeyNeeded, OpenAIEmbedder

__all__ = [
    "DEFAULT",
    "EMBEDDERS",
    "LOCAL_NAMES",
    "UNNAMED",
    "Automatic",
    "ConsentNeeded",
    "Embedder",
    "EmbedderUnavailable",
    "KeyNeeded",
    "Sending",
    "make_embedder",
]

DEFAULT = MiniLM()
UNNAMED = "auto"  # the kind in use when the user has named none
EMBEDDERS: dict[str, type[Embedder]] = {
    **{each.kind: each for each in (MiniLM, Multilingual, OpenAIEmbedder, Hashing)},
    UNNAMED: Automatic,
}
LOCAL_NAMES = frozenset(each.name for each in (MiniLM, Multilingual, Hashing))


def make_embedder(kind: str, key: str | None = None, consent: Consent = refuse) -> Embedder:
    """Cheap: nothing is loaded or sent until a text is missing from the cache."""
    chosen = EMBEDDERS[checks.one_of("embedder", kind, EMBEDDERS)]
    return chosen(*(key, consent) if chosen.is_remote else ())
