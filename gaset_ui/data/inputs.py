"""Ways in: drop files, paste rows, or add a starting library."""

import csv
import io
from collections.abc import Callable
from functools import partial

import streamlit as st

from gaset_io.errors import quoted
from gaset_io.readers import File
from gaset_ui.shared import hosting, notices, uploads, widgets

PASTED = "pasted rows"
FILES_LISTED = 4
TEMPLATE = [
    ("question", "answer", "topic", "time", "cost"),
    ("When do you open?", "We open at nine, Monday to Saturday.", "Hours", "2026-03-02 09:14", 1),
    ("Can I get a refund?", "Yes, within thirty days.", "Returns", "2026-03-02 10:40", 3),
    ("are you open early", "We open at nine, Monday to Saturday.", "Hours", "2026-03-03 07:55", 1),
    ("money back please", "Yes, within thirty days.", "Returns", "2026-03-03 16:21", 3),
]


def draw() -> None:
    held = uploads.latest()
    drop, others = st.container(key="intake").columns([5, 2], vertical_alignment="bottom")
    with drop, st.container(key="drop-zone"):
        st.file_uploader(
            "Drop an FAQ or a chat log: CSV, Excel, JSON, Parquet, text, Word or embeddings",
            accept_multiple_files=True,
            key=uploads.widget_key("dropped"),
            on_change=lambda: _add(uploads.taken_from("dropped")),
            help="Files dropped together are joined. Vectors that come later join the table. "
            "No other visitor can see your data, and it is gone when you reload the page."
            + " Its embeddings stay in a private cache on this computer."
            * (not hosting.is_public()),
        )
    with others, st.container(gap="xxsmall"):
        with st.container(horizontal=True, gap="xsmall"):
            _paste()
            widgets.download("Template", template(), "gaset-template.csv")
        if held:
            st.checkbox("Add the next file to these rows", key="more-rows")


def starting_library(upload: uploads.Upload) -> None:
    st.file_uploader(
        "Starting library (optional)",
        accept_multiple_files=True,
        key=uploads.widget_key("library"),
        on_change=lambda: _start_with(uploads.taken_from("library")),
        help="The FAQ that you have today. Its entries are there from the start, for free. "
        "Without one, a few of your rows start the library.",
    )
    if library := upload.reading.library:
        name = " + ".join(file.name for file in library)
        _removal(f"Remove {quoted(name)}", lambda: uploads.start_with([]), "library")


def files_held(reading: uploads.Reading) -> None:
    if uploads.draft():
        _removal(f"Discard {quoted(reading.roles.table.name)}", uploads.discard_draft)
    elif len(reading.files) > FILES_LISTED:
        _removal(f"Remove all {len(reading.files)} files", uploads.remove)
    else:
        for at, file in enumerate(reading.files):
            rest = reading.files[:at] + reading.files[at + 1 :]
            _removal(f"Remove {quoted(file.name)}", partial(uploads.keep_only, rest), at)


def _removal(label: str, action: Callable[[], None], at: int | str = 0) -> None:
    label = notices.as_markdown(label)
    st.button(label, f"{at}-{label}", on_click=action, type="tertiary", icon=":material/close:")


def _paste() -> None:
    def use() -> None:
        st.session_state["pasting"] = False
        _add([File(PASTED, st.session_state["pasted"].encode(errors="replace"))])

    with (
        st.popover("Paste rows", icon=":material/content_paste:", key="pasting", on_change="rerun"),
        st.form("paste", border=False, width=420),
    ):
        st.text_area(
            "Rows from a spreadsheet, JSON, or one question a line",
            key="pasted",
            height=220,
            placeholder="question,answer\nWhen do you open?,At nine.",
            persist_state="session",
        )
        st.form_submit_button("Use these rows", type="primary", on_click=use)


def _add(files: list[File]) -> None:
    if files:
        uploads.add(files, more_rows=st.session_state.get("more-rows", False))
        st.session_state["more-rows"] = False


def _start_with(files: list[File]) -> None:
    if files:
        uploads.start_with(files)


def template() -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(TEMPLATE)
    return text.getvalue().encode("utf-8-sig")
