"""The Trade-off page: every policy from never creating to always creating, and the saving."""

import streamlit as st

from gaset_ui import controls, notices, story
from gaset_ui.layout import set_up_page
from gaset_ui.tradeoff import markup, session, view

settings = set_up_page("Trade-off")
terms = view.terms_in_url(settings.cost)
with st.sidebar:
    controls.source(settings)
    controls.rule(settings)
    controls.alpha(settings)
    with st.expander("More"):
        controls.more(settings)

st.html(markup.STYLE)
st.html(markup.PAGE_STYLE)
title = story.retold("What does each new answer buy?", story.story_of(settings.source))
st.title(title, anchor=False)
messages, loading = st.container(), st.empty()
with messages:
    visit = session.current(settings, loading)
    notices.show_pending(keep=visit.work.wanted > 0)
    notices.warn(*visit.source.warnings)
view.follow_click(visit)

finding = st.empty()
progress = session.status(visit)
left, right = st.container(key="tradeoff").columns([2, 1], gap="medium")
curves, areas = left.empty(), right.empty()
with right:
    view.run_picker(visit)

st.subheader("In money", anchor=False)
view.price_fields(visit, terms)
savings = st.empty()


def draw_results() -> None:
    with finding:
        view.finding(visit)
    with curves:
        view.curves(visit)
    with areas:
        view.areas(visit)
    with savings:
        view.savings(visit, terms)


draw_results()
st.subheader("Take it with you", anchor=False)
view.downloads(visit, terms)
st.subheader("About this sweep", anchor=False)
view.about(visit)
session.carry_on(visit, progress, draw_results)
