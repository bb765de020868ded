"""The way round the lessons: the outline, and the row of buttons under each."""

import streamlit as st

from gaset.settings.parameters import Number
from gaset.web.lessons import LESSONS
from gaset.web.lessons.lesson import Frame
from gaset.web.lessons.pictures.markup import tag, text
from gaset_ui.shared import layout, state, widgets

STEPS = {"Previous": -1, "Next": 1}  # mount.js listens for a slide clicker


def current_lesson() -> int:
    return state.url_value("lesson", Number(1, len(LESSONS)), 1)


def outline(number: int) -> None:
    st.radio(
        "A ten-minute tour",
        list(LESSONS),
        format_func=lambda each: f"**{each}** {LESSONS[each].title}",
        width="stretch",
        **widgets.bound("outline", number, open_lesson),
    )
    words = (
        text("dt", "", word) + text("dd", "", meaning)
        for word, meaning in LESSONS[number].words.items()
    )
    st.html(tag("div", "words", text("p", "", "Words in this lesson"), tag("dl", "", *words)))


def footer(number: int, frame: Frame) -> None:
    with st.container(key="footer", horizontal=True, vertical_alignment="center"):
        with st.popover("The formula"):
            st.markdown(LESSONS[number].formula)
        layout.link("playground", frame.link, frame.settings)
        st.space("stretch")
        with st.container(horizontal=True, width="content", wrap=False):
            for label, step in STEPS.items():
                st.button(
                    label,
                    key=label.lower(),
                    on_click=open_lesson,
                    args=(number + step,),
                    type="primary" if step > 0 else "secondary",
                    disabled=number + step not in LESSONS,
                )


def open_lesson(number: int) -> None:
    state.set_url_value("lesson", number)
    state.set_url_value("stop", None)
