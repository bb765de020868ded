"""Questions that come again exactly. They are known by their fingerprints, and need no search."""

import math

from gaset_core.library import Library

DISPUTED = -1  # in place of a key: the question has been seen to want different answers


class Repeats:
    """A table of past questions, with the entry that each is known to want."""

    def __init__(self, library: Library, tolerance: float) -> None:
        self._library, self._tolerance = library, tolerance
        self._keys: dict[bytes, int] = {}
        self._unchecked: dict[bytes, int] = {}
        self._failed: set[bytes] = set()  # rated wrong, and not paid for since

    def key_for(self, question: bytes) -> int | None:
        """The entry known to suit this very question, if nothing has spoken against it."""
        key = self._keys.get(question, DISPUTED)
        return None if key == DISPUTED or key in self._library.retired else key

    def unchecked(self, question: bytes) -> int:
        """How often it has had a guess for an answer, and nobody has said if that was right."""
        return self._unchecked.get(question, 0)

    def stake(self, question: bytes) -> float:
        """How many answers one more guess stands for, since the question will keep coming."""
        return math.inf if question in self._failed else 1 + self.unchecked(question)

    def guessed(self, question: bytes) -> None:
        self._unchecked[question] = self.unchecked(question) + 1

    def suited(self, question: bytes, key: int) -> None:
        self._unchecked.pop(question, None)
        self._failed.discard(question)
        if (known := self.key_for(question)) is not None:
            if self._library.mismatches(key, [known]).item() > self._tolerance:
                self._keys[question] = DISPUTED
        elif self._keys.get(question) != DISPUTED:
            self._keys[question] = key

    def failed(self, question: bytes) -> None:
        self._failed.add(question)
        if self.key_for(question) is not None:
            self._keys[question] = DISPUTED
