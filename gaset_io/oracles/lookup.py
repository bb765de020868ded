"""The answer to the nearest question in a data set. It needs no network."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gaset_core.geometry import Floats, unit
from gaset_io.errors import InputError, quoted
from gaset_io.oracles.base import Answer
from gaset_io.text import checked

CLOSE = 0.35  # in cosine distance


@dataclass(frozen=True, eq=False)
class Lookup:
    questions: Sequence[str]
    answers: Sequence[str]
    vectors: Floats  # (n, d); unit vectors of the questions
    embed: Callable[[Sequence[str]], Floats]

    def answer(self, question: str) -> Answer:
        row, distance = self.nearest(self.embed([question])[0])
        if distance > CLOSE:
            raise InputError(
                f"The data set has nothing close to this question; its nearest is "
                f"{quoted(self.questions[row])}. Use other words, or let a person or a language "
                "model answer."
            )
        return Answer(checked("answer", self.answers[row]), "lookup", self.questions[row])

    def nearest(self, vector: Floats) -> tuple[int, float]:
        distances = 1 - self.vectors @ unit(vector)
        return int(distances.argmin()), float(distances.min())
