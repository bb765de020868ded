"""A saved library and its upkeep. Every change is on disk before anyone can see it."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gaset.live.contents import Contents, Entry, is_made_up
from gaset.live.events import STORED_TYPE, Event
from gaset.live.file import LibraryFile
from gaset.live.wording import wording
from gaset_core.geometry import Floats
from gaset_io.embed import cut_warnings
from gaset_io.embedders import DEFAULT, EMBEDDERS, UNNAMED, Embedder, make_embedder
from gaset_io.errors import InputError, quoted
from gaset_io.locations import data_folder
from gaset_io.text import checked, printable
from gaset_io.tfidf import codes


class Draft(NamedTuple):
    """An entry on its way in. The fields after `vectors` come from an export."""

    question: str
    answer: str
    held: bool = False
    vectors: Floats | None = None  # (2, d), if the library's embedder has made them already
    prompt: str | None = None
    origin: str = ""  # only "lookup" is kept, so that a made-up answer stays known as one
    wrong_for: tuple[str, ...] = ()
    corrects: str = ""  # the `answer_key` that it was exported with, if its answer has changed


class Imported(NamedTuple):
    """What became of an import's rows."""

    added: int
    corrected: int
    differing: int  # left out, since the library has another answer to their question


def answer_key(answer: str) -> str:
    return "a" + hashlib.sha256(answer.encode(errors="replace")).hexdigest()[:10]


def usual_path(embedder: Embedder) -> Path:
    """Each embedder has its own file, since their vectors cannot be mixed."""
    if chosen := os.environ.get("GASET_LIBRARY"):
        return Path(chosen).expanduser()
    suffix = "" if embedder.kind == DEFAULT.kind else f"-{embedder.kind}"
    return data_folder() / f"library{suffix}.sqlite"


def local_embedder_named(name: str | None) -> Embedder | None:
    local = (make_embedder(kind) for kind, each in EMBEDDERS.items() if not each.is_remote)
    return next((embedder for embedder in local if embedder.name == name), None)


def embedder_kind(chosen: str, path: Path | None, if_new: str | None = None) -> str:
    """If none was chosen, a library has its own; but never one that would send text unasked."""
    own = chosen == UNNAMED and path and local_embedder_named(LibraryFile(path, None).made_with())
    return own.kind if own else if_new or chosen


