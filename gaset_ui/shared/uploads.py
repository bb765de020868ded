"""The files that one visitor's session keeps, and the sidebar's uploader."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import streamlit as st

from gaset.settings import Settings
from gaset_io.dataset import Dataset
from gaset_io.embedding_cache import Memory
from gaset_io.errors import InputError, quoted
from gaset_io.readers import Choices, File, Roles, make_dataset, open_files
from gaset_io.readers.columns import selection
from gaset_io.readers.messages.flattening import flattened
from gaset_io.readers.table import Table, find_column
from gaset_ui.shared import hosting, layout, state

UNCHANGED = "The current run is unchanged."


@dataclass(frozen=True)
class Reading:
    """Files, and how they are read."""

    files: list[File]
    roles: Roles
    choices: Choices = field(default_factory=Choices)
    library: list[File] = field(default_factory=list)

    @property
    def as_it_came(self) -> Table:
        """With a row for each message, if it had one."""
        table = self.roles.table
        return (
            table.talk.source if table.talk and table.talk.source and table.talk.fields else table
        )

    @cached_property
    def inner_fields(self) -> list[str]:
        """Of the records in its lists, which may be messages that were not recognised."""
        table = self.as_it_came
        cells = (cell for name in table.columns for cell in table.sample(name)[:5])
        records = (r for cell in cells if isinstance(cell, list) for r in cell[:5])
        return list({key: 0 for r in records if isinstance(r, dict) for key in flattened(r)})

    @cached_property
    def groups(self) -> dict[str, tuple[str, list[tuple[str, int]]]]:
        """For each column that splits the log, such as its tenants: their kind, and their rows."""
        table = self.roles.table
        free = (name for name in table.columns if name not in self.roles.columns.values())
        kinds = selection.groups(table, free)
        return {name: (kind, selection.counted(table, name)) for name, kind in kinds.items()}


@dataclass(frozen=True)
class Upload:
    reading: Reading
    dataset: Dataset

    @property
    def files(self) -> list[File]:
        return self.reading.files


@dataclass(frozen=True)
class Draft:
    """Files that opened, but give no rows until the visitor chooses other columns."""

    reading: Reading
    problem: str


def current() -> Upload | None:
    upload: Upload | None = st.session_state.get("upload")
    return upload


def draft() -> Draft | None:
    waiting: Draft | None = st.session_state.get("upload_draft")
    return waiting


def latest() -> Reading | None:
    """What the next file or choice applies to."""
    held = draft() or current()
    return held.reading if held else None


def file_arguments() -> list[str]:
    """The upload's files and choices, as a command's arguments."""
    if (upload := current()) is None:
        return []
    files, library = ([f.name for f in part] for part in (upload.files, upload.reading.library))
    return upload.reading.choices.as_arguments(files, library)


def add(new: list[File], *, more_rows: bool = False) -> None:
    """Vectors join the table that is held, and a table joins vectors. Otherwise they replace it."""
    held = latest()
    with _reporting():
        if held and more_rows:
            _open([*held.files, *new], held)
            return
        table = open_files(new, Choices())
        places = held.roles.table.vector_files if held else ()
        worded = [file for at, file in enumerate(held.files if held else []) if at not in places]
        if worded and len(table.vector_files) == len(new):
            _open([*worded, *new], held)
        elif held and not worded and not table.vector_files:
            _join_or_replace(held, new, table)
        else:
            _open(new, held, table)


def keep_only(files: list[File]) -> None:
    if not files:
        remove()
        return
    with _reporting():
        _open(files, latest())


def choose(**changes: Any) -> None:
    """Read the same files with other `Choices`."""
    if (held := latest()) is None:
        return
    choices = replace(held.choices, **changes)
    with _reporting("That choice was not applied."):
        table = held.roles.table
        if changes.keys() & {"sheet", "header", "encoding", "separator"}:
            # The columns may have other names now.
            choices = replace(choices, columns={}, only=(), messages={}, answerers=())
        elif "messages" in changes:
            choices = replace(choices, columns={}, only=())
        if _layout(choices, table) != _layout(held.choices, table):
            table = open_files(held.files, choices)
        reading = replace(held, roles=Roles(table, choices.columns), choices=choices)
        if draft() or table is not held.roles.table or "day_first" in changes:
            _try(reading)
        else:
            _use(reading)


def _layout(choices: Choices, table: Table) -> Choices:
    """Those that decide how files become a table. Messages are paired in order of time."""
    is_timed = bool(table.talk and table.talk.fields)
    return replace(
        choices,
        columns={r: name for r, name in choices.columns.items() if is_timed and r == "time"},
        day_first=choices.day_first if is_timed else None,
        turns=None if choices.turns == "first" else choices.turns,
        only=(),
        keep_failed=False,
    )


def start_with(library: Sequence[File]) -> None:
    if upload := current():
        with _reporting():
            _use(replace(upload.reading, library=list(library)))
            state.change(starters=Settings.starters, start=Settings.start)


def add_log(files: list[File]) -> None:
    """The FAQ that is held becomes the log's starting library."""
    if (upload := current()) and files:
        with _reporting():
            _try(Reading(files, Roles(open_files(files, Choices()), {}), library=upload.files))
            state.change(starters=Settings.starters, start=Settings.start)


