"""The Playground's controls."""

import streamlit as st

from gaset.rules import BASELINES, RULES
from gaset.settings import Settings
from gaset_ui.shared import controls
from gaset_ui.shared.widgets import control


def draw(settings: Settings) -> None:
    controls.source(settings)
    controls.rule(settings)
    controls.draw(*RULES[settings.rule].main_settings)
    with st.container():
        control("baseline")
        if by_hand := BASELINES.get(settings.baseline):
            control(by_hand.swept)
        if settings.baseline == "threshold":
            st.caption("Try several: a well-tuned threshold often beats the paper’s rule.")
    control("map", settings.projection, buttons=True)
    with st.expander("More"):
        controls.more(settings)
