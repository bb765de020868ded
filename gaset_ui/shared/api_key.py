"""The OpenAI key of this visitor. It stays in the session: never in a link, a log or a file."""

import os

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from gaset_io.openai_client import KEY_VARIABLE, environment_key
from gaset_ui.shared import hosting

SHARE_VARIABLE = "GASET_SHARE_KEY"


def current_key() -> str | None:
    """The key that the visitor typed, or else the host's, if the visitor may use it."""
    return st.session_state.get("typed_key") or _host_key()


def key_field(place: str = "sidebar") -> None:
    """A password field, or where the key came from. Two on one page need different `place`s.

    The field is emptied once it is read, so that the key is never sent back to the browser.
    """
    if st.session_state.get("typed_key"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Your key is kept for this tab only.", width="stretch")
            st.button("Forget key", key=f"forget-key-{place}", type="tertiary", on_click=_forget)
        return
    field = f"key-field-{place}"
    st.text_input(
        "OpenAI API key",
        type="password",
        key=field,
        on_change=_receive,
        args=(field,),
        autocomplete="off",
        placeholder="Using the key set for this app" if _host_key() else "Paste it, then Enter",
        help="Kept in memory for this tab, and never written to a link or a file. To do without "
        f"this field, set `{KEY_VARIABLE}` in the environment or in Streamlit’s secrets.",
    )


def _host_key() -> str | None:
    if hosting.is_public() and os.environ.get(SHARE_VARIABLE) != "1":
        return None
    try:
        return environment_key() or str(st.secrets.get(KEY_VARIABLE, "")).strip() or None
    except StreamlitSecretNotFoundError:
        return None


def _receive(field: str) -> None:
    st.session_state["typed_key"] = st.session_state[field].strip()
    st.session_state[field] = ""


def _forget() -> None:
    st.session_state.pop("typed_key", None)
