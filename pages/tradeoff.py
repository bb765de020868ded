"""The Trade-off page: the user's setting, on every policy's curve from never paying to always."""

import streamlit as st

from gaset.rules import RULES
from gaset.studies import TABLE_STYLE
from gaset_ui.shared import controls, faq, jobs, notices, review, tolerance
from gaset_ui.shared.layout import set_up_page
from gaset_ui.shared.widgets import told
from gaset_ui.tradeoff import prices, session, view

settings = set_up_page("Trade-off")
pricing, measure = prices.in_url(settings), view.measure_in_url()
with st.sidebar:
    controls.source(settings)
    controls.rule(settings)
    controls.draw(*RULES[settings.rule].main_settings)
    for_tolerance = st.container()
    with st.expander("More"):
        controls.more(settings)

st.html(TABLE_STYLE)
st.title(told("What does each new answer gain?"), anchor=False)
messages, loading = st.container(), st.empty()
job = jobs.held()
with messages:
    visit = session.current(settings, job, loading)
    notices.show_pending(keep=job.running)
    jobs.show_problem(job)
view.follow_click(visit)
with for_tolerance:
    tolerance.draw(visit.source, settings)

finding = st.empty()
faq.offer(visit.source, settings)
notices.warn(review.notice(visit.source), *visit.source.warnings)
notices.sampled(visit.source)
progress = session.status(visit, job)
left, right = st.container(key="tradeoff").columns([2, 1], gap="medium")
curves = left.empty()
with right:
    view.measure_picker(measure)
    areas = st.empty()
    prices.link_to_savings(settings)


def draw_results() -> None:
    priced = visit.priced(pricing)
    with finding.container():
        view.finding(visit, job, priced)
        prices.note(priced)
    with curves:
        view.curves(visit, measure)
    with areas.container():
        view.areas(visit, priced, measure)


draw_results()
st.subheader("Take it with you", anchor=False)
view.downloads(visit, job, visit.priced(pricing))
st.subheader("About this sweep", anchor=False)
view.about(visit)
jobs.follow(job, progress, lambda: len(visit), draw_results)
