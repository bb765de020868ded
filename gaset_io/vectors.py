"""Vectors for a data set's rows: its own where it has them, and the embedder's for the rest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gaset_core.geometry import Keys
from gaset_io.dataset import Dataset, Vectors
from gaset_io.embed import Progress, cut_warnings, embed
from gaset_io.embedders import DEFAULT, Embedder
from gaset_io.errors import quoted

TWO_EMBEDDERS = "Two embedders: "  # starts the name, when questions and answers share no space


class Embedded(NamedTuple):
    vectors: Vectors  # with no answers, unless the basis is the answers
    embedder: str | None
    remarks: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def has_two_spaces(self) -> bool:
        return (self.embedder or "").startswith(TWO_EMBEDDERS)


def embed_rows(dataset: Dataset, rows: Keys, embedder: Embedder, progress: Progress) -> Embedded:
    own = dataset.vectors
    if own and (own.answers is not None or dataset.basis != "answers"):
        vectors = Vectors(own.questions[rows], None if own.answers is None else own.answers[rows])
        unused = "The file brings its own vectors, so the chosen embedder is not used."
        is_surprise = embedder.name not in (DEFAULT.name, dataset.embedder)
        return Embedded(vectors, dataset.embedder, (), (unused,) if is_surprise else ())

    questions = [] if own else [dataset.questions[row] for row in rows]
    answers = [dataset.answers[row] for row in rows] if dataset.basis == "answers" else []
    made, cut = embed(questions + answers, progress, embedder)  # one call, so one consent
    vectors = Vectors(
        own.questions[rows] if own else made[: len(rows)], made[-len(rows) :] if answers else None
    )
    name, remark = embedder.name, f"The embedder is {quoted(embedder.name)}."
    if own:
        remark = f"Questions use the file’s vectors, and answers those of {quoted(embedder.name)}."
        if dataset.embedder != embedder.name:
            name = f"{TWO_EMBEDDERS}{dataset.embedder or 'unknown'}; {embedder.name}"
            remark += " So the agent never compares a question with an answer."
    return Embedded(vectors, name, (remark,), cut_warnings(cut, embedder))


def with_all_vectors(dataset: Dataset, embedder: Embedder, progress: Progress) -> Dataset:
    """Every row, and not only those of one run."""
    embedded = embed_rows(dataset, np.arange(len(dataset)), embedder, progress)
    return replace(
        dataset,
        vectors=embedded.vectors,
        embedder=embedded.embedder,
        warnings=dataset.warnings + embedded.warnings,
    )
