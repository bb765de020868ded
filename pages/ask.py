"""Ask: the same agent, answering live, with a library that lasts."""

from pathlib import Path

import streamlit as st

from gaset.live import words
from gaset.live.examples import examples
from gaset.live.guardrails.presets import DISCLAIMER
from gaset_io.errors import InputError
from gaset_ui.ask import chat, library, live_map, session
from gaset_ui.ask.access import current_access
from gaset_ui.ask.sidebar import Sidebar, lookup_in
from gaset_ui.shared import layout, notices

settings = layout.set_up_page("Ask")
st.html(Path(chat.__file__).with_name("page.css"))
sidebar, access = Sidebar(settings), current_access()

st.title("Ask the agent", anchor=False)
# The slots come first, so that the chat and the map keep their places between runs.
headline, messages = st.container(), st.container(key="ask-messages")
with messages:
    try:
        conversation = session.current_conversation(settings, access)
        background = session.current_background(settings, st.empty())
        conversation.choices = sidebar.choices(conversation, background, access)
        with st.container(key="ask-busy"), st.spinner("Working. The first use downloads 90 MB."):
            conversation.work()
    except InputError as error:
        session.refuse(error)
        st.stop()
    notices.show_pending()
    if not conversation.at_library:
        chat.show_messages(conversation)
sidebar.show_usage()

contents, exchanges = conversation.library.contents, chat.visible(conversation, access)
with headline:
    caution = (
        "In an emergency, seek care." if conversation.choices.preset.checks_for_emergencies else ""
    )
    layout.finding(words.finding(contents, settings.cost), f"{DISCLAIMER} {caution}")

left, right = st.container(key="ask-stage").columns([6, 5])
with left, st.container(gap="xsmall"):
    ending = chat.draw(conversation, exchanges, lookup_in(background, conversation))
    if not (contents.entries or contents.exchanges or conversation.emergency or access.guest):
        with ending:
            library.offer_a_start(conversation)
    chat.draw_input(conversation, examples(background.source, exchanges, conversation.turns))
with right:
    live_map.draw(background, contents, exchanges)
library.draw(conversation, access)

# Last, so that the question is on show while its answer is being written.
if conversation.calls:
    with ending, st.spinner("Waiting for the reply", show_time=True):
        conversation.make_calls()
    st.rerun()
