"""The Playground: the agent races a baseline on the same questions."""

import streamlit as st

from gaset_ui.playground import library_view, maps, notes, player, presenting, runs, sidebar
from gaset_ui.shared import faq, notices, review, tolerance
from gaset_ui.shared.layout import set_up_page
from gaset_ui.shared.widgets import told

settings = set_up_page("Playground")
is_presenting, position = presenting.is_on(), presenting.linked_position()
with st.container():
    if is_presenting:
        presenting.draw_controls(settings)
    else:
        with st.sidebar:
            for_tolerance = sidebar.draw(settings)
        with st.container(horizontal=True, vertical_alignment="center", key="heading"):
            st.title(told("Reuse an answer, or pay for a new one?"), anchor=False)
            presenting.offer()

# The slots come first, so that the player keeps its place, and its position, between runs.
messages, progress = st.container(), st.empty()
with messages:
    run = runs.current_run(settings, progress)
    race = run.race
    scene = maps.current_scene(race.source, settings)
    notices.show_pending(keep=maps.is_provisional(race.source, settings))
with st.container(key="below-headline", gap="xxsmall"):  # page.css puts it there
    faq.offer(race.source, settings)
    notes.offer_cure(race)
    notices.warn(review.notice(race.source), *race.source.warnings, race.number_warning)
    notices.sampled(race.source)

send_shading = player.show(scene, race, at=position, presenting=is_presenting)
if not is_presenting:
    with for_tolerance:
        tolerance.draw(race.source, settings)
    library_view.draw(race)
    notes.about_the_run(race)

# The slow extras come last, when the race is already on the screen.
maps.improve(race.source, settings)
is_the_plane = maps.wanted(settings) == "pca"
shading_progress = st.empty()
shadings = run.shade(notices.progress_bar(shading_progress)) if is_the_plane else None
shading_progress.empty()
send_shading(shadings)
runs.prepare_next_steps(run)
