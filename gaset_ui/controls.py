"""The sidebar. Each control shows one setting and changes it; the settings are the truth."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from gaset_ui import state, uploads
from gaset_ui.settings import NUMBERS, Settings

COSTS = (
    *(0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1),
    *(1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 30, 50, 70, 100),
)
ALPHAS = (0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10)
HUNDREDTHS = tuple(step / 100 for step in range(101))

SOURCES = {"maternal": "Maternal health (sample)", "synthetic": "Synthetic", "upload": "Your file"}
SHAPES = {"ball": "Ball", "sphere": "Sphere", "clusters": "Clusters"}
BASELINES = {
    "matched": "Fixed p, as many new answers",
    "fixed": "Fixed p, set by hand",
    "threshold": "Cosine threshold",
}
ESTIMATORS = {
    "auto": "Automatic",
    "calibrated": "Calibrated (for text)",
    "quadratic": "Quadratic (the paper’s)",
}


def draw(settings: Settings) -> None:
    _source(settings)
    _slider(
        "Cost of a new answer (c)",
        "cost",
        settings.cost,
        COSTS,
        "In units of mismatch. On text, a wholly unrelated answer has a mismatch of about 1, so "
        "c = 2 means that a new answer costs as much as two of those.",
    )
    _slider(
        "Caution (α)",
        "alpha",
        settings.alpha,
        ALPHAS,
        "How far the agent’s bounds reach either side of its estimate. The lower bound picks the "
        "entry to reuse; the upper bound sets the chance of paying instead.",
    )
    _baseline(settings)
    _segments("Map", "map", settings.projection, {"pca": "PCA", "tsne": "t-SNE"})
    with st.expander("More"):
        _more(settings)


def _source(settings: Settings) -> None:
    _menu("Questions", "source", settings.source, SOURCES)
    with st.container(gap="xsmall"):
        if settings.source == "synthetic":
            _segments("Shape", "shape", settings.shape, SHAPES)
            left, right = st.columns(2)
            with left:
                _number("Dimension", "dimension", settings.dimension)
            with right:
                _number("Noise (σ)", "noise", settings.noise, step=0.01)
            if settings.shape != "sphere":
                st.caption("The baseline matches by direction only, which favours the agent here.")
        else:
            note = st.empty()  # always there, so that the uploader keeps its place
            if settings.source == "maternal":
                note.caption("Model-written. Not medical advice.")
            uploads.draw()


def _baseline(settings: Settings) -> None:
    with st.container():
        _menu(
            "Compare with",
            "baseline",
            settings.baseline,
            BASELINES,
            "Fixed p pays by chance, whatever the question. A threshold pays when no stored "
            "question is near, as a semantic cache does. Otherwise both reuse the nearest entry.",
        )
        if settings.baseline == "fixed":
            _slider("Chance of a new answer (p)", "p", settings.p, HUNDREDTHS)
        elif settings.baseline == "threshold":
            _slider("Pay beyond this distance", "threshold", settings.threshold, HUNDREDTHS)
            st.caption("Try several: a well-tuned threshold often beats the agent.")


def _more(settings: Settings) -> None:
    _menu(
        "Estimator",
        "estimator",
        settings.estimator,
        ESTIMATORS,
        "How the agent predicts mismatch. Automatic is quadratic on synthetic streams, and "
        "calibrated on the rest.",
    )
    st.toggle(
        "Learn from new answers",
        help="The paper’s agent learns only when it reuses. A paid answer also shows, for free, "
        "how well the stored ones would have done.",
        **_bound("learn", settings.learn),
    )
    _number("Seed", "seed", settings.seed)
    _number("Length (most questions)", "length", settings.length, step=500)
    _number("Starting entries", "starters", settings.starting_entries)
    _number("Strength of the prior (λ)", "ridge", settings.ridge, step=0.5)
    if settings.source != "synthetic":
        _segments("Order", "order", settings.order, {"shuffled": "Shuffled", "file": "File order"})


def _bound(name: str, value: object) -> dict[str, Any]:
    """A widget's arguments that make it show `value`, and write back to the setting `name`."""
    key = f"control-{name}"
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: state.change(**{name: st.session_state[key]})}


def _slider(
    label: str, name: str, value: float, stops: Sequence[float], explanation: str | None = None
) -> None:
    options = sorted({*map(float, stops), value})  # a link may hold a value between the stops
    st.select_slider(
        label, options, format_func="{:.10g}".format, help=explanation, **_bound(name, value)
    )


def _number(label: str, name: str, value: float, step: float = 1) -> None:
    allowed = NUMBERS[name]
    st.number_input(
        label,
        allowed.low,
        allowed.high,
        getattr(Settings, name) if name != "starters" else value,  # what an emptied box becomes
        step=step,
        format="%g" if isinstance(step, float) else None,
        **_bound(name, value),
    )


def _menu(
    label: str, name: str, value: str, names: Mapping[str, str], explanation: str | None = None
) -> None:
    st.selectbox(
        label, list(names), format_func=names.__getitem__, help=explanation, **_bound(name, value)
    )


def _segments(label: str, name: str, value: str, names: Mapping[str, str]) -> None:
    st.segmented_control(
        label,
        list(names),
        format_func=names.__getitem__,
        required=True,
        width="stretch",
        **_bound(name, value),
    )
