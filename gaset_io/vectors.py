"""Vectors for a data set's rows: its own where it has them, and the embedder's for the rest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gaset_core.geometry import Keys
from gaset_io.collisions import DIRECTIONS, collision_warning, find_collisions
from gaset_io.dataset import Dataset, Vectors
from gaset_io.embed import Rows, cut_warnings, embed_distinct
from gaset_io.embedders import DEFAULT, Embedder
from gaset_io.embedders.automatic import with_a_reader
from gaset_io.errors import quoted
from gaset_io.progress import Progress
from gaset_io.tfidf import WIDTH, TfIdf

TWO_EMBEDDERS = "Two embedders: "  # starts the name, when questions and answers share no space


class Embedded(NamedTuple):
    questions: Rows
    answers: Rows | None  # None, unless the basis is the answers
    embedder: str | None
    remarks: tuple[str, ...]
    warnings: tuple[str, ...]
    collisions: int = 0
    tfidf: TfIdf | None = None  # if the answers are compared by their words

    @property
    def made_by(self) -> tuple[str, str]:
        """The names of the questions' embedder and the answers'."""
        name = self.embedder or ""
        if not name.startswith(TWO_EMBEDDERS):
            return name, name
        of_questions, _, of_answers = name.removeprefix(TWO_EMBEDDERS).rpartition("; ")
        return of_questions, of_answers

    @property
    def has_two_spaces(self) -> bool:
        return self.tfidf is not None or (self.embedder or "").startswith(TWO_EMBEDDERS)


def embed_rows(dataset: Dataset, rows: Keys, embedder: Embedder, progress: Progress) -> Embedded:
    """With a warning if different texts have the same vector."""
    own = dataset.vectors
    embedded = _embedded(dataset, rows, embedder, progress)
    # A file's few numbers a row are coordinates, and its answers' vectors may be codes for labels.
    groups = []
    if not own or (dataset.has_text and own.questions.shape[1] >= DIRECTIONS):
        groups += find_collisions([dataset.questions[row] for row in rows], embedded.questions)
    if embedded.answers and (not own or own.answers is None or dataset.embedder):
        groups += find_collisions([dataset.answers[row] for row in rows], embedded.answers)
    if not groups:
        return embedded
    remedy = "Check the file’s vectors." if own else "Try another embedder."
    if not own and embedded.embedder == DEFAULT.name:
        remedy = "Try the embedder “multilingual”."
    warnings = (*embedded.warnings, collision_warning(groups, remedy))
    return embedded._replace(warnings=warnings, collisions=sum(map(len, groups)))


def embed_by_words(
    dataset: Dataset, rows: Keys, embedder: Embedder, progress: Progress
) -> Embedded:
    """Only the questions go to the embedder. Words are counted in all rows, in use or not."""
    own = dataset.vectors and Vectors(dataset.vectors.questions, None)
    embedded = embed_rows(
        replace(dataset, basis="questions", vectors=own), rows, embedder, progress
    )
    progress(1, "Counting the answers’ words")
    tfidf, width = TfIdf.of(dataset.answers), embedded.questions.table.shape[1]
    # As wide as the questions' vectors where those are wide enough, as a saved library needs.
    answers = tfidf.vectors([dataset.answers[row] for row in rows], max(width, WIDTH))
    return embedded._replace(answers=Rows(answers, np.arange(len(rows))), tfidf=tfidf)


def with_all_vectors(dataset: Dataset, embedder: Embedder, progress: Progress) -> Dataset:
    """Every row, and not only those of one run."""
    embedded = embed_rows(dataset, np.arange(len(dataset)), embedder, progress)
    answers = embedded.answers.take() if embedded.answers else None
    return replace(
        dataset,
        vectors=Vectors(embedded.questions.take(), answers),
        embedder=embedded.embedder,
        warnings=dataset.warnings + embedded.warnings,
    )


def _embedded(dataset: Dataset, rows: Keys, embedder: Embedder, progress: Progress) -> Embedded:
    own = dataset.vectors
    if own and (own.answers is not None or dataset.basis != "answers"):
        unused = "The file brings its own vectors, so the chosen embedder is not used."
        is_surprise = embedder.name not in (DEFAULT.name, dataset.embedder)
        answers = None if own.answers is None else Rows(own.answers, rows)
        warnings = (unused,) if is_surprise else ()
        return Embedded(Rows(own.questions, rows), answers, dataset.embedder, (), warnings)

    columns = {} if own else {"questions": dataset.questions}
    if dataset.basis == "answers":
        columns["answers"] = dataset.answers
    texts = [column[row] for column in columns.values() for row in rows.tolist()]
    ((table, places), cut), embedder, notices = with_a_reader(  # one call, so one consent
        embedder, columns, lambda reader: embed_distinct(texts, progress, reader, dataset.memory)
    )
    questions = Rows(own.questions, rows) if own else Rows(table, places[: len(rows)])
    answers = Rows(table, places[-len(rows) :]) if "answers" in columns else None
    name, remark = embedder.name, f"The embedder is {quoted(embedder.name)}."
    if own:
        remark = f"Questions use the file’s vectors, and answers those of {quoted(embedder.name)}."
        if dataset.embedder != embedder.name:
            name = f"{TWO_EMBEDDERS}{dataset.embedder or 'unknown'}; {embedder.name}"
            remark += " So the agent never compares a question with an answer."
    return Embedded(questions, answers, name, (remark,), (*notices, *cut_warnings(cut, embedder)))
