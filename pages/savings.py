"""The Savings page: what reuse saves on a whole log, at a limit on wrong answers."""

from itertools import count

import streamlit as st

from gaset.studies import TABLE_STYLE
from gaset.studies.savings import markup, words
from gaset.studies.savings.result import Savings
from gaset_ui.savings import keeper, review, session, view
from gaset_ui.shared import controls, embedding, jobs, notices, tolerance
from gaset_ui.shared.layout import set_up_page

settings = set_up_page("Savings")
pricing = view.pricing_in_url()
st.html(TABLE_STYLE)
st.html(markup.STYLE)
heading = st.container(horizontal=True, vertical_alignment="center", key="heading")
heading.title("What would reuse save?", anchor=False)
job = jobs.held()
with st.container():
    visit = session.current(settings, job)
    keeper.restore(visit)
    review.take_actions(visit)
    session.get_going(visit, job)
    session.carry(visit)
    notices.show_pending(keep=job.running)
    if job.problem:
        embedding.explain(job.problem, visit.settings, "savings")
with st.container(key="unseen-keeper"):
    keeper.store(visit)
    kept_again = st.empty()


def so_far() -> Savings | None:
    plan = visit.plan
    return Savings.so_far(plan, pricing) if plan else None


savings, has_card = so_far(), visit.is_reviewing or visit.is_auditing
with heading:
    review.offer(visit)
    view.report_button(visit, savings)

with st.sidebar:
    controls.source(settings)
    controls.draw("max_wrong")
    view.price_fields(pricing)
    if savings and savings.plan.is_rated:
        st.caption(f"The ratings chose a tolerance of {savings.comparison.tolerance:g}.")
    elif visit.study:
        tolerance.draw(visit.study.source, settings)
    with st.expander("More"):
        view.currency_field(pricing)
        view.no_text_switch()
        controls.draw("seed")
        if settings.source != "synthetic":
            if visit.settings.order != "time":
                controls.draw("order")
            embedding.embedder_controls(settings)

with st.container(gap="xxsmall", key="reviewing" if has_card else "headline"):
    finding, warnings = st.empty(), st.container()
card, result = st.container() if has_card else None, st.empty()
if savings and visit.upload and words.needs_a_log(savings):
    with warnings:
        is_a_log = view.ask_for_a_log()
    if not is_a_log:
        with finding:
            view.finding(savings, job.running)
        st.stop()
progress, drawings = session.status(visit, job), count()


def draw_result(savings: Savings | None) -> None:
    drawing = next(drawings)
    if drawing and visit.session and visit.session.model:
        with kept_again:
            keeper.store(visit, drawing)
    with finding:
        view.finding(savings, job.running)
    if savings:
        with result:
            view.result(savings, not has_card, drawing)


draw_result(savings)
if savings:
    with warnings:
        notices.warn(*savings.source.warnings, *words.cautions(savings))
if card:
    with card:
        review.draw(visit, savings, job.running)
elif savings and (visit.has_result or not job.running):
    view.lists(savings)
    if savings.is_judged and visit.has_result:
        view.uses(savings)
if savings and (visit.has_result or not job.running):
    view.about(savings)
jobs.follow(job, progress, visit.results, lambda: draw_result(so_far()))
