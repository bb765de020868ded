"""What every oracle offers."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Answer:
    text: str
    origin: str  # "model", "person" or "lookup"
    detail: str = ""  # the model's name, or the question that was looked up
    tokens: int = 0


class Oracle(Protocol):
    def answer(self, question: str) -> Answer:
        """A whole answer, or an InputError that says why there is none."""
