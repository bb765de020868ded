"""What one visitor's Ask page keeps: the chat, and the background of its map."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.live.assistant import Assistant
from gaset.live.background import Background, background_of
from gaset.live.chat import Chat
from gaset.live.library import embedder_kind, local_embedder_named, usual_path
from gaset.settings import Settings
from gaset_io.embedders import UNNAMED, make_embedder
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui.ask.access import Access
from gaset_ui.shared import api_key, notices, sources, state


def current_source(settings: Settings, slot: DeltaGenerator) -> Source:
    if settings.source == "synthetic" or settings.story != "answers":  # nothing that one could type
        settings = Settings(embedder=settings.embedder)
    return sources.current_source(replace(settings, epoch=0, visitors=0), slot)


def current_chat(settings: Settings, is_safe: bool, source: Source, access: Access) -> Chat:
    chats: dict[tuple[Path | None, str], Chat] = st.session_state.setdefault("ask-chats", {})
    may_send = bool(st.session_state.get("ask-may-send"))
    # Left to itself, it takes the embedder that can read the loaded data.
    automatic = local_embedder_named(source.embedder) if settings.embedder == UNNAMED else None
    usual = automatic or make_embedder(settings.embedder)
    is_saved = access.has_file and not st.session_state.get("ask-temporary")
    path = usual_path(usual) if is_saved else None
    kind = embedder_kind(settings.embedder, path, if_new=usual.kind)
    embedder = make_embedder(kind, api_key.current_key(), lambda sending: may_send)
    if (path, embedder.name) not in chats:
        chats[path, embedder.name] = Chat(Assistant(path, embedder=embedder))
    chat = chats[path, embedder.name]
    chat.library.embedder = embedder
    chat.assistant.settings, chat.assistant.has_head_start = settings, is_safe
    chat.assistant.safeguards = "all" if is_safe else False
    return chat


def current_background(source: Source, chat: Chat, slot: DeltaGenerator) -> Background:
    embedder = make_embedder(chat.library.embedder.kind)  # it may send nothing, so uses the cache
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


def stop_for_consent(settings: Settings) -> None:
    embedder = make_embedder(settings.embedder)
    if embedder.is_remote and not st.session_state.get("ask-may-send"):
        message = (
            f"With this embedder, each question and answer on this page is sent to "
            f"{embedder.server}, and so is each entry that you import."
        )
        st.info(notices.as_markdown(message), icon=":material/send:")
        st.button("Agree, and go on", type="primary", on_click=_set, args=("ask-may-send",))
        st.stop()


def _set(flag: str) -> None:
    st.session_state[flag] = True
