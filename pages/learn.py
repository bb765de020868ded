"""Learn: a ten-minute tour, one lesson at a time."""

import streamlit as st

from gaset_ui import notices
from gaset_ui.layout import set_up_page
from gaset_ui.learn import stage, tour
from gaset_ui.learn.lessons import LESSONS

set_up_page("Learn")
st.html(stage.HERE / "page.css")
number = tour.current_lesson()
with st.sidebar:
    tour.outline(number)

with st.container(key="heading"):
    st.title(f"{number}\\. {LESSONS[number].title}", anchor=False)
    frames, stop = stage.current_frames(number)
    notices.show_pending()
stage.show(number, frames, stop)
tour.footer(number, frames[stop])
stage.prepare(number + 1)
