"""The Regret page's charts, as Plotly figures."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from gaset.studies.intervals import Interval
from gaset.studies.regret.experiment import DIMENSIONS, GRID_ALPHAS, GRID_COSTS, Cell, Curve
from gaset.style import charts, colours
from gaset.style.formatting import amount
from gaset_core.geometry import Floats

MARKERS = ("circle", "square", "diamond")
STYLES = {
    d: charts.line(f"d = {d}", colour, marker=marker)
    for d, colour, marker in zip(DIMENSIONS, colours.DIMENSIONS, MARKERS, strict=True)
}
LOG_AXIS = {"type": "log", "tickformat": ",~r", "showgrid": True, "minorloglabels": "complete"}
RATIO_TICKS = (1, 3, 10, 30, 100)
THEORY_LINE = {"dash": "dash", "width": 1.5}


def regret(curves: Sequence[Curve]) -> go.Figure:
    figure = go.Figure()
    for curve in curves:
        _add_line(figure, curve, curve.first.horizons, curve.mean("regret"), "%{y:,.1f}", log=True)
        _add_theory(figure, curve)
    key = {"color": colours.GREY.either, **THEORY_LINE}
    figure.add_scatter(
        x=[None], y=[None], name="As steep as the theory allows", mode="lines", line=key
    )
    figure.update_xaxes(title="Questions so far (log scale)", dtick="D2", **LOG_AXIS)
    figure.update_yaxes(title="Regret: the extra cost so far (log scale)", dtick="D2", **LOG_AXIS)
    return charts.styled(figure, height=470)


def learning(curves: Sequence[Curve]) -> go.Figure:
    figure = go.Figure()
    for curve in curves:
        _add_line(figure, curve, curve.first.snapshots, curve.mean("metric_error"), "%{y:.1%}")
    figure.update_traces(marker_size=7, line_width=2, selector={"mode": "lines+markers"})
    figure.update_xaxes(title="Questions, log scale", dtick=1, **LOG_AXIS)
    figure.update_yaxes(title="Error, as a share of W", tickformat=".0%", rangemode="tozero")
    return charts.styled(figure, height=380)


def metrics(truth: Floats, estimate: Floats) -> go.Figure:
    """W above its estimate, entry by entry."""
    figure = go.Figure().set_subplots(
        2, 1, subplot_titles=("The true W", "The agent’s estimate"), vertical_spacing=0.12
    )
    for row, matrix in enumerate((truth, estimate), start=1):
        text = [[f"{round(value, 2) + 0:.2f}" for value in line] for line in matrix.tolist()]
        cells = _tiles(matrix.tolist(), text, colorscale=colours.SIGNED_TILES, zmin=-1, zmax=1)
        figure.add_trace(cells.update(showscale=False, hoverinfo="skip"), row, 1)
    figure.update_xaxes(visible=False).update_yaxes(visible=False, autorange="reversed")
    return charts.styled(figure, height=380)


def grid(cells: Sequence[Cell]) -> go.Figure:
    """Total cost grows with c whatever the agent does, so the colour is its ratio to OPT."""
    found = {(cell.cost, cell.alpha): cell for cell in cells}
    rows = [[found.get((cost, alpha)) for alpha in GRID_ALPHAS] for cost in GRID_COSTS]
    tiles = _tiles(
        [[math.log(cell.ratio) if cell else None for cell in row] for row in rows],
        [[_label(cell) if cell else "" for cell in row] for row in rows],
        hovertext=[[_hover(cell) if cell else "" for cell in row] for row in rows],
        hovertemplate="%{hovertext}<extra></extra>",
        hoverongaps=False,
        colorscale=colours.RATIO_TILES,
        zmin=0,
        zmax=math.log(RATIO_TICKS[-1]),
        colorbar={
            "title": {"text": "Cost over the best library’s", "side": "top"},
            "orientation": "h",
            "len": 0.6,
            "tickvals": np.log(RATIO_TICKS).tolist(),
            "ticktext": [f"{tick}×" for tick in RATIO_TICKS],
            "thickness": 10,
        },
    )
    figure = go.Figure(tiles)
    for update, title, values in (
        (figure.update_xaxes, "Caution (α)", GRID_ALPHAS),
        (figure.update_yaxes, "Cost of a new answer (c)", GRID_COSTS),
    ):
        ticks = {"tickvals": list(range(len(values))), "ticktext": [f"{v:g}" for v in values]}
        update(title=title, showgrid=False, zeroline=False, **ticks)
    return charts.styled(figure, height=450)


def _add_line(
    figure: go.Figure,
    curve: Curve,
    steps: Sequence[int],
    values: list[Interval],
    number: str,
    log: bool = False,
) -> None:
    style, means = STYLES[curve.dimension], [value.mean for value in values]
    # A log scale cannot reach 0, so a band that does is cut short.
    lows = [max(value.low, value.mean / 2 if log else 0) for value in values]
    figure.add_scatter(
        x=[*steps, *reversed(steps)],
        y=[*(value.high for value in values), *reversed(lows)],
        mode="none",
        fill="toself",
        fillcolor=colours.tint(style["line"]["color"], 0.12),
        showlegend=False,
        hoverinfo="skip",
    )
    hover = f"{number} after %{{x:,}} questions"
    figure.add_scatter(x=list(steps), y=means, hovertemplate=hover, **style)


def _add_theory(figure: go.Figure, curve: Curve) -> None:
    """The theory gives a slope but no height, so its line starts where the fitted one does."""
    if not curve.slope:
        return
    horizons, marker = curve.first.horizons, STYLES[curve.dimension]["marker"]
    logs = np.log(np.divide(horizons, horizons[0]))
    starts = np.log([value.mean for value in curve.mean("regret")]) - curve.slope.mean * logs
    figure.add_scatter(
        x=[horizons[0], horizons[-1]],
        y=np.exp(starts.mean() + curve.theory * logs[[0, -1]]).tolist(),
        mode="lines+markers",
        line={"color": marker["color"], **THEORY_LINE},
        marker={"symbol": f"{marker['symbol']}-open", "size": [0, 8]},
        showlegend=False,
        hoverinfo="skip",
    )


def _tiles(values: object, text: list[list[str]], **more: object) -> go.Heatmap:
    return go.Heatmap(
        z=values,
        text=text,
        texttemplate="%{text}",
        textfont={"size": 14, "color": colours.TILE_INK},
        xgap=3,
        ygap=3,
        **more,
    )


def _label(cell: Cell) -> str:
    total = f"{cell.total:,.{0 if cell.total >= 100 else 1}f}"
    return f"{total}<br><b>trap</b>" if cell.trapped else total


def _hover(cell: Cell) -> str:
    return (
        f"<b>c = {cell.cost:g}, α = {cell.alpha:g}</b><br>"
        f"Total cost {amount(cell.total)}: {cell.ratio:,.1f} times the best library’s<br>"
        f"New answers: {cell.created:,.0f}<br>"
        f"Trapped in {cell.trapped_epochs} of {cell.epochs}"
    )
