"""What every oracle offers, and the simplest one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from gaset_io.text import checked


@dataclass(frozen=True)
class Answer:
    text: str
    origin: str  # "model", "person" or "lookup"
    detail: str = ""  # the model's name, or the question that was looked up
    tokens: int = 0


class Oracle(Protocol):
    def answer(self, question: str) -> Answer:
        """A whole answer, or an InputError that says why there is none."""


@dataclass(frozen=True)
class Person:
    """An expert who types the answer."""

    reply_to: Callable[[str], str]

    def answer(self, question: str) -> Answer:
        return Answer(checked("answer", self.reply_to(question)), "person")
