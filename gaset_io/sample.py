"""The sample that ships with the app: model-written, and not medical advice."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np

from gaset_io.dataset import Dataset, Vectors
from gaset_io.locations import app_folder

FOLDER = app_folder() / "sample_data" / "maternal"
EMBEDDINGS = FOLDER / "embeddings.npz"
FORMAT_VERSION = 1


def maternal_text() -> Dataset:
    """The starting FAQs, then the questions."""
    answers = {row["id"]: row for row in _read("answers.csv")}
    faqs = [(row["faq"], row) for row in answers.values() if row["faq"]]
    rows = faqs + [(row["question"], answers[row["answer_id"]]) for row in _read("questions.csv")]
    return Dataset(
        name="Maternal health",
        digest="maternal",
        questions=[question for question, _ in rows],
        answers=[answer["answer"] for _, answer in rows],
        topics=[answer["topic"] for _, answer in rows],
        faqs=len(faqs),
        remarks=("This sample is model-written. It is not medical advice.",),
    )


@cache
def maternal() -> Dataset:
    with np.load(EMBEDDINGS) as stored:
        vectors = Vectors(stored["question_embedding"], stored["answer_embedding"])
        return replace(maternal_text(), vectors=vectors, positions=stored["positions"])


def _read(file_name: str) -> list[dict[str, str]]:
    with (FOLDER / file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
