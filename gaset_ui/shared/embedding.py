"""Choosing an embedder in the app: its menu, consent to send text, and what to do if it fails."""

import streamlit as st

from gaset.settings import Settings
from gaset_io.embedders import (
    EMBEDDERS,
    ConsentNeeded,
    Embedder,
    EmbedderUnavailable,
    KeyNeeded,
    Sending,
    make_embedder,
)
from gaset_io.errors import InputError, MachineError
from gaset_ui.shared import api_key, hosting, notices, state, widgets


def embedder_controls(settings: Settings) -> None:
    summaries = (each.summary for each in EMBEDDERS.values())
    widgets.control("embedder", explanation=" ".join(["What turns text into vectors.", *summaries]))
    if EMBEDDERS[settings.embedder].is_remote:
        api_key.key_field("embedder")


def key_for(settings: Settings) -> str | None:
    return api_key.current_key() if EMBEDDERS[settings.embedder].is_remote else None


def visitors_embedder(settings: Settings) -> Embedder:
    """It may send only the very texts that this visitor has agreed to."""
    agreed: frozenset[str] = st.session_state.get("agreed_texts", frozenset())
    return make_embedder(
        settings.embedder, key_for(settings), lambda sending: sending.texts <= agreed
    )


def withdraw_consent() -> None:
    """Consent lasts through a failure or an interruption, but not beyond the work it was for."""
    st.session_state.pop("agreed_texts", None)


def explain(error: InputError, settings: Settings, memory: str, meanwhile: str = "") -> None:
    """Say what stands in the way, and offer each way on. `memory` is the slot that holds it."""
    if isinstance(error, ConsentNeeded):
        message = f"**Send this text?** {error.sending} Nothing is sent until you agree."
        st.info(notices.as_markdown(f"{message} {meanwhile}"), icon=":material/send:")
    elif isinstance(error, KeyNeeded):
        st.info(notices.as_markdown(f"{error} {meanwhile}"), icon=":material/key:")
    elif isinstance(error, MachineError) and hosting.is_public():
        notices.show("error", f"{error.for_strangers} {meanwhile}")
    else:
        notices.show("error", f"{error} {meanwhile}")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if isinstance(error, ConsentNeeded):
            arguments = (error.sending, memory)
            key = f"agree-{memory}"
            st.button("Send and embed", key, type="primary", on_click=_agree, args=arguments)
        elif isinstance(error, KeyNeeded):
            with st.container(width=340):
                api_key.key_field(memory)
        else:
            st.button("Try again", f"retry-{memory}", on_click=state.forget, args=(memory,))
        if isinstance(error, ConsentNeeded | EmbedderUnavailable):
            other = EMBEDDERS[settings.embedder].fallback
            swap, label = {"embedder": other}, EMBEDDERS[other].suggestion
            st.button(label, f"swap-{memory}", on_click=state.change, kwargs=swap)


def _agree(sending: Sending, memory: str) -> None:
    st.session_state["agreed_texts"] = sending.texts
    state.forget(memory)
