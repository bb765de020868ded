"""The sidebar. Any page can draw a part of it."""

import streamlit as st

from gaset_ui import sources, uploads, widgets
from gaset_ui.loading import starting_entries
from gaset_ui.settings import CHOICES, Settings

COSTS = (
    *(0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1),
    *(1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 30, 50, 70, 100),
)
ALPHAS = (0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10)
HUNDREDTHS = tuple(step / 100 for step in range(101))

SOURCES = {
    "maternal": "Maternal health (sample)",
    "ads": "Adverts (sample)",
    "synthetic": "Synthetic",
    "medquad": "MedQuAD (public)",
    "vira": "VIRA (public)",
    "banking77": "Banking77 (public)",
    "upload": "Your file",
}
SOURCE_NOTES = {
    "maternal": "Model-written. Not medical advice.",
    "ads": "Model-written. No real people or brands.",
}
RULES = {"paper": "The paper’s", "lookahead": "Look-ahead"}
SHAPES = {
    "ball": "Ball",
    "sphere": "Sphere",
    "clusters": "Clusters",
    "shifting": "Clusters that shift half-way",
}
BASELINES = {
    "matched": "Fixed p, as many new answers",
    "fixed": "Fixed p, set by hand",
    "threshold": "Cosine threshold",
    "best": "Best threshold, in hindsight",
}
ESTIMATORS = {
    "auto": "Automatic",
    "calibrated": "Calibrated (for text)",
    "quadratic": "Quadratic (Algorithm 1)",
    "squared_linear": "Squared-linear + cosine",
    "squared_linear_literal": "Squared-linear, as printed",
    "neural": "Neural network + cosine",
}
ORDERS = {"shuffled": "Shuffled", "file": "As in the file", "time": "By the time column"}
STARTS = {"random": "The FAQ, or else at random", "kmeans": "One for each k-means cluster"}


def draw(settings: Settings) -> None:
    source(settings)
    rule(settings)
    cost(settings)
    alpha(settings)
    _baseline(settings)
    widgets.segments("Map", "map", settings.projection, {"pca": "PCA", "tsne": "t-SNE"})
    with st.expander("More"):
        more(settings)


def source(settings: Settings) -> None:
    widgets.menu("Questions", "source", settings.source, SOURCES)
    with st.container(gap="xsmall"):
        if settings.source == "synthetic":
            uploads.put_away()
            widgets.menu("Shape", "shape", settings.shape, SHAPES)
            left, right = st.columns(2)
            with left:
                widgets.number("Dimension", "dimension", settings.dimension)
            with right:
                widgets.number("Noise (σ)", "noise", settings.noise, step=0.01)
            if settings.shape != "sphere":
                st.caption("The baseline matches by direction only, which favours the agent here.")
        else:
            note = st.empty()  # always there, so that the uploader keeps its place
            if text := SOURCE_NOTES.get(settings.source) or sources.credit_line(settings.source):
                note.caption(text)
            uploads.draw()


def rule(settings: Settings) -> None:
    with st.container(gap="xsmall"):
        widgets.segments(
            "Rule",
            "rule",
            settings.rule,
            RULES,
            "The paper’s rule pays by a coin, weighted by how bad a reuse could be. Look-ahead "
            "also counts what a new answer would save on later questions.",
        )
        if settings.rule == "lookahead":
            st.caption("GASet’s extension. No regret proof.")


def cost(settings: Settings) -> None:
    widgets.slider(
        "Cost of a new answer (c)",
        "cost",
        settings.cost,
        COSTS,
        "In units of mismatch. On text, a wholly unrelated answer has a mismatch of about 1, so "
        "c = 2 means that a new answer costs as much as two of those.",
    )


def alpha(settings: Settings) -> None:
    widgets.slider(
        "Caution (α)",
        "alpha",
        settings.alpha,
        ALPHAS,
        "How far the agent’s bounds reach either side of its estimate. The lower bound picks the "
        "entry to reuse; the upper bound decides whether to pay instead.",
    )


def more(settings: Settings) -> None:
    widgets.slider(
        "Share of reuses with feedback",
        "feedback",
        settings.feedback,
        HUNDREDTHS[::5],
        "Most people never say how well an answer did. At 0, no reuse teaches the agent anything.",
    )
    if settings.rule == "lookahead":
        widgets.toggle("Knows how many questions will come", "horizon", settings.horizon)
    else:
        _estimator(settings)
    widgets.number("Seed", "seed", settings.seed)
    widgets.number("Reshuffle (epoch)", "epoch", settings.epoch)
    widgets.number("Length (most questions)", "length", settings.length, step=500)
    upload = uploads.current() if settings.source == "upload" else None
    starters = starting_entries(settings, upload.dataset if upload else None)
    widgets.number("Starting entries", "starters", starters)
    if settings.source != "synthetic":
        widgets.menu("Which entries start", "start", settings.starts_by, STARTS)
        widgets.menu("Order", "order", settings.order, ORDERS)
        sources.embedder_controls(settings)


def _estimator(settings: Settings) -> None:
    widgets.menu(
        "Estimator",
        "estimator",
        settings.estimator,
        {name: ESTIMATORS.get(name, name) for name in CHOICES["estimator"].options},
        "How the agent predicts mismatch. Automatic is quadratic on synthetic streams, and "
        "calibrated on the rest.",
    )
    widgets.toggle(
        "Learn from new answers",
        "learn",
        settings.learn,
        "The paper’s agent learns only when it reuses. A paid answer also shows, for free, how "
        "well the stored ones would have done.",
    )
    widgets.number("Strength of the prior (λ)", "ridge", settings.ridge, step=0.5)


def _baseline(settings: Settings) -> None:
    with st.container():
        widgets.menu(
            "Compare with",
            "baseline",
            settings.baseline,
            BASELINES,
            "Fixed p pays by chance, whatever the question. A threshold pays when no stored "
            "question is near, as a semantic cache does. Otherwise both reuse the nearest entry.",
        )
        if settings.baseline == "fixed":
            widgets.slider("Chance of a new answer (p)", "p", settings.p, HUNDREDTHS)
        elif settings.baseline == "threshold":
            widgets.slider("Pay beyond this distance", "threshold", settings.threshold, HUNDREDTHS)
            st.caption("Try several: a well-tuned threshold often beats the paper’s rule.")
