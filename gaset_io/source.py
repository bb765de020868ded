"""A stream, together with the text of its rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaset_core import Stream
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.synthetic import cluster_members
from gaset_io.dataset import Basis
from gaset_io.embed import embed
from gaset_io.embedders import Embedder
from gaset_io.embedding_cache import Memory
from gaset_io.progress import Progress
from gaset_io.scale import mean_distance
from gaset_io.tfidf import TfIdf

FEW_QUESTIONS = 30
SCATTER = 0.4  # of a visitor's distance from the entry, on the map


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
    content: str = ""  # see `Dataset.content`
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
    memory: Memory | None = None  # see `Dataset.memory`
    faq: bool = False  # the data's answers seldom recur, even reworded
    entries: int = 0  # of the data's, if the arriving questions are made up about them
    anchors: Floats | None = None  # then, for each row, the vector of the entry that it is about
    vectors_hold_answers: bool = False  # the file's one vector a row covers the answer too
    unscaled: Stream | None = None  # if the vectors lay close together, the stream as it came
    shift_at: int | None = None  # the questions that arrive before new topics do

    @property
    def simulated(self) -> bool:
        return self.entries > 0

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

    @cached_property
    def for_map(self) -> Floats:
        """Simulated visitors are drawn near their entry, since their noise has no meaning."""
        if self.anchors is None:
            return self.stream.questions
        return self.anchors + SCATTER * (self.stream.questions - self.anchors)

    def own_tolerance(self, tolerance: float) -> float:
        """About what it comes to between answers whose vectors were not rescaled."""
        if self.unscaled is None or self.stream.mismatch != "cosine":
            return tolerance
        own, scaled = (mean_distance(each.answers) for each in (self.unscaled, self.stream))
        return float(f"{tolerance * own / scaled:.2g}") if scaled else tolerance

    @property
    def row_numbers(self) -> Keys:
        return self.rows + 1 if self.numbers is None else self.numbers

    def questions_by(self, embedder: Embedder, progress: Progress) -> Floats:
        """Unit vectors that can be compared with this embedder's."""
        if self.embedder == embedder.name:
            return unit((self.unscaled or self.stream).questions).astype(np.float32, copy=False)
        return embed(self.questions, progress, embedder, self.memory)[0]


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
        shift_at=max(count // 2 - stream.starters, 0) if shape == "shifting" else None,
        remarks=(
            "Mismatch is (x − f)ᵀ W (x − f), for a hidden W. The baseline matches by cosine, as "
            "in the paper, so it sees a question's direction but not its length.",
        ),
    )


def _coordinates(vector: Floats) -> str:
    shown = ", ".join(f"{value:.2f}".replace("-", "−") for value in vector[:4])
    return f"({shown}{', …' if len(vector) > 4 else ''})"
