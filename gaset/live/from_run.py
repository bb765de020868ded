"""A saved library that goes on from a run over a whole log."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from gaset.live.events import Event
from gaset.live.file import LibraryFile
from gaset.live.library import local_embedder_named
from gaset.scoring.details import details_of
from gaset.settings import Settings
from gaset_core.geometry import Floats, Keys
from gaset_io.embed import Progress, embed, no_progress
from gaset_io.embedders import DEFAULT, EMBEDDERS, Embedder
from gaset_io.errors import InputError
from gaset_io.readers.columns.rows import NO_ANSWER_TEXT
from gaset_io.source import Source
from gaset_io.text import printable
from gaset_io.tfidf import codes

# The rule learns again from this many of the last questions, each time the library is opened.
REPLAYED = 3000


def obstacle(source: Source) -> str:
    """Why no assistant can start from this source, or nothing."""
    if source.stream.mismatch == "squared" or not source.has_text:
        return "An assistant needs the text of the questions, and this data has only vectors."
    if source.simulated:
        return "An assistant needs real questions, and these visitors are simulated."
    if source.basis == "questions" or source.answers[-1].startswith(NO_ANSWER_TEXT):
        return "An assistant needs answers to serve, and this data has no text for them."
    return ""


def library_file(
    source: Source,
    creates: NDArray[np.bool_],
    embedder: Embedder = DEFAULT,
    progress: Progress = no_progress,
    tolerance: float = Settings.tolerance,
) -> bytes:
    """A library's file, made in memory, since an upload is never written to disk.

    `creates` says, for each question that arrived, whether it was paid for. `embedder` is used if
    the run's own vectors are of no known one.
    """
    if refusal := obstacle(source):
        raise InputError(refusal)
    embedder = local_embedder_named(source.embedder) or embedder
    file = LibraryFile(None, embedder.name)
    tolerance = tolerance_in_library(source, embedder, tolerance)

    starters, details = source.stream.starters, details_of(source)
    is_entry = np.concatenate([np.ones(starters, bool), creates])
    first_replayed = max(starters, len(is_entry) - REPLAYED)
    rows = np.flatnonzero(is_entry | (np.arange(len(is_entry)) >= first_replayed))
    questions, answers = _vectors(source, rows, rows[is_entry[rows]], embedder, progress)

    def events(id: int) -> Iterator[Event]:
        answer_vectors = iter(answers)
        for row, question in zip(rows.tolist(), questions, strict=True):
            facts: dict[str, object] = {"origin": "log", "held": False}
            if row >= first_replayed:
                yield Event("logged", {"paid": bool(is_entry[row])}, question)
                facts["logged"], id = id, id + 1
            if is_entry[row]:
                facts["question"] = printable(details.as_served(source.questions[row]))
                facts["answer"] = printable(details.as_served(source.answers[row]))
                facts["held"] = details.needs_approval(row)
                yield Event("entry", facts, np.array([question, next(answer_vectors)]))
                id += 1

    facts: dict[str, object] = {"labels": source.basis == "labels"}
    facts |= {"lexicon": asdict(source.tfidf)} if source.tfidf else {}
    facts |= {"tolerance": tolerance} if tolerance != Settings.tolerance else {}
    progress(1, "Writing the library")
    with file.writing():
        setup = file.append([Event("setup", facts)])
        file.append(events(setup + 1))
    return file.as_bytes()


def tolerance_in_library(source: Source, embedder: Embedder, tolerance: float) -> float:
    """A library holds its embedder's vectors as they come, even if the run rescaled them."""
    return source.own_tolerance(tolerance) if source.embedder == embedder.name else tolerance


def example_code(settings: Settings, file_name: str) -> str:
    """The lines that put such a library to work."""
    is_remote = EMBEDDERS[settings.embedder].is_remote
    keywords = [
        'rule="budget"',
        f"max_wrong={settings.max_wrong:g}",
        *[f"tolerance={settings.tolerance:g}"] * (settings.tolerance != Settings.tolerance),
        *[f'embedder="{settings.embedder}"'] * is_remote,
    ]
    name = file_name.replace("\\", "\\\\").replace('"', '\\"')
    return (
        "from gaset import Assistant\n\n"
        "# my_model is your function from a question to its answer.\n"
        f'with Assistant(\n    "{name}", my_model, {", ".join(keywords)}\n) as assistant:\n'
        '    print(assistant.ask("Where is my parcel?").answer)\n'
    )


def _vectors(
    source: Source, rows: Keys, entries: Keys, embedder: Embedder, progress: Progress
) -> tuple[Floats, Floats]:
    """Of the questions in `rows`, and of the answers in `entries`."""
    stream, answers = source.unscaled or source.stream, [source.answers[row] for row in entries]
    has_labels, tfidf = source.basis == "labels", source.tfidf
    if source.embedder == embedder.name:
        questions, made = stream.questions[rows], stream.answers[entries]
    else:
        texts = [source.questions[row] for row in rows] + answers * (not (has_labels or tfidf))
        questions, made = np.split(embed(texts, progress, embedder, source.memory)[0], [len(rows)])
    width = questions.shape[1]
    if tfidf:
        return questions, tfidf.vectors(answers, width)
    return questions, codes(answers, width) if has_labels else made
