"""The embedder for a user who has named none: MiniLM, unless the data is not in English."""

import time
from collections.abc import Callable, Mapping, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from gaset_io.embedders.base import Embedder, EmbedderUnavailable
from gaset_io.embedders.hashing import Hashing
from gaset_io.embedders.minilm import MiniLM
from gaset_io.embedders.multilingual import Multilingual

T = TypeVar("T")
Columns = Mapping[str, Sequence[str]]  # the texts to embed, under "questions" and "answers"

TEXTS_CHECKED = 1000
NOTABLE_SHARE = 0.05  # English data has a few quotations and names in other languages
FEWEST_FOREIGN = 2
SECONDS_BEFORE_ANOTHER_TRY = 60  # or each epoch of a sweep would wait for the same failure

_last_failure: tuple[float, str] = (-float("inf"), "")


class Automatic(MiniLM):
    """Where there is no data set to look at, as in a new library, it is MiniLM in every way."""

    label = "Automatic"
    summary = "Automatic is MiniLM for data in English, and Multilingual for other data."


class Foreign(NamedTuple):
    share: float
    column: str

    def __str__(self) -> str:
        amount = "Most of the" if self.share > 1 / 2 else f"About {self.share:.0%} of the"
        return f"{'The' if self.share > 1 - NOTABLE_SHARE else amount} {self.column}"


def with_a_reader(
    embedder: Embedder, columns: Columns, work: Callable[[Embedder], T]
) -> tuple[T, Embedder, tuple[str, ...]]:
    """The result of `work`, the embedder that it was given, and what the user should be told."""
    foreign = foreign_to(embedder, columns)
    if foreign is None:
        return work(embedder), embedder, ()
    if not isinstance(embedder, Automatic):
        unread = (
            f"{foreign} are in a language that the embedder “{embedder.kind}” cannot read, so "
            "the results mean little. With the embedder “auto”, one that can read them is used."
        )
        return work(embedder), embedder, (unread,)

    global _last_failure
    other: Embedder = Multilingual()
    switch = f"{foreign} are not in English, so the embedder is"
    if (unknown := foreign_to(other, columns)) and unknown.share > 1 / 2:
        reason = "Neither local model knows their script."
    else:
        if time.monotonic() > _last_failure[0] + SECONDS_BEFORE_ANOTHER_TRY:
            try:
                return work(other), other, (f"{switch} “{other.kind}”, not the English model.",)
            except EmbedderUnavailable as error:
                _last_failure = (time.monotonic(), str(error))
        reason = f"The embedder “{other.kind}” would do better. {_last_failure[1]}"
    other = Hashing()
    notice = f"{switch} “{other.kind}”, which matches wording in any language, but not meaning."
    return work(other), other, (f"{notice} {reason}",)


def foreign_to(embedder: Embedder, columns: Columns) -> Foreign | None:
    """The column with most texts in a language that it does not know, if they are many."""
    found = []
    for column, texts in columns.items():
        checked = Random(0).sample(texts, min(len(texts), TEXTS_CHECKED))
        verdicts = {text: embedder.is_foreign(text) for text in set(checked)}
        count = sum(verdicts[text] for text in checked)
        if count >= max(NOTABLE_SHARE * len(checked), FEWEST_FOREIGN):
            found.append(Foreign(count / len(checked), column))
    return max(found, default=None)
