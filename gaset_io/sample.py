"""The samples that ship with the app. They are model-written, and need no download."""

import csv
import random
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from gaset_core.geometry import unit
from gaset_io.dataset import Dataset, Vectors

FORMAT_VERSION = 1
# This sample has the other's rows, in the same order, and stores only its own answers.
REWORDED, CANNED = "reworded", "helpdesk"
FEWEST_WORDS = 25
DRAWS = 50  # of a reply, in search of one that is new and long enough


def folder(name: str) -> Path:
    """A wheel carries the samples inside this package, and a checkout beside it."""
    package = Path(__file__).resolve().parent
    home = package if (package / "sample_data").is_dir() else package.parent
    return home / "sample_data" / name


def embeddings_path(name: str) -> Path:
    return folder(name) / "embeddings.npz"


def text(name: str) -> Dataset:
    """The starting FAQs, then the questions, with no vectors."""
    if name == REWORDED:
        canned = text(CANNED)
        return replace(canned, name=name, digest=name, answers=_reworded(canned.answers))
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
def answers() -> frozenset[str]:
    """Of every sample."""
    return frozenset().union(
        *(text(name).answers for name in (CANNED, REWORDED, "maternal", "ads"))
    )


@cache
def load(name: str) -> Dataset:
    """With its MiniLM vectors, and its t-SNE map."""
    with np.load(embeddings_path(name)) as stored:
        if name == REWORDED:
            canned = load(CANNED)
            assert canned.vectors is not None
            answers = unit(stored["answer_embedding"].astype(np.float32))  # stored as int8
            vectors = Vectors(canned.vectors.questions, answers)
            return replace(
                text(name), vectors=vectors, embedder=canned.embedder, positions=canned.positions
            )
        return replace(
            text(name),
            vectors=Vectors(stored["question_embedding"], stored["answer_embedding"]),
            embedder=str(stored["embedder"]),
            positions=stored["positions"],
        )


def _reworded(canned: list[str]) -> list[str]:
    """A reply for each canned answer, as a language model might word it."""
    parts = tomllib.loads((folder(REWORDED) / "wordings.toml").read_text(encoding="utf-8"))
    answers = {row["answer"]: parts["answers"][row["id"]] for row in _read(CANNED, "answers.csv")}
    draw = random.Random(0).random  # the one method that Python keeps the same in every version

    def pick(choices: list[str]) -> str:
        return choices[int(draw() * len(choices))]

    replies: list[str] = []
    for answer in map(answers.__getitem__, canned):
        openers = parts["apologies" if answer.get("trouble") else "openers"]
        for _ in range(DRAWS):
            pieces = pick(openers), pick(answer["wordings"]), pick(parts["closers"])
            gap = "\n\n" if "\n" in pieces[1] else " "
            reply = gap.join(filter(None, pieces)).format(subject=answer["subject"])
            is_natural = "".join(pieces).count("{subject}") < 2
            if is_natural and len(reply.split()) >= FEWEST_WORDS and reply not in replies:
                break
        replies.append(reply)
    return replies


def _read(name: str, file_name: str) -> list[dict[str, str]]:
    with (folder(name) / file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
