"""The uploader, and the files that a session keeps."""

from dataclasses import dataclass

import streamlit as st

from gaset_io.dataset import Dataset
from gaset_io.errors import InputError
from gaset_io.readers import File, read_files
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
    key = f"uploader-{st.session_state.get('times_emptied', 0)}"
    if key not in st.session_state:  # it was hidden, and comes back empty
        st.session_state["listed_files"] = {}
    st.file_uploader(
        "Or use your own",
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
    """The widget forgets its files when it is hidden, so the session keeps those in use."""
    before: dict[str, File] = st.session_state.get("listed_files", {})
    listed = {
        file.file_id: before.get(file.file_id) or File(file.name, file.getvalue())
        for file in st.session_state.get(key) or []
    }
    if new := [file for file_id, file in listed.items() if file_id not in before]:
        _use(_still_wanted(new) + new)
    else:
        _use([file for file in _held() if file in listed.values() or file not in before.values()])
    st.session_state["listed_files"] = listed  # only now: the next upload may interrupt a read
    if list(listed.values()) != [file for file in _held() if file in listed.values()]:
        _empty_widget()  # or it would list a file that was refused or replaced


def _use(files: list[File]) -> None:
    if not files:
        _remove()
        return
    try:
        st.session_state["upload"] = Upload(files, read_files(files))
    except InputError as error:
        state.notify("error", f"{error} The current run is unchanged.")
    else:
        state.change(source="upload", map=Settings.map)


def _held() -> list[File]:
    return upload.files if (upload := current()) else []


def _still_wanted(new: list[File]) -> list[File]:
    """A lone NPZ joins the table held, and a lone table joins an NPZ that has no table yet."""
    if len(new) > 1 or (len(_held()) > 1 and not (new[0].kind == "numpy")):
        return []
    return [file for file in _held() if (file.kind == "numpy") != (new[0].kind == "numpy")]


def _remove() -> None:
    st.session_state.pop("upload", None)
    _empty_widget()
    if st.session_state["settings"].source == "upload":
        state.change(source=Settings.source)


def _empty_widget() -> None:
    st.session_state["times_emptied"] = st.session_state.get("times_emptied", 0) + 1  # a new key
