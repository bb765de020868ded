"""What one visitor's Ask page keeps: the chat, and the background of its map."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.live.agent import LiveAgent
from gaset.live.background import Background, background_of
from gaset.live.chat import Chat
from gaset.live.library import Library, usual_path
from gaset.settings import Settings
from gaset_io import openai_client
from gaset_io.embedders import EMBEDDERS, Embedder, make_embedder
from gaset_io.errors import InputError
from gaset_ui.ask.access import Access
from gaset_ui.shared import api_key, notices, sources, state


def current_chat(settings: Settings, access: Access) -> Chat:
    chats: dict[tuple[Path | None, str], Chat] = st.session_state.setdefault("ask-chats", {})
    embedder = _embedder(settings)
    is_saved = access.saved and not st.session_state.get("ask-temporary")
    path = usual_path(embedder) if is_saved else None
    if (path, embedder.name) not in chats:
        chats[path, embedder.name] = Chat(LiveAgent(Library(path, embedder), settings))
    chat = chats[path, embedder.name]
    chat.library.embedder, chat.agent.settings = embedder, settings
    return chat


def current_background(settings: Settings, slot: DeltaGenerator) -> Background:
    if settings.source == "synthetic" or settings.story != "answers":  # nothing that one could type
        settings = Settings(embedder=settings.embedder)
    source = sources.current_source(replace(settings, epoch=0), slot)
    embedder = make_embedder(settings.embedder)  # with no leave to send: it finds what is cached
    if embedder.is_remote and source.embedder != embedder.name:
        st.caption("That is for the map and the lookup only. What you ask is sent, as you agreed.")
    make = partial(background_of, source, embedder, notices.progress_bar(slot))
    background = state.remember("background", (source, embedder.name), make)
    slot.empty()
    return background


def refuse(error: InputError) -> None:
    notices.show("error", str(error))
    with st.container(horizontal=True):
        st.button("Try again", "ask-reopen")
        st.button("Use a temporary library for now", on_click=_set, args=("ask-temporary",))


def _embedder(settings: Settings) -> Embedder:
    if EMBEDDERS[settings.embedder].is_remote and not st.session_state.get("ask-may-send"):
        message = (
            f"With this embedder, each question and answer on this page is sent to "
            f"{openai_client.server_name()}, and so is each entry that you import."
        )
        st.info(notices.as_markdown(message), icon=":material/send:")
        st.button("Agree, and go on", type="primary", on_click=_set, args=("ask-may-send",))
        st.stop()
    return make_embedder(settings.embedder, api_key.current_key(), lambda sending: True)


def _set(flag: str) -> None:
    st.session_state[flag] = True
