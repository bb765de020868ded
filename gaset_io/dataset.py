"""Questions and answers as they came, before a run samples and orders them."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from gaset_core.geometry import Floats, Keys
from gaset_io.embedding_cache import Memory
from gaset_io.errors import quoted

# What mismatch compares. With "labels", a row's answer is its label; with "questions", its
# question. Only "answers" needs a vector for the answer.
Basis = Literal["answers", "labels", "questions"]

MEASURES: dict[Basis, str] = {
    "answers": "Mismatch is 1 − cosine between the answer served and the answer wanted.",
    "labels": "There are labels and no answers, so mismatch is 0 for the same label, else 1.",
    "questions": "There are no answers, so mismatch is the distance between questions: "
    "1 − cosine between the one asked and the one reused.",
}


@dataclass(frozen=True)
class Skipped:
    row: int  # counted from 1, without the header
    reason: str


@dataclass(frozen=True, eq=False)
class Vectors:
    questions: Floats  # (n, d)
    answers: Floats | None  # (n, k). None: to be embedded, if the basis is the answers


@dataclass(frozen=True, eq=False)
class Timestamps:
    """From a column that evidently says when each row arrived, though nobody chose it."""

    column: str
    seconds: Floats  # (n,); since 1970
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Dataset:
    name: str
    digest: str  # of the content, so that a changed file is never mistaken for the old one
    questions: list[str]
    answers: list[str]
    topics: list[str] | None = None  # None: to be found from the questions. "": no topic
    vectors: Vectors | None = None  # None: the text has to be embedded
    faqs: int = 0  # this many first rows are meant as starting entries, and never arrive
    positions: Floats | None = None  # (n, 2); a ready t-SNE map
    skipped: tuple[Skipped, ...] = ()
    remarks: tuple[str, ...] = ()  # what the reader chose
    warnings: tuple[str, ...] = ()  # what it had to guess
    basis: Basis = "answers"
    embedder: str | None = None  # the name of what made `vectors`, if that is known
    times: Floats | None = None  # (n,); a smaller one arrives sooner
    prices: Floats | None = None  # (n,); what a new answer to each costs, in the file's own unit
    credit: str = ""  # who made the data, and its licence
    timestamps: Timestamps | None = None  # only where `times` is None
    has_text: bool = True  # False: the questions are placeholders, such as "Row 7"
    has_system_prompt: bool = False  # whether the log shows that one was sent with its questions
    # The reader split each row's one text into the pair, so its vector is known to cover both.
    vectors_cover_pairs: bool = False
    numbers: list[int] | None = None  # of each row in its file, as in `Skipped`
    memory: Memory | None = None  # for a stranger's upload, whose vectors must stay off the disk

    @cached_property
    def content(self) -> str:
        """A digest of the words of the rows that arrive, whatever the file's name or format."""
        digest = hashlib.sha256()
        for column in (self.questions, self.answers):
            digest.update("\0".join(column[self.faqs :]).encode(errors="replace"))
        return digest.hexdigest()[:16]

    def row_numbers(self) -> Keys:
        """One for each row: as in its file or, if rows share one as a chat's do, as they were read.

        A starting library from another file counts up to 0.
        """
        numbers = self.numbers
        if numbers is not None and len(set(numbers)) == len(self):
            return np.array(numbers)
        return np.arange(len(self)) + min(1, *(numbers or [1])[:1])

    def timed(self) -> "Dataset":
        """With its timestamps as its `times`, for a run that follows the log as it happened."""
        if (found := self.timestamps) is None:
            return self
        return replace(
            self,
            digest=f"{self.digest}-timed",
            times=found.seconds,
            timestamps=None,
            remarks=(*self.remarks, f"The times of arrival are in {quoted(found.column)}."),
            warnings=(*self.warnings, *found.warnings),
        )

    def arrivals(self) -> list[int]:
        """For each row after the starting entries, its place in order of time, from 1."""
        if self.times is None:
            return list(range(1, len(self) - self.faqs + 1))
        return list((self.times[self.faqs :].argsort(kind="stable").argsort() + 1).tolist())

    def __len__(self) -> int:
        return len(self.questions)
