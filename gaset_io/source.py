"""A stream, together with the words that a page shows for its rows."""

from dataclasses import dataclass

import numpy as np

from gaset_core import Stream
from gaset_core.geometry import Floats, Keys
from gaset_core.synthetic import cluster_members
from gaset_io import minilm
from gaset_io.dataset import Dataset, Vectors
from gaset_io.embed import Progress, embed, no_progress

SKIPPED_LISTED = 20
_ORDER = 100  # keeps the shuffle apart from a policy's coin, which has the same seed


@dataclass(frozen=True, eq=False)
class Source:
    """The lists run parallel to the stream's rows, starting entries first."""

    stream: Stream
    questions: list[str]
    answers: list[str]
    topics: list[str] | None
    rows: Keys  # where each was in the data set
    positions: Floats | None = None  # a ready t-SNE map
    remarks: tuple[str, ...] = ()  # how the data was read
    warnings: tuple[str, ...] = ()  # what was guessed or left out


def from_dataset(
    dataset: Dataset,
    *,
    length: int,
    starters: int,
    shuffled: bool,
    seed: int,
    progress: Progress = no_progress,
) -> Source:
    """Sample and order the rows, and embed only those."""
    remarks, warnings = list(dataset.remarks), [*dataset.warnings, *_skipped_rows(dataset)]
    if starters > (most := len(dataset) // 2):
        remarks.append(f"With only {len(dataset):,} rows, the library starts with {most:,}.")
        starters = most
    rows = _choose_rows(dataset, length, starters, shuffled, seed)
    if (rows >= dataset.faqs).sum() < len(dataset) - dataset.faqs:
        remarks.append(f"The run uses a random {len(rows):,} of the {len(dataset):,} rows.")

    questions = [dataset.questions[row] for row in rows]
    answers = [dataset.answers[row] for row in rows]
    if dataset.vectors:
        vectors = Vectors(dataset.vectors.questions[rows], dataset.vectors.answers[rows])
    else:
        embedded, cut = embed(questions + answers, progress)
        vectors = Vectors(embedded[: len(rows)], embedded[len(rows) :])
        if cut:
            warnings.append(
                f"{cut:,} {'text was' if cut == 1 else 'texts were'} cut: the embedder reads "
                f"only the first {minilm.MAX_TOKENS} tokens."
            )
    remarks.append("Mismatch is 1 − cosine between the answer served and the answer wanted.")
    return Source(
        Stream(vectors.questions, vectors.answers, starters=starters),
        questions,
        answers,
        None if dataset.topics is None else [dataset.topics[row] for row in rows],
        rows,
        None if dataset.positions is None else dataset.positions[rows],
        tuple(remarks),
        tuple(warnings),
    )


def from_synthetic(stream: Stream, shape: str, seed: int) -> Source:
    count = len(stream.questions)
    topics = [""] * count
    if shape == "clusters":
        topics = [f"Cluster {member + 1}" for member in cluster_members(count, seed)]
        if stream.starters:
            topics[0] = ""  # the all-ones entry
    return Source(
        stream,
        [_coordinates(question) for question in stream.questions],
        [_coordinates(answer) for answer in stream.answers],
        topics,
        np.arange(count),
        remarks=(
            "Mismatch is (x − f)ᵀ W (x − f), for a hidden W. The baseline matches by cosine, as "
            "in the paper, so it sees a question's direction but not its length.",
        ),
    )


def _choose_rows(dataset: Dataset, length: int, starters: int, shuffled: bool, seed: int) -> Keys:
    """Both orders use the same rows: a long file's first rows may all be on one topic."""
    faqs = np.arange(min(starters, dataset.faqs))
    others = np.arange(dataset.faqs, len(dataset))
    drawn = np.random.default_rng([seed, _ORDER]).permutation(others)
    drawn = drawn[: starters - len(faqs) + length]
    return np.concatenate([faqs, drawn if shuffled else np.sort(drawn)])


def _skipped_rows(dataset: Dataset) -> list[str]:
    rows_by_reason: dict[str, list[str]] = {}
    for skipped in dataset.skipped:
        rows_by_reason.setdefault(skipped.reason, []).append(str(skipped.row))
    return [
        f"Skipped {'row' if len(rows) == 1 else 'rows'} {', '.join(rows[:SKIPPED_LISTED])}"
        + (f" and {len(rows) - SKIPPED_LISTED:,} more" if len(rows) > SKIPPED_LISTED else "")
        + f": {reason}."
        for reason, rows in rows_by_reason.items()
    ]


def _coordinates(vector: Floats) -> str:
    shown = ", ".join(f"{value:.2f}".replace("-", "−") for value in vector[:4])
    return f"({shown}{', …' if len(vector) > 4 else ''})"
