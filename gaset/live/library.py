"""A saved library and its upkeep. Every change is on disk before anyone can see it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gaset.live.contents import Contents, Entry, wording
from gaset.live.events import STORED_TYPE, Event
from gaset.live.file import LibraryFile
from gaset_core.geometry import Floats
from gaset_io.embed import cut_warnings
from gaset_io.embedders import DEFAULT, Embedder
from gaset_io.errors import InputError, quoted
from gaset_io.locations import data_folder
from gaset_io.text import checked, printable


class Draft(NamedTuple):
    question: str
    answer: str
    held: bool = False
    vectors: Floats | None = None  # (2, d), if the library's embedder has made them already


def usual_path(embedder: Embedder) -> Path:
    """Each embedder has its own file, since their vectors cannot be mixed."""
    if chosen := os.environ.get("GASET_LIBRARY"):
        return Path(chosen).expanduser()
    suffix = "" if embedder.kind == DEFAULT.kind else f"-{embedder.kind}"
    return data_folder() / f"library{suffix}.sqlite"


class Library:
    """One thread at a time. Other threads and processes may each open the same file."""

    def __init__(self, path: Path | None, embedder: Embedder) -> None:
        self.path, self.embedder = path, embedder
        self._file = LibraryFile(path, embedder.name)
        self.contents = Contents()
        self.events: list[Event] = []
        self.warnings: list[str] = []  # for whoever shows them to empty
        self.refresh()

    def refresh(self) -> None:
        for event in self._file.unread():
            if event.kind == "start":
                self.contents, self.events = Contents(), []
            try:
                self.contents.apply(event)
            except (KeyError, TypeError, ValueError) as error:
                self._file.rewind()
                raise self._file.damaged(f"record {event.id} makes no sense") from error
            self.events.append(event)

    @contextmanager
    def changing(self) -> Iterator[Contents]:
        """The contents are up to date, and stay so. What is recorded inside is kept, or none is."""
        with self._file.writing():
            self.refresh()
            yield self.contents
        self.refresh()

    def record(self, *events: Event) -> int:
        """Only while changing. Returns the id of the first event."""
        return self._file.append(events)

    def embed(self, texts: Sequence[str]) -> Floats:
        """Past the embedding cache, which outlives a temporary library."""
        order = sorted(set(texts), key=len)
        self.embedder.approve(order)
        batches = [self.embedder.encode(batch) for batch in self.embedder.batches(order)]
        vectors, cut = (np.concatenate(part) for part in zip(*batches, strict=True))
        self.warnings += cut_warnings(int(cut.sum()), self.embedder)
        if self.contents.width not in (None, vectors.shape[1]):
            raise InputError(
                f"The library holds vectors of {self.contents.width:,} dimensions, but "
                f"{quoted(self.embedder.name)} now gives {vectors.shape[1]:,}. Use another file."
            )
        row = {text: row for row, text in enumerate(order)}
        return vectors[[row[text] for text in texts]].astype(STORED_TYPE)

    def add(self, drafts: Sequence[Draft]) -> int:
        """Import entries, but not a question that is there already. Returns how many were new."""
        events = self._as_events(_unknown(drafts, self.contents), "import")
        with self.changing() as contents:
            known = {wording(entry.question) for entry in contents.in_use}
            events = [event for event in events if wording(event.facts["question"]) not in known]
            self.record(*events)
        return len(events)

    def start_again(self, drafts: Sequence[Draft]) -> Path | None:
        """Returns where a copy of the old library was kept. Edited prompts stay."""
        events = self._as_events(_unknown(drafts, Contents()), "start")
        with self.changing() as contents:
            copy = self._file.start_again()
            self.record(*(_prompt(*edited) for edited in contents.prompts.items()), *events)
        return copy

    def edit(self, id: int, question: str, answer: str) -> None:
        """Earlier replies keep the words that they were shown with."""
        question, answer = checked("question", question), checked("answer", answer)
        vectors = self.embed([question, answer])
        with self.changing() as contents:
            old = self._entry(id)
            twin = contents.written_for(question)
            if twin and wording(question) != wording(old.question):
                raise InputError(f"Entry {twin.number} has that question. Edit that one instead.")
            facts = {"question": question, "answer": answer, "held": old.held, "replaces": id}
            self.record(Event("entry", facts | {"origin": old.origin}, vectors))

    def approve(self, id: int) -> None:
        with self.changing():
            if self._entry(id).held:
                self.record(Event("approve", {"entry": id}))

    def retire(self, id: int) -> None:
        with self.changing():
            self.record(Event("retire", {"entry": self._entry(id).id}))

    def set_prompt(self, preset: str, text: str) -> None:
        text = checked("system prompt", text)
        with self.changing():
            self.record(_prompt(preset, text))

    def _entry(self, id: int) -> Entry:
        entry = self.contents.entries.get(id)
        if entry is None or entry.retired:
            raise InputError("That entry has since been edited or retired. Choose it again.")
        return entry

    def _as_events(self, drafts: Sequence[Draft], origin: str) -> list[Event]:
        texts = [text for draft in drafts if draft.vectors is None for text in draft[:2]]
        embedded = iter(self.embed(texts).reshape(len(texts) // 2, 2, -1) if texts else ())
        return [
            Event(
                "entry",
                {"question": question, "answer": answer, "origin": origin, "held": held},
                next(embedded) if vectors is None else vectors,
            )
            for question, answer, held, vectors in drafts
        ]


def _unknown(drafts: Sequence[Draft], contents: Contents) -> list[Draft]:
    known, unknown = {wording(entry.question) for entry in contents.in_use}, []
    for draft in drafts:
        draft = draft._replace(question=printable(draft.question), answer=printable(draft.answer))
        if draft.question and draft.answer and wording(draft.question) not in known:
            known.add(wording(draft.question))
            unknown.append(draft)
    return unknown


def _prompt(preset: str, text: str) -> Event:
    return Event("prompt", {"preset": preset, "text": text})
