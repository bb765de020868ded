"""Choosing an embedder in the app: its menu, consent to send text, and what to do if it fails."""

import streamlit as st

from gaset_io.embedders import (
    ConsentNeeded,
    Embedder,
    EmbedderUnavailable,
    KeyNeeded,
    Sending,
    make_embedder,
)
from gaset_io.errors import InputError
from gaset_ui import keys, notices, state, widgets
from gaset_ui.settings import Settings

EMBEDDERS = {
    "minilm": "MiniLM (local)",
    "openai": "OpenAI (sends text)",
    "hashing": "Word parts (no download)",
}


def embedder_controls(settings: Settings) -> None:
    widgets.menu(
        "Embedder",
        "embedder",
        settings.embedder,
        EMBEDDERS,
        "What turns text into vectors. MiniLM runs where GASet does, after a 90 MB download. "
        "OpenAI’s model is the paper’s: it needs a key, and your text is sent once you agree. "
        "Word parts needs nothing, but matches wording, not meaning.",
    )
    if settings.embedder == "openai":
        keys.key_field("embedder")


def visitors_embedder(settings: Settings) -> Embedder:
    """It may send only the very texts that this visitor has agreed to."""
    agreed: frozenset[str] = st.session_state.get("agreed_texts", frozenset())
    key = keys.current_key() if settings.embedder == "openai" else None
    return make_embedder(settings.embedder, key, lambda sending: sending.texts <= agreed)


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
    else:
        notices.fail(f"{error} {meanwhile}")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if isinstance(error, ConsentNeeded):
            arguments = (error.sending, memory)
            key = f"agree-{memory}"
            st.button("Send and embed", key, type="primary", on_click=_agree, args=arguments)
        elif isinstance(error, KeyNeeded):
            with st.container(width=340):
                keys.key_field(memory)
        else:
            st.button("Try again", f"retry-{memory}", on_click=state.forget, args=(memory,))
        if isinstance(error, ConsentNeeded | EmbedderUnavailable):
            label, other = "Use the local model instead", "minilm"
            if settings.embedder == "minilm":
                label, other = "Use word parts instead: no download, less accurate", "hashing"
            st.button(label, f"swap-{memory}", on_click=state.change, kwargs={"embedder": other})


def _agree(sending: Sending, memory: str) -> None:
    st.session_state["agreed_texts"] = sending.texts
    state.forget(memory)
