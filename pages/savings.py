"""The Savings page: what reuse saves on a whole log, at a limit on wrong answers."""

import streamlit as st

from gaset.studies import TABLE_STYLE
from gaset.studies.savings import markup, words
from gaset.studies.savings.result import Savings
from gaset_ui.savings import session, view
from gaset_ui.shared import controls, embedding, notices, sweep_runner, tolerance
from gaset_ui.shared.layout import set_up_page

settings = set_up_page("Savings")
terms = view.terms_in_url()
st.html(TABLE_STYLE)
st.html(markup.STYLE)
heading = st.container(horizontal=True, vertical_alignment="center", key="heading")
heading.title("What would reuse save?", anchor=False)
with st.container():
    visit = session.current(settings)
    savings = visit.savings(terms)
    notices.show_pending(keep=visit.running)
    if visit.problem:
        embedding.explain(visit.problem, visit.settings, "savings")
    elif savings:
        notices.warn(*savings.source.warnings, *words.cautions(savings))
with heading:
    view.report_button(visit, savings)

with st.sidebar:
    controls.source(settings)
    controls.draw("max_wrong")
    view.price_fields(terms)
    if visit.study:
        tolerance.draw(visit.study.source, settings)
    with st.expander("More"):
        view.currency_field(terms)
        view.no_text_switch()
        controls.draw("seed")
        if settings.source != "synthetic":
            if visit.settings.order != "time":
                controls.draw("order")
            embedding.embedder_controls(settings)

result = st.empty()
progress = session.status(visit)


def draw_result(so_far: Savings | None) -> None:
    with result:
        view.result(visit, so_far)


draw_result(savings)
if savings and (visit.has_result or not visit.running):
    view.lists(savings)
    if savings.study.is_judged and visit.is_loaded and visit.has_result:
        view.uses(savings)
    view.about(savings)
sweep_runner.carry_on(visit, progress, lambda: draw_result(visit.savings(terms)))