def taken_from(name: str) -> list[File]:
    """What an uploader holds. The session keeps the files, so it is left empty for the next."""
    dropped = st.session_state.get(widget_key(name)) or []
    empty_widget(name)
    return [File(file.name, file.getvalue()) for file in dropped]


def discard_draft() -> None:
    st.session_state.pop("upload_draft", None)


def remove() -> None:
    st.session_state.pop("upload", None)
    discard_draft()
    put_away()
    state.forget_all()  # what was worked out from it goes too
    if st.session_state["settings"].source == "upload":
        state.change(source=Settings.source, **_order(None))


@contextmanager
def _reporting(outcome: str = UNCHANGED) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        state.notify("error", f"{error} {outcome}")


def _join_or_replace(vectors: Reading, new: list[File], table: Table) -> None:
    try:
        _open([*new, *vectors.files], vectors)
    except InputError:
        _open(new, None, table)
        if not draft():
            name = quoted(vectors.roles.table.name)
            state.notify("warning", f"The vectors in {name} do not match, so they were put aside.")


def _open(files: list[File], before: Reading | None, table: Table | None = None) -> None:
    """Choices carry over to a file of the same name, as far as its columns allow."""
    names = {file.name for file in files}
    related = before and any(file.name in names for file in before.files)
    choices = replace(before.choices, only=()) if before and related else Choices()
    if table is None or choices != Choices():
        try:
            table = open_files(files, choices)
        except InputError:
            if choices == Choices():
                raise
            choices, table = Choices(), open_files(files, Choices())
    columns = {r: n for r, n in choices.columns.items() if not n or find_column(table, n)}
    source = table.talk.source if table.talk else None
    if (choices.messages or choices.answerers) and not source:  # the new file has other fields
        choices, table, columns = Choices(), open_files(files, Choices()), {}
    library = before.library if before and related else []
    _try(Reading(files, Roles(table, columns), replace(choices, columns=columns), library))


def _try(reading: Reading) -> None:
    try:
        _use(reading)
    except InputError as error:
        if (
            len(reading.as_it_came) < 2 and not reading.inner_fields
        ):  # no choice of columns would help
            raise
        st.session_state["upload_draft"] = Draft(reading, str(error))
        if st.session_state.get("page") != "data":
            state.notify("error", f"{error} {UNCHANGED}")


def _use(reading: Reading) -> None:
    dataset = make_dataset(reading.roles, reading.files, reading.choices, reading.library)
    if hosting.is_public():
        before = current()
        kept = before.dataset.memory if before and before.files == reading.files else None
        dataset = replace(dataset, memory=kept or Memory())
    state.change(source="upload", map=Settings.map, **_order(dataset))
    st.session_state["upload"] = Upload(reading, dataset)
    discard_draft()


def _order(dataset: Dataset | None) -> dict[str, str]:
    """Choosing a time column puts the questions in its order, until the visitor says otherwise."""
    before = current()
    if dataset is not None and dataset.times is not None:
        return {} if before and before.dataset.times is not None else {"order": "time"}
    return {"order": Settings.order} if st.session_state["settings"].order == "time" else {}


def widget_key(name: str) -> str:
    return f"{name}-{st.session_state.get(f'emptied-{name}', 0)}"


def empty_widget(name: str) -> None:
    """By giving it a new key."""
    st.session_state[f"emptied-{name}"] = st.session_state.get(f"emptied-{name}", 0) + 1


def put_away() -> None:
    """For a run that hides the sidebar's uploader, whose return must not look like a removal."""
    empty_widget("uploader")


def draw() -> None:
    key = widget_key("uploader")
    if key not in st.session_state:  # it was hidden, and comes back empty
        st.session_state["listed_files"] = {}
    st.file_uploader(
        "Or use your own",
        accept_multiple_files=True,
        key=key,
        on_change=_receive,
        args=(key,),
        help="An FAQ or a chat log, as CSV, Excel, JSON or Parquet, with or without embeddings. "
        "The Data page shows how it was read.",
    )
    if upload := current():
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.text(f"{upload.dataset.name}\n{len(upload.dataset):,} usable rows", width="stretch")
            st.button("Remove", type="tertiary", on_click=remove)
    if latest():
        label = "Choose the new file’s columns" if draft() else "See how it was read"
        layout.link("data", f"{label} →", st.session_state["settings"])


def _receive(key: str) -> None:
    """The widget forgets its files when it is hidden, so the session keeps those in use."""
    before: dict[str, File] = st.session_state.get("listed_files", {})
    listed = {
        file.file_id: before.get(file.file_id) or File(file.name, file.getvalue())
        for file in st.session_state.get(key) or []
    }
    if new := [file for file_id, file in listed.items() if file_id not in before]:
        add(new)
    else:
        keep_only([f for f in _in_use() if f in listed.values() or f not in before.values()])
    st.session_state["listed_files"] = listed  # only now: the next upload may interrupt a read
    if any(file not in _in_use() for file in listed.values()):
        empty_widget("uploader")  # or it would list a file that was refused or replaced


def _in_use() -> list[File]:
    return upload.files if (upload := current()) else []
