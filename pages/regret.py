"""The Regret page: Figure 1 of the paper, the never-learning trap, and how W is learned."""

import streamlit as st

from gaset.studies import TABLE_STYLE
from gaset.studies.regret import words
from gaset_ui.regret import session, view
from gaset_ui.shared import jobs, layout, notices

settings = layout.set_up_page("Regret")
dimension = view.dimension_in_url()
with st.sidebar:
    view.sidebar(settings)

st.html(TABLE_STYLE)
st.title("What does it cost not to know the future?", anchor=False)
job = jobs.held()
visit = session.current(settings, job)
with st.container():
    notices.show_pending(keep=job.running)
    jobs.show_problem(job)

finding = st.empty()
progress = session.status(visit, job)
growth = st.empty()
with st.container(horizontal=True, vertical_alignment="bottom"):
    st.subheader("Too much caution is a trap", anchor=False)
    view.dimension_picker(dimension)
trap = st.empty()
st.subheader("Learning what matters (W)", anchor=False)
learning = st.empty()


def draw_results() -> None:
    curves = visit.curves()
    with finding:
        layout.finding(words.finding(curves), words.reason(curves))
    with growth:
        view.growth(visit)
    with trap:
        view.trap(visit, dimension)
    with learning:
        view.learning(visit, dimension)


draw_results()
st.subheader("Take it with you", anchor=False)
view.downloads(visit, job.running)
st.subheader("About this study", anchor=False)
view.about()
jobs.follow(job, progress, lambda: len(visit), draw_results)
