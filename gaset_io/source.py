"""A stream, together with the text of its rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gaset_core import Stream
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.synthetic import cluster_members
from gaset_io.dataset import MEASURES, Basis, Dataset
from gaset_io.embed import embed
from gaset_io.embedders import DEFAULT, Embedder
from gaset_io.errors import InputError, quoted
from gaset_io.progress import Progress, no_progress
from gaset_io.readers.columns.rows import NO_ANSWER_TEXT
from gaset_io.sampling import Sampling, order_of, rows_in_use
from gaset_io.tfidf import TfIdf
from gaset_io.vectors import embed_by_words, embed_rows

SKIPPED_LISTED = 20
FEW_QUESTIONS = 30
BY_WORDS = (
    "Answers are compared by their words, and rare words count for more. Mismatch is 0 for the "
    "same words, and about 1 for none in common."
)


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
    name: str = ""  # of the data; foreign text, for a file
    credit: str = ""  # who made the data, and its licence
    story: str = "answers"  # or "adverts"
    basis: Basis = "answers"
    embedder: str | None = None  # the name of what made the vectors, if that is known
    has_text: bool = True  # or else the questions are placeholders, such as "Row 7"
    has_system_prompt: bool = False  # the log's requests held more than the bare questions
    left_out: int = 0  # the data set's questions that this run does not use
    collisions: int = 0  # texts with the same vector as a different text. Then no result is sound
    tfidf: TfIdf | None = None  # if the answers are compared by their words
    numbers: Keys | None = None  # of each row in its file; see `Dataset.row_numbers`
    faq: bool = False  # the data's answers seldom recur, even reworded
    simulated: bool = False  # the arriving questions are made up, about the data's entries
    vectors_hold_answers: bool = False  # the file's one vector a row covers the answer too
    unscaled: Stream | None = None  # if the vectors lay close together, the stream as it came
    shift_at: int | None = None  # the questions that arrive before new topics do

    @property
    def narrow(self) -> bool:
        return self.unscaled is not None

    @cached_property
    def stream_for_caches(self) -> Stream:
        """As another cache would meet it: a threshold on it is in the file's own units.

        Only the questions are unscaled, so the same answers count as wrong as on `stream`.
        """
        if self.unscaled is None:
            return self.stream
        return Stream(
            self.unscaled.questions,
            self.stream.answers,
            starters=self.stream.starters,
            mismatch=self.stream.mismatch,
            shared_space=False,
            prices=self.stream.prices,
        )

    @property
    def row_numbers(self) -> Keys:
        return self.rows + 1 if self.numbers is None else self.numbers

    def questions_by(self, embedder: Embedder, progress: Progress) -> Floats:
        """Unit vectors that can be compared with this embedder's."""
        if self.embedder == embedder.name:
            return unit((self.unscaled or self.stream).questions).astype(np.float32, copy=False)
        return embed(self.questions, progress, embedder)[0]


