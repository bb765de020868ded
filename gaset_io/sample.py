"""The samples that ship with the app. They are model-written, and need no download."""

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from gaset_io.dataset import Dataset, Vectors

FORMAT_VERSION = 1


def folder(name: str) -> Path:
    """A wheel carries the samples inside this package, and a checkout beside it."""
    package = Path(__file__).resolve().parent
    home = package if (package / "sample_data").is_dir() else package.parent
    return home / "sample_data" / name


def embeddings_path(name: str) -> Path:
    return folder(name) / "embeddings.npz"


def text(name: str) -> Dataset:
    """The starting FAQs, then the questions, with no vectors."""
    answers = {row["id"]: row for row in _read(name, "answers.csv")}
    rows = [(row["faq"], row) for row in answers.values() if row["faq"]]
    faqs = len(rows)
    rows += [(row["question"], answers[row["answer_id"]]) for row in _read(name, "questions.csv")]
    return Dataset(
        name=name,
        digest=name,
        questions=[question for question, _ in rows],
        answers=[answer["answer"] for _, answer in rows],
        topics=[answer["topic"] for _, answer in rows],
        faqs=faqs,
    )


@cache
def load(name: str) -> Dataset:
    """With its MiniLM vectors, and its t-SNE map."""
    with np.load(embeddings_path(name)) as stored:
        return replace(
            text(name),
            vectors=Vectors(stored["question_embedding"], stored["answer_embedding"]),
            embedder=str(stored["embedder"]),
            positions=stored["positions"],
        )


def _read(name: str, file_name: str) -> list[dict[str, str]]:
    with (folder(name) / file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
