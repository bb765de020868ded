"""A file's one vector a row may be of the question and its answer together.

Taken for the question's, it would give the answer away, and far too many reuses would be right.
"""

from dataclasses import replace

import numpy as np

from gaset_core.geometry import Floats, unit
from gaset_io.dataset import Dataset
from gaset_io.embed import embed
from gaset_io.embedders import Automatic, Embedder, EmbedderUnavailable
from gaset_io.embedders.automatic import foreign_to, with_a_reader
from gaset_io.embedders.hashing import Hashing
from gaset_io.progress import Progress
from gaset_io.readers.columns.rows import NO_ANSWER_TEXT
from gaset_io.recurrence import spread
from gaset_io.vectors import TWO_EMBEDDERS

FEWEST, FIRST, MOST = 20, 32, 120  # rows; the most are read only if the first leave it open
# The answers' share of the weight from which a vector holds them. Wording is a blunter guide.
BY_MEANING, BY_WORDING, OPEN = 0.36, 0.52, 0.15
LEAST_EXPLAINED = 0.1  # of the variance; below it, the vectors say little of either text
MATCHED_ON_TEXT = (
    "The file’s vectors hold the answers too, so the questions are matched on their own text. "
    "If they are of the questions alone, set “vectors of” to “questions”."
)


def has_one_vector(dataset: Dataset) -> bool:
    """Whether each row came with one vector, made by someone else from who knows what."""
    if dataset.vectors is None or dataset.basis == "labels":
        return False
    if dataset.embedder:  # a file that we wrote, whose answers we may have embedded
        return dataset.embedder.startswith(TWO_EMBEDDERS)
    return dataset.vectors.answers is None


def without_answers(
    dataset: Dataset, vectors_of: str, embedder: Embedder, progress: Progress
) -> tuple[Dataset, bool]:
    """The data set, less its vectors if they hold the answers, and whether they do.

    `vectors_of` is "questions" or "pairs" if the user has said so, and else "auto".
    """
    if not has_one_vector(dataset):
        return dataset, False
    if vectors_of == "questions":
        return _with_remark(dataset, "As you said, the vectors are of the questions alone."), False

    found: bool | str = vectors_of == "pairs" or dataset.vectors_cover_pairs
    if not dataset.has_text:
        found = "there is no text to check them against"
    elif not found:
        found = _hold_answers(dataset, Automatic() if embedder.is_remote else embedder, progress)
    if isinstance(found, str):
        assumed = f"The vectors are assumed to be of the questions alone, since {found}."
        return _with_remark(dataset, assumed), False
    if not found:
        return dataset, False
    warnings = (*dataset.warnings, MATCHED_ON_TEXT)
    return replace(dataset, vectors=None, embedder=None, warnings=warnings), True


def answers_share(vectors: Floats, questions: Floats, answers: Floats) -> float | None:
    """Regress the vectors' pairwise cosines on the questions' and the answers'.

    Returns the answers' share of the two weights, or None if the fit explains too little.
    """
    target, features = _cosines(vectors), np.column_stack([_cosines(questions), _cosines(answers)])
    weights = np.linalg.lstsq(features, target)[0]
    explained, positive = np.sum((features @ weights) ** 2), np.maximum(weights, 0)
    if explained <= LEAST_EXPLAINED * (target @ target) or not positive.any():
        return None
    return float(positive[1] / positive.sum())


def _hold_answers(dataset: Dataset, embedder: Embedder, progress: Progress) -> bool | str:
    """Or why it cannot be told."""
    assert dataset.vectors is not None
    if dataset.basis != "answers" or dataset.answers[-1].startswith(NO_ANSWER_TEXT):
        return "there are no answers to check them against"
    distinct = np.array(list({text: row for row, text in enumerate(dataset.questions)}.values()))
    if len(distinct) < FEWEST:
        return f"it takes {FEWEST} different questions to tell"
    for count in (FIRST, MOST):
        rows = distinct[spread(len(distinct), count)]
        try:
            vectors, reader = _embedded(dataset, rows.tolist(), embedder, progress)
        except EmbedderUnavailable:
            return "the model that would check them could not be loaded"
        share = (
            None if vectors is None else answers_share(dataset.vectors.questions[rows], *vectors)
        )
        limit = BY_WORDING if isinstance(reader, Hashing) else BY_MEANING
        if share is not None and abs(share - limit) > OPEN:
            break
    return "they have little in common with the texts" if share is None else share > limit


def _embedded(
    dataset: Dataset, rows: list[int], embedder: Embedder, progress: Progress
) -> tuple[list[Floats] | None, Embedder]:
    """The questions' vectors and the answers', unless the embedder cannot read them."""
    questions, answers = (
        [each[row] for row in rows] for each in (dataset.questions, dataset.answers)
    )
    columns = {"questions": questions, "answers": answers}
    (vectors, _), reader, _ = with_a_reader(
        embedder,
        columns,
        lambda reader: embed(questions + answers, progress, reader, dataset.memory),
    )
    return None if foreign_to(reader, columns) else np.split(vectors, 2), reader


def _cosines(vectors: Floats) -> Floats:
    """Centred twice, so that neither a model's scale nor its offset counts."""
    directions = unit(vectors.astype(np.float64))
    directions = unit(directions - directions.mean(axis=0))
    cosines = (directions @ directions.T)[np.triu_indices(len(vectors), 1)]
    centred: Floats = cosines - cosines.mean()
    return centred


def _with_remark(dataset: Dataset, remark: str) -> Dataset:
    return replace(dataset, remarks=(*dataset.remarks, remark))