class Library:
    """One thread at a time. Other threads and processes may each open the same file."""

    def __init__(self, path: Path | None, embedder: Embedder) -> None:
        self.path, self.embedder = path, embedder
        self._file = LibraryFile(path, embedder.name)
        self.contents = Contents()
        self.events: list[Event] = []
        self._warnings: list[str] = []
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

    def embed(self, texts: Sequence[str], *, warn: bool = True) -> Floats:
        """Past the embedding cache, which outlives a temporary library."""
        order = sorted(set(texts), key=len)
        self.embedder.approve(order)
        batches = list(self.embedder.encode_in_batches(order))
        vectors, cut = (np.concatenate(part) for part in zip(*batches, strict=True))
        self._warnings += cut_warnings(int(cut.sum()), self.embedder) if warn else []
        if self.contents.width not in (None, vectors.shape[1]):
            raise InputError(
                f"The library holds vectors of {self.contents.width:,} dimensions, but "
                f"{quoted(self.embedder.name)} now gives {vectors.shape[1]:,}. Use another file."
            )
        row = {text: row for row, text in enumerate(order)}
        return vectors[[row[text] for text in texts]].astype(STORED_TYPE)

    def embed_answers(self, answers: Sequence[str]) -> Floats:
        """Labels, and text that the embedder cannot read, match only when they are the same."""
        if (tfidf := self.contents.tfidf) and self.contents.width:
            return tfidf.vectors(answers, self.contents.width).astype(STORED_TYPE)
        vectors = self.embed(answers)
        for row, answer in enumerate(answers):
            if self.contents.has_labels or not self.embedder.can_read(answer):
                vectors[row] = codes([answer], vectors.shape[1])[0]
        return vectors

    def take_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return list(dict.fromkeys(warnings))

    def add(self, drafts: Sequence[Draft]) -> Imported:
        """Import entries. A question that is there already keeps its answer, unless corrected."""
        self.refresh()
        drafts, corrected, differing = _distinct(drafts), 0, 0
        for draft in drafts:
            twin = _twin_of(draft, self.contents)
            if twin and draft.corrects == answer_key(twin.answer):
                self.edit(twin.id, twin.question, draft.answer)
                corrected += 1
            elif twin and twin.answer != draft.answer:
                differing += 1
        new = [draft for draft in drafts if not _twin_of(draft, self.contents)]
        events = self._as_events(new, "import")
        with self.changing() as contents:
            events = [e for e, d in zip(events, new, strict=True) if not _twin_of(d, contents)]
            self.record(*events)
        return Imported(len(events), corrected, differing)

    def start_again(self, drafts: Sequence[Draft]) -> Path | None:
        """Returns where a copy of the old library was kept. Edited prompts stay."""
        events = self._as_events(_distinct(drafts), "start")
        with self.changing() as contents:
            copy = self._file.start_again()
            self.record(*(_prompt(*edited) for edited in contents.prompts.items()), *events)
        return copy

    def edit(self, id: int, question: str, answer: str) -> None:
        """Earlier replies keep the words that they were shown with."""
        question, answer = checked("question", question), checked("answer", answer)
        vectors = np.vstack([self.embed([question]), self.embed_answers([answer])])
        with self.changing() as contents:
            old = self._entry(id)
            rivals = (e for e in contents.twins(question) if e.prompt in (None, old.prompt))
            twin = next(rivals, None)
            if twin and wording(question) != wording(old.question):
                raise InputError(f"Entry {twin.number} has that question. Edit that one instead.")
            facts = {"question": question, "answer": answer, "held": old.held, "replaces": id}
            self.record(
                Event("entry", facts | {"origin": old.origin, "prompt": old.prompt}, vectors)
            )

    def approve(self, id: int) -> None:
        with self.changing():
            if self._entry(id).held:
                self.record(Event("approve", {"entry": id}))

    def retire(self, id: int) -> None:
        with self.changing():
            self.record(Event("retire", {"entry": self._entry(id).id}))

    def restore(self, id: int) -> None:
        """Undo `retire`. The entry keeps its number and its age."""
        with self.changing() as contents:
            old = contents.entries.get(id)
            if old is None or any(each.number == old.number for each in contents.in_use):
                raise InputError("That entry is in use again, or the library was started again.")
            facts: dict[str, object] = {"question": old.question, "answer": old.answer}
            facts |= {"origin": old.origin, "detail": old.detail, "prompt": old.prompt}
            facts |= {"held": old.held, "replaces": id}
            self.record(Event("entry", facts, old.vectors, time=old.time))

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
        embedded: Iterator[Floats] = iter(())
        if lacking := [draft for draft in drafts if draft.vectors is None]:
            questions = self.embed([draft.question for draft in lacking])
            answers = self.embed_answers([draft.answer for draft in lacking])
            embedded = iter(np.stack([questions, answers], axis=1))
        events = []
        for draft in drafts:
            facts: dict[str, object] = {"question": draft.question, "answer": draft.answer}
            facts |= {"origin": draft.origin or origin, "held": draft.held}
            facts |= {"prompt": draft.prompt} if draft.prompt else {}
            facts |= {"wrong_for": list(draft.wrong_for)} if draft.wrong_for else {}
            vectors = next(embedded) if draft.vectors is None else draft.vectors
            events.append(Event("entry", facts, vectors))
        return events


def _distinct(drafts: Sequence[Draft]) -> list[Draft]:
    """The first for each question under each prompt."""
    found: dict[tuple[str, str | None, str], Draft] = {}
    for draft in drafts:
        draft = draft._replace(question=printable(draft.question), answer=printable(draft.answer))
        if draft.question and draft.answer:
            found.setdefault((wording(draft.question), draft.prompt, draft.origin), draft)
    return list(found.values())


def _twin_of(draft: Draft, contents: Contents) -> Entry | None:
    """The entry that has its place. A made-up answer keeps no real one out."""
    made_up = is_made_up(draft.origin, draft.answer)
    twins = (each for each in contents.twins(draft.question) if made_up or not each.is_made_up)
    return next((each for each in twins if draft.prompt in (None, each.prompt)), None)


def _prompt(preset: str, text: str) -> Event:
    return Event("prompt", {"preset": preset, "text": text})
