"""The Playground: the agent races a baseline on the same questions."""

import streamlit as st

from gaset_ui import controls, library_view, notices, player, runs, verdict
from gaset_ui.layout import set_up_page

settings = set_up_page("Playground")
with st.sidebar:
    controls.draw(settings)

st.title("Reuse an answer, or pay for a new one?", anchor=False)
# The slots come first, so that the player keeps its place, and its position, between runs.
messages, progress = st.container(), st.empty()
with messages:
    notices.show_pending()
    race = runs.current_race(settings, progress)
    scene = runs.current_scene(race.source, settings)
    notices.offer_cure(race)
    notices.warn(*race.source.warnings)

player.show(scene, race, verdict.finding(race), verdict.reason(race))
library_view.draw(race)
notices.about_the_run(race)
