"""The Trade-off page: every policy from never creating to always creating, and the saving."""

import streamlit as st

from gaset.rules import RULES
from gaset.studies import TABLE_STYLE
from gaset.studies.tradeoff import markup
from gaset_ui.shared import controls, notices, sweep_runner
from gaset_ui.shared.layout import set_up_page
from gaset_ui.shared.widgets import told
from gaset_ui.tradeoff import session, view

settings = set_up_page("Trade-off")
terms = view.terms_in_url(settings.cost)
with st.sidebar:
    controls.source(settings)
    controls.rule(settings)
    rule = RULES[settings.rule]
    controls.draw(*(name for name in rule.main_settings if name != rule.swept))
    with st.expander("More"):
        controls.more(settings)

st.html(TABLE_STYLE)
st.title(told("What does each new answer buy?"), anchor=False)
messages, loading = st.container(), st.empty()
with messages:
    visit = session.current(settings, loading)
    notices.show_pending(keep=visit.running)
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
    areas.html(markup.area_table(visit.tradeoff, visit.rules))
    with savings:
        view.savings(visit, terms)


draw_results()
st.subheader("Take it with you", anchor=False)
view.downloads(visit, terms)
st.subheader("About this sweep", anchor=False)
view.about(visit)
sweep_runner.carry_on(visit, progress, draw_results)
