"""Nothing is sent to a server until its owner has been told how much, and has agreed."""

from collections.abc import Callable
from dataclasses import dataclass

from gaset_io.errors import InputError

BYTES_A_TOKEN = 4  # typical of English


@dataclass(frozen=True)
class Sending:
    texts: frozenset[str]
    characters: int
    size: int  # in bytes
    server: str  # as it reads in a sentence
    model: str

    def __str__(self) -> str:
        count, tokens = len(self.texts), -(-self.size // BYTES_A_TOKEN)
        return (
            f"This would send {count:,} {'text' if count == 1 else 'texts'} "
            f"({self.characters:,} characters, roughly {tokens:,} tokens) to {self.server}, "
            f"to be embedded by {self.model}."
        )


Consent = Callable[[Sending], bool]


class ConsentNeeded(InputError):
    def __init__(self, sending: Sending) -> None:
        super().__init__(f"{sending} Nothing was sent. Add --yes to agree.")
        self.sending = sending


def refuse(sending: Sending) -> bool:
    """For callers with nobody to ask."""
    return False
