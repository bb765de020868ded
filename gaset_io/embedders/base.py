"""What every embedder offers. `gaset_io.embed` adds the cache and the progress."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from gaset_core.geometry import Floats
from gaset_io.errors import InputError
from gaset_io.progress import Progress

Encoded = tuple[Floats, NDArray[np.bool_]]  # unit vectors, (n, d), and which texts were cut


class EmbedderUnavailable(InputError):
    """The embedder failed, and another one might not."""


class Embedder(ABC):
    kind: ClassVar[str]  # its value in a link or a command
    label: ClassVar[str]  # its name in a list of embedders
    summary: ClassVar[str]  # what someone should know before choosing it
    is_remote: ClassVar[bool] = False  # it sends text, so it is made with a key and a `Consent`
    fallback: ClassVar[str] = "auto"  # the kind to suggest when this one fails
    suggestion: ClassVar[str]  # how this one is suggested, if it is another's fallback
    name: str  # two vectors can be compared only if this is equal; it is stored in files
    reads: str  # how much of a long text, such as "the first 256 tokens"
    server = ""  # where a remote one sends text, as it reads in a sentence
    opening = "Embedding"  # shown until the first batch is done
    batch_size = 16

    def can_read(self, text: str) -> bool:
        """Whether this text's vector says what it means. It is quick, and false when in doubt."""
        return True

    def is_foreign(self, text: str) -> bool:
        """Whether the text is beyond doubt in a language that this embedder does not know."""
        return False

    def prepare(self, progress: Progress) -> None:  # noqa: B027 - most have nothing to fetch
        """Download what `encode` needs. Without this call, it does so with no progress shown."""

    def approve(self, texts: Sequence[str]) -> None:  # noqa: B027 - a local one needs no leave
        """Called once with all the texts that are not cached. Raises if they may not be sent."""

    def encode_in_batches(self, texts: Sequence[str]) -> Iterator[Encoded]:
        """In the order of the texts. A batch is not begun until it is asked for."""
        for start in range(0, len(texts), self.batch_size):
            yield self.encode(texts[start : start + self.batch_size])

    def effort(self, text: str) -> int:
        """In any unit, so that progress is even."""
        return len(text) + 1

    @abstractmethod
    def encode(self, texts: Sequence[str]) -> Encoded:
        """Embed one batch."""
