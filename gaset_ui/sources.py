"""The source that a page shows. It is loaded again only when its own settings change."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui import notices, state, uploads
from gaset_ui.loading import SOURCE_FIELDS, load_source
from gaset_ui.settings import Settings


def current_source(settings: Settings, slot: DeltaGenerator) -> Source:
    """`slot` is where progress shows. After a failure there is a message, and still a source."""
    upload = uploads.current() if settings.source == "upload" else None
    dataset = upload.dataset if upload else None
    if settings.source == "upload" and dataset is None:
        st.info(
            "Upload a file of questions and answers in the sidebar; a link never carries one. "
            "Until then, this is the sample: model-written, and not medical advice.",
            icon=":material/upload_file:",
        )

    def attempt() -> Source | InputError:
        try:
            return load_source(settings, dataset, notices.progress_bar(slot))
        except InputError as error:
            return error  # remembered too, or every click would wait for the same failure

    key = (dataset and dataset.digest, *(getattr(settings, name) for name in SOURCE_FIELDS))
    outcome = state.remember("source", key, attempt)
    slot.empty()
    if isinstance(outcome, InputError):
        notices.fail(f"{outcome} Until then, these are the questions from before.")
        st.button("Try again", on_click=state.forget, args=("source",))
        outcome = st.session_state.get("last_source") or load_source(Settings())
    st.session_state["last_source"] = outcome
    return outcome
