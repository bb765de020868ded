"""The Playground's controls."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.rules import BASELINES, RULES
from gaset.settings import Settings
from gaset_ui.playground import maps
from gaset_ui.shared import controls
from gaset_ui.shared.widgets import control


def draw(settings: Settings) -> DeltaGenerator:
    """Returns the place for the tolerance, whose examples have to wait for the source."""
    controls.source(settings)
    controls.rule(settings)
    controls.draw(*RULES[settings.rule].main_settings)
    with st.container():
        control("baseline")
        if by_hand := BASELINES.get(settings.baseline):
            control(by_hand.swept)
        if rival := RULES.get(settings.baseline):
            own = RULES[settings.rule].main_settings
            controls.draw(*(name for name in rival.main_settings if name not in own))
        if settings.baseline == "threshold":
            st.caption("Try several: a well-tuned threshold often beats the paper’s agent.")
    for_tolerance = st.container()
    with st.expander("More"):
        control("map", maps.wanted(settings), buttons=True)
        controls.more(settings)
    return for_tolerance
