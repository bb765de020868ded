"""An expert who types the answer."""

from collections.abc import Callable
from dataclasses import dataclass

from gaset_io.oracles.base import Answer
from gaset_io.text import checked


@dataclass(frozen=True)
class Person:
    reply_to: Callable[[str], str]

    def answer(self, question: str) -> Answer:
        return Answer(checked("answer", self.reply_to(question)), "person")