def from_dataset(
    dataset: Dataset,
    plan: Sampling,
    embedder: Embedder = DEFAULT,
    progress: Progress = no_progress,
    by_words: bool = False,
) -> Source:
    """Sample and order the rows, and embed only those. `by_words` is how answers compare."""
    if len(dataset) <= dataset.faqs:
        raise InputError(
            f"{quoted(dataset.name)} has a starting library but no questions. Add at least one."
        )
    remarks, warnings = list(dataset.remarks), [*dataset.warnings, *_skipped_rows(dataset)]
    if plan.starters > (most := plan.most_starters(dataset)):
        counted = f"{len(dataset):,} {'row' if len(dataset) == 1 else 'rows'}"
        remarks.append(f"With only {counted}, the library starts with {most:,}.")
        plan = replace(plan, starters=most)
    if plan.order == "time" and dataset.times is None:
        warnings.append("This data has no time column, so its questions arrive in file order.")

    rows = rows_in_use(dataset, plan)
    by_words &= dataset.basis == "answers" and not dataset.answers[-1].startswith(NO_ANSWER_TEXT)
    embedded = (embed_by_words if by_words else embed_rows)(dataset, rows, embedder, progress)
    order = order_of(rows, embedded.questions.take, dataset, plan)
    rows = rows[order]
    answers = [dataset.answers[row] for row in rows]
    prices, about_prices = _prices(dataset, rows[plan.starters :])
    questions = embedded.questions.take(order)
    compared = questions if embedded.answers is None else embedded.answers.take(order)
    left_out = len(dataset) - dataset.faqs - int((rows >= dataset.faqs).sum())
    stream = Stream(
        questions,
        _label_codes(answers) if dataset.basis == "labels" else compared,
        starters=plan.starters,
        mismatch="exact" if dataset.basis == "labels" else "cosine",
        shared_space=False if dataset.basis != "answers" or embedded.has_two_spaces else None,
        prices=prices,
    )
    remarks += [*_about_rows(dataset, rows, plan, left_out), *about_prices, *embedded.remarks]
    return Source(
        stream,
        [dataset.questions[row] for row in rows],
        answers,
        None if dataset.topics is None else [dataset.topics[row] for row in rows],
        rows,
        None if dataset.positions is None else dataset.positions[rows],
        tuple(dict.fromkeys([*remarks, BY_WORDS if by_words else MEASURES[dataset.basis]])),
        (*warnings, *embedded.warnings),
        name=dataset.name,
        credit=dataset.credit,
        basis=dataset.basis,
        embedder=embedded.embedder,
        has_text=dataset.has_text,
        has_system_prompt=dataset.has_system_prompt,
        left_out=left_out,
        collisions=embedded.collisions,
        tfidf=embedded.tfidf,
        numbers=dataset.row_numbers()[rows],
    )


def from_synthetic(stream: Stream, shape: str, seed: int) -> Source:
    count = len(stream.questions)
    topics = [""] * count
    if shape in ("clusters", "shifting"):
        topics = [f"Cluster {member + 1}" for member in cluster_members(count, seed, shape)]
        if stream.starters:
            topics[0] = ""  # the all-ones entry
    return Source(
        stream,
        [_coordinates(question) for question in stream.questions],
        [_coordinates(answer) for answer in stream.answers],
        topics,
        np.arange(count),
        name="Synthetic",
        has_text=False,
        remarks=(
            "Mismatch is (x − f)ᵀ W (x − f), for a hidden W. The baseline matches by cosine, as "
            "in the paper, so it sees a question's direction but not its length.",
        ),
    )


def _label_codes(labels: list[str]) -> Floats:
    """One number a label, where a column for each would grow with their count."""
    codes = {label: code for code, label in enumerate(sorted(set(labels)), start=1)}
    return np.array([codes[label] for label in labels], dtype=np.float64)[:, None]


def _prices(dataset: Dataset, arriving: Keys) -> tuple[Floats | None, list[str]]:
    """As multiples of c."""
    if dataset.prices is None:
        return None, []
    values = dataset.prices[arriving].astype(np.float64)
    if not values.any():
        return None, ["Every cost in this run is 0, so they are ignored: each answer costs c."]
    scaled = values / values.max()  # so that the sum cannot overflow
    return scaled / scaled.mean(), [
        "A new answer costs c × its row’s cost / the run’s mean cost "
        f"({scaled.mean() * values.max():,.4g}), so c is still the average cost."
    ]


def _about_rows(dataset: Dataset, rows: Keys, plan: Sampling, left_out: int) -> list[str]:
    remarks = []
    if left_out:
        remarks.append(f"The run uses a random {len(rows):,} of the {len(dataset):,} rows.")
    if plan.start == "kmeans" and plan.starters:
        remarks.append(
            "Each starting entry is the most central question of one k-means cluster of the rows "
            f"in use{'; the data’s own starting entries are left out' if dataset.faqs else ''}."
        )
    elif plan.starters < dataset.faqs:
        remarks.append(
            f"The library starts with the first {plan.starters:,} of the data’s own "
            f"{dataset.faqs:,} starting entries."
        )
    if plan.order == "time" and dataset.times is not None:
        remarks.append("Questions arrive in order of time.")
    if len(rows) - plan.starters < FEW_QUESTIONS:
        remarks.append(f"With fewer than {FEW_QUESTIONS} questions, the result is mostly luck.")
    return remarks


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
