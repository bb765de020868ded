"""Open this visitor's library, or say why not and stop the page."""

from pathlib import Path

import streamlit as st

from gaset_io import openai_client
from gaset_io.embedders import Embedder, make_embedder
from gaset_io.errors import InputError
from gaset_io.saved_library.agent import LiveAgent
from gaset_io.saved_library.library import Library, usual_path
from gaset_io.saved_library.replay import Rule
from gaset_ui import keys, notices
from gaset_ui.ask.access import Access
from gaset_ui.ask.desk import Desk
from gaset_ui.ask.rule import rule_of
from gaset_ui.settings import Settings


def current_desk(settings: Settings, access: Access) -> Desk:
    desks: dict[tuple[Path | None, str], Desk] = st.session_state.setdefault("ask-desks", {})
    embedder = _embedder(settings)
    is_saved = access.saved and not st.session_state.get("ask-temporary")
    path = usual_path(embedder) if is_saved else None
    if (path, embedder.name) not in desks:
        desks[path, embedder.name] = Desk(LiveAgent(Library(path, embedder), Rule()))
    desk = desks[path, embedder.name]
    desk.library.embedder, desk.agent.rule = embedder, rule_of(settings)
    return desk


def refuse(error: InputError) -> None:
    notices.fail(str(error))
    with st.container(horizontal=True):
        st.button("Try again", "ask-reopen")
        st.button("Use a temporary library for now", on_click=_set, args=("ask-temporary",))


def _embedder(settings: Settings) -> Embedder:
    if settings.embedder == "openai" and not st.session_state.get("ask-may-send"):
        message = (
            f"With this embedder, each question and answer on this page is sent to "
            f"{openai_client.server_name()}, and so is each entry that you import."
        )
        st.info(notices.as_markdown(message), icon=":material/send:")
        st.button("Agree, and go on", type="primary", on_click=_set, args=("ask-may-send",))
        st.stop()
    return make_embedder(settings.embedder, keys.current_key(), lambda sending: True)


def _set(flag: str) -> None:
    st.session_state[flag] = True
