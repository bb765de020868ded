"""Ask: the same agent, answering live, with a library that lasts."""

from pathlib import Path

import streamlit as st

from gaset_io.errors import InputError
from gaset_io.guardrails.presets import DISCLAIMER
from gaset_ui import layout, notices
from gaset_ui.ask import chat, live_map, opening, upkeep, words
from gaset_ui.ask.access import current_access
from gaset_ui.ask.atlas import current_atlas
from gaset_ui.ask.examples import examples
from gaset_ui.ask.sidebar import Sidebar, lookup_in

settings = layout.set_up_page("Ask")
st.html(Path(chat.__file__).with_name("page.css"))
sidebar, access = Sidebar(settings), current_access()

st.title("Ask the agent", anchor=False)
# The slots come first, so that the chat and the map keep their places between runs.
headline, messages = st.container(), st.container(key="ask-messages")
with messages:
    try:
        desk = opening.current_desk(settings, access)
        atlas = current_atlas(settings, st.empty())
        desk.choices = sidebar.choices(desk, atlas, access)
        with st.container(key="ask-busy"), st.spinner("Working. The first use downloads 90 MB."):
            desk.work()
    except InputError as error:
        opening.refuse(error)
        st.stop()
    notices.show_pending()
    if not desk.at_library:
        chat.show_messages(desk)
sidebar.show_usage()

contents, exchanges = desk.library.contents, chat.visible(desk, access)
with headline:
    caution = "In an emergency, seek care." if desk.choices.preset.checks_for_emergencies else ""
    layout.finding(words.finding(contents, settings.cost), f"{DISCLAIMER} {caution}")

left, right = st.container(key="ask-stage").columns([6, 5])
with left, st.container(gap="xsmall"):
    ending = chat.draw(desk, exchanges, lookup_in(atlas, desk))
    if not (contents.entries or contents.exchanges or desk.emergency or access.guest):
        with ending:
            upkeep.offer_a_start(desk)
    chat.draw_input(desk, examples(atlas.source, exchanges, desk.turns))
with right:
    live_map.draw(atlas, contents, exchanges)
upkeep.draw(desk, access)

# Last, so that the question is on show while its answer is being written.
if desk.calls:
    with ending, st.spinner("Waiting for the reply", show_time=True):
        desk.make_calls()
    st.rerun()
