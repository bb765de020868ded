"""The parts of the Regret page."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.settings import Settings
from gaset.settings.parameters import Choice
from gaset.studies.regret import figures, tables, words
from gaset.studies.regret.experiment import DIMENSIONS, Size
from gaset_ui.regret.session import Visit
from gaset_ui.shared import controls, layout, state, widgets

HOW_TO_READ = (
    "<p>These questions are random points, each made of d numbers. A slope is how steeply a line "
    "in the chart climbs. At 1, every question adds as much regret as the last, and lower is "
    "better.</p>"
    "<p>The theory’s limit, d / (d + 2), is for long streams and a far larger α. The paper does "
    "not say which c and α it ran, so its slopes need not equal ours.</p>"
)


def sidebar(settings: Settings) -> None:
    st.caption("The paper’s agent and its own estimator, on made-up questions.")
    controls.draw("cost", "alpha")
    where = "Where the questions lie. The paper’s wording fits both the ball and the sphere."
    widgets.control("shape", explanation=where)
    widgets.control(
        "learn", explanation="The cure for the trap. The paper’s agent learns only when it reuses."
    )
    with st.expander("More"):
        controls.draw("noise", "ridge", "seed")


def dimension_in_url() -> int:
    return state.url_value("d", Choice(DIMENSIONS), DIMENSIONS[0])


def dimension_picker(dimension: int) -> None:
    def change(chosen: int) -> None:
        state.set_url_value("d", None if chosen == DIMENSIONS[0] else chosen)

    st.segmented_control(
        "Dimension of the heat map and of W",
        DIMENSIONS,
        format_func="d = {}".format,
        required=True,
        label_visibility="collapsed",
        **widgets.bound("regret-dimension", dimension, change),
    )


def growth(visit: Visit) -> None:
    curves = visit.curves()
    with _side_by_side(f"growth-{len(visit)}"):
        alt = f"Regret against questions, on log scales. {words.finding(curves)}"
        widgets.chart(figures.regret(curves), f"regret-{len(visit)}", alt)
        st.html(_slope_table(words.table(curves)))


def trap(visit: Visit, dimension: int) -> None:
    if not (cells := visit.cells(dimension)):
        return
    size = Size(cells[0].length, min(cell.epochs for cell in cells))
    sentence = words.trap(cells)
    with st.container():
        st.markdown(f"**{sentence}**")
        alt = f"Total cost at each c and α. {sentence}"
        widgets.chart(figures.grid(cells), f"grid-{len(visit)}", alt)
        st.caption(
            f"Each number is total cost, from {words.extent(size)}. A trapped agent’s bounds are "
            "so wide that it always pays. It learns only when it reuses, so they stay wide."
        )
        if trapped := [cell for cell in cells if cell.trapped]:
            cell = min(trapped, key=lambda cell: (abs(cell.cost - 1), cell.alpha))
            run = replace(visit.settings, dimension=dimension, length=size.length)
            label = f"Watch the trap at c = {cell.cost:g}, α = {cell.alpha:g} in the Playground →"
            layout.link("playground", label, replace(run, cost=cell.cost, alpha=cell.alpha))


def learning(visit: Visit, dimension: int) -> None:
    if not (curves := visit.curves()):
        return
    sentence = words.learning(curves)
    with st.container():
        st.markdown(f"**{sentence}**")
        with _side_by_side(f"learning-{len(visit)}"):
            alt = f"The error in W against questions. {sentence}"
            widgets.chart(figures.learning(curves), f"learning-{len(visit)}", alt)
            for epoch in (curve.first for curve in curves if curve.dimension == dimension):
                figure = figures.metrics(epoch.metric, epoch.estimates[-1])
                alt = f"The true W in {dimension} dimensions, above the agent’s last estimate."
                widgets.chart(figure, f"metrics-{len(visit)}", alt)
        st.caption(
            "W says which differences between questions matter: mismatch is (x − f)ᵀW(x − f). The "
            "error is ‖Ŵ − W‖ in the Frobenius norm, and the matrices are the first trial’s. A "
            "reused entry is close to its question, so late feedback says little about W. "
            "Learning from new answers adds entries that are further away."
        )


def downloads(visit: Visit, running: bool) -> None:
    curves = visit.curves()
    cells = [cell for dimension in DIMENSIONS for cell in visit.cells(dimension)]
    with st.container(horizontal=True):
        for label, name, rows in (
            ("Slopes", "slopes", tables.slope_rows(curves)),
            ("Regret of each run", "runs", tables.regret_rows(curves)),
            ("Heat map", "grid", tables.grid_rows(cells)),
            ("Error in W", "w", tables.metric_rows(curves)),
        ):
            make = partial(tables.as_csv, rows, visit.settings)
            file_name = f"gaset-regret-{name}.csv"
            widgets.download(f"{label} (CSV)", make, file_name, disabled=running or not rows)


def about() -> None:
    st.markdown(
        "- Regret is the agent’s total cost, less that of the best library in hindsight. The paper "
        "and the CSV files call these two ALG and OPT. Total cost is c × new answers + mismatch.\n"
        "- The best library is chosen with every question known, by k-means at ten horizons.\n"
        "- k-means can miss the very best library, so the true regret is slightly higher.\n"
        "- Each trial draws its own W, questions, noise and coins. Bands and ± are 95% intervals.\n"
        "- This redraws Figure 1 of Xu, Jain, Wilder and Singh, [Online Decision Making with "
        "Generative Action Sets](https://arxiv.org/abs/2509.25777). So does `gaset regret`."
    )


def _side_by_side(key: str) -> DeltaGenerator:
    return st.container(horizontal=True, gap="medium", key=f"regret-pair-{key}")


def _slope_table(rows: list[tuple[str, ...]]) -> str:
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in words.COLUMNS)
    body = "".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in others)}</tr>'
        for first, *others in rows
    )
    return (
        f'<table class="figures" data-part="slopes"><caption>{HOW_TO_READ}</caption>'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    )
