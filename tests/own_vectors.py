"""Data sets with vectors of their own, made from the help desk sample."""

from dataclasses import replace

import numpy as np

from gaset_core.geometry import unit
from gaset_io import sample
from gaset_io.dataset import Dataset, Vectors
from tests.files import csv_file


def helpdesk(rows):
    whole = sample.load("helpdesk")
    questions, answers = ([each[row] for row in rows] for each in (whole.questions, whole.answers))
    vectors = Vectors(whole.vectors.questions[rows], whole.vectors.answers[rows])
    return Dataset("desk.csv", "desk", questions, answers, vectors=vectors)


def log(count=400):
    return helpdesk(np.random.default_rng(0).permutation(1500)[:count])


def faq():
    return helpdesk(
        list({a: row for row, a in enumerate(sample.load("helpdesk").answers)}.values())
    )


def squeezed(dataset, length=2.0, seed=0):
    """As under a model whose vectors all share one long component."""
    questions, answers = dataset.vectors.questions, dataset.vectors.answers
    shared = length * unit(np.random.default_rng(seed).normal(size=questions.shape[1]))
    return replace(dataset, vectors=Vectors(unit(questions) + shared, unit(answers) + shared))


def with_one_vector(dataset, vectors=None):
    vectors = dataset.vectors.questions if vectors is None else vectors
    return replace(dataset, vectors=Vectors(vectors, None))


def as_file(dataset, name="desk.csv"):
    columns = {"question": dataset.questions, "answer": dataset.answers}
    if vectors := dataset.vectors:
        columns["question_embedding"] = vectors.questions.round(4).tolist()
        if vectors.answers is not None:
            columns["answer_embedding"] = vectors.answers.round(4).tolist()
    return csv_file(zip(*columns.values(), strict=True), columns, name=name)
