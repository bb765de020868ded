"""The uploader, and the files that a session keeps."""

from dataclasses import dataclass

import streamlit as st

from gaset_io.dataset import Dataset
from gaset_io.errors import InputError
from gaset_io.readers import TABLE_READERS, File, read_files
from gaset_ui import state
from gaset_ui.settings import Settings


@dataclass(frozen=True)
class Upload:
    files: list[File]
    dataset: Dataset


def current() -> Upload | None:
    upload: Upload | None = st.session_state.get("upload")
    return upload


def draw() -> None:
    # A new key after each upload empties the widget; the session keeps the files.
    key = f"uploader-{st.session_state.get('uploads_made', 0)}"
    st.file_uploader(
        "Or use your own",
        type=[*TABLE_READERS, ".npz"],
        accept_multiple_files=True,
        key=key,
        on_change=_receive,
        args=(key,),
        help="A CSV or Parquet file with **question** and **answer** columns, embedded where "
        "GASet runs. To use ready embeddings, add an NPZ file with the arrays "
        "`question_embedding` and `answer_embedding`, in the same row order.",
    )
    if upload := current():
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.text(f"{upload.dataset.name}\n{len(upload.dataset):,} usable rows", width="stretch")
            st.button("Remove", type="tertiary", on_click=_remove)


def _receive(key: str) -> None:
    files = [File(file.name, file.getvalue()) for file in st.session_state.get(key) or []]
    if not files:
        return
    st.session_state["uploads_made"] = st.session_state.get("uploads_made", 0) + 1
    files = _still_wanted(files) + files
    try:
        st.session_state["upload"] = Upload(files, read_files(files))
    except InputError as error:
        state.notify("error", f"{error} The current run is unchanged.")
    else:
        state.change(source="upload", map=Settings.map)


def _still_wanted(new: list[File]) -> list[File]:
    """A lone NPZ joins the table held, and a lone table joins an NPZ that has no table yet."""
    held = upload.files if (upload := current()) else []
    if len(new) > 1 or (len(held) > 1 and not new[0].holds_vectors):
        return []
    return [file for file in held if file.holds_vectors != new[0].holds_vectors]


def _remove() -> None:
    st.session_state.pop("upload", None)
    if st.session_state["settings"].source == "upload":
        state.change(source=Settings.source)
