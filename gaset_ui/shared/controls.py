"""The sidebar's groups of controls. Any page can draw some of them."""

import streamlit as st

from gaset.rules import FILES, RULES
from gaset.runs.loading import starting_entries
from gaset.settings import Settings
from gaset.settings.sources import SOURCES
from gaset_io.pair_vectors import has_one_vector
from gaset_ui.shared import embedding, uploads
from gaset_ui.shared.widgets import control


def draw(*names: str) -> None:
    for name in names:
        control(name)


def source(settings: Settings) -> None:
    control("source")
    with st.container(gap="xsmall"):
        if settings.source == "synthetic":
            uploads.put_away()
            control("shape")
            for column, name in zip(st.columns(2), ("dimension", "noise"), strict=True):
                with column:
                    control(name)
            if settings.shape != "sphere":
                st.caption("The baseline matches by direction only, which favours the agent here.")
        else:
            note = st.empty()  # always there, so that the uploader keeps its place
            if text := SOURCES[settings.source].note:
                note.caption(text)
            uploads.draw()


def rule(settings: Settings) -> None:
    with st.container(gap="xsmall"):
        summaries = " ".join(each.summary for each in RULES.values())
        control("rule", explanation=summaries, buttons=not FILES)
        if caveat := RULES[settings.rule].caveat(settings):
            st.caption(caveat)
        if settings.rule in FILES:
            st.button("Run it again", type="tertiary", icon=":material/refresh:")


def more(settings: Settings) -> None:
    """All but the tolerance, which has a place of its own, beside its examples."""
    rules = [RULES[key] for key in (settings.rule, settings.baseline) if key in RULES]
    of_the_rule = {n: None for rule in rules for n in rule.more_settings if n != "tolerance"}
    draw("feedback", *of_the_rule, "seed", "epoch", "length")
    upload = uploads.current() if settings.source == "upload" else None
    control("starters", starting_entries(settings, upload.dataset if upload else None))
    if settings.source != "synthetic":
        control("start", settings.starts_by)
        draw("order", "visitors")
        vectors_of(upload)
        embedding.embedder_controls(settings)


def vectors_of(upload: uploads.Upload | None) -> None:
    if upload and has_one_vector(upload.dataset):
        control("vectors_of")
