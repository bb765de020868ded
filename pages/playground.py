"""The Playground: the agent races a baseline on the same questions."""

import streamlit as st

from gaset_ui import controls, library_view, notices, player, presenting, runs
from gaset_ui.layout import set_up_page
from gaset_ui.story import retold, story_of

settings = set_up_page("Playground")
is_presenting, position = presenting.is_on(), presenting.linked_position()
with st.container():
    if is_presenting:
        presenting.draw_controls(settings)
    else:
        with st.sidebar:
            controls.draw(settings)
        with st.container(horizontal=True, vertical_alignment="center", key="heading"):
            title = retold("Reuse an answer, or pay for a new one?", story_of(settings.source))
            st.title(title, anchor=False)
            presenting.offer()

# The slots come first, so that the player keeps its place, and its position, between runs.
messages, progress = st.container(), st.empty()
with messages:
    notices.show_pending()
    race = runs.current_race(settings, progress)
    scene = runs.current_scene(race.source, settings)
    notices.offer_cure(race)
    notices.warn(*race.source.warnings)

player.show(scene, race, at=position, presenting=is_presenting)
if not is_presenting:
    library_view.draw(race)
    notices.about_the_run(race)
