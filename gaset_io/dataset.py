"""Questions and answers as they came, before a run samples and orders them."""

from dataclasses import dataclass

from gaset_core.geometry import Floats


@dataclass(frozen=True)
class Skipped:
    row: int  # counted from 1, without the header
    reason: str


@dataclass(frozen=True, eq=False)
class Vectors:
    questions: Floats  # (n, d)
    answers: Floats  # (n, k)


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

    def __len__(self) -> int:
        return len(self.questions)
