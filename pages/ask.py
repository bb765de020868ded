"""Ask: the same agent, answering live, with a library that lasts."""

import streamlit as st

from gaset.live import words
from gaset.live.examples import examples
from gaset.live.guardrails.presets import DISCLAIMER, PRESETS
from gaset.rules import RULES
from gaset_io.errors import InputError
from gaset_ui.ask import library, live_map, messages, opening, session
from gaset_ui.ask.access import current_access
from gaset_ui.ask.sidebar import Sidebar, lookup_in
from gaset_ui.shared import layout, notices

settings, is_safe = opening.set_up_page()
sidebar, access = Sidebar(settings, is_safe), current_access()

st.title("Ask the agent", anchor=False)
# The slots come first, so that the chat and the map keep their places between runs.
headline, alerts = st.container(), st.container(key="ask-messages")
with alerts:
    try:
        session.stop_for_consent(settings)
        source = session.current_source(settings, progress := st.empty())
        chat = session.current_chat(settings, is_safe, source, access)
        background = session.current_background(source, chat, progress)
        chat.choices = sidebar.choices(chat, background, access)
        with st.container(key="ask-busy"), st.spinner("Working. The first use downloads a model."):
            chat.work()
            standing = chat.assistant.standing()
    except InputError as error:
        session.refuse(error)
        st.stop()
    notices.show_pending()
    if not chat.at_library:
        messages.show_notices(chat)
sidebar.show_usage()

contents, exchanges = chat.library.contents, messages.visible(chat, access)
with headline:
    is_health = PRESETS[st.session_state["ask-preset"]].checks_for_emergencies
    caution = f"{DISCLAIMER} In an emergency, seek care." if is_health else ""
    detail = f"{words.against_the_limit(standing)} {caution}".strip()
    layout.finding(words.finding(contents, settings, chat.assistant.scope()), detail)

left, right = st.container(key="ask-stage").columns([6, 5])
with left, st.container(gap="xsmall"):
    ending = messages.draw(chat, exchanges, lookup_in(background, chat, access), access)
    if not (contents.entries or contents.exchanges or chat.emergency or access.guest):
        with ending:
            library.offer_a_start(chat)
    messages.draw_input(chat, examples(background.source, exchanges, chat.turns))
with right:
    has_cost = "cost" in RULES[settings.rule].settings
    live_map.draw(background, contents, exchanges, has_cost, access.guest)
library.draw(chat, access)

# Last, so that the question is on show while its answer is being written.
if chat.calls:
    with ending, st.spinner("Waiting for the reply", show_time=True):
        chat.make_calls()
    st.rerun()
