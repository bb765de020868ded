"""The curves as a Plotly figure."""

from typing import Any

import plotly.graph_objects as go

from gaset_core.experiments.tradeoff import ALWAYS, NEVER, RULES, Point, Setup, Tradeoff
from gaset_ui import charts
from gaset_ui.story import retold
from gaset_ui.tradeoff import words
from gaset_ui.verdict import amount, counted

CLICKED_EPOCH = 0
EXTREMES = {NEVER: ("x", "top right"), ALWAYS: ("star", "top left")}  # marker, place of the label
AXIS = {"tickformat": ".0%", "showgrid": True, "zeroline": False}


def figure(tradeoff: Tradeoff, rules: list[str], story: str, clickable: bool) -> go.Figure:
    """A curve has its place in the legend even before it has points."""

    def scatter(points: list[Point], **style: Any) -> go.Scatter:
        return go.Scatter(
            x=[point.cost.mean for point in points] or [None],
            y=[point.mismatch.mean for point in points] or [None],
            customdata=[list(point.setup) for point in points],
            hovertext=[retold(_hover(tradeoff, point, clickable), story) for point in points],
            hovertemplate="%{hovertext}<extra></extra>",
            unselected={"marker": {"opacity": 1}},
            **style,
        )

    drawn = go.Figure()
    for policy in ("fixed", "threshold", *reversed(rules)):  # the chosen rule on top
        style, points = charts.POLICIES[policy], tradeoff.curve(policy)
        bars = {"color": style.tint(0.6), "thickness": 1.2, "width": 0}
        trace = scatter(
            points,
            mode="lines+markers",
            error_x={"array": [point.cost.margin or 0 for point in points], **bars},
            error_y={"array": [point.mismatch.margin or 0 for point in points], **bars},
            legendrank=list(charts.POLICIES).index(policy),
            **style.trace(),
        )
        drawn.add_trace(trace if policy in RULES else trace.update(marker_size=6, line_width=2))
    for setup, (symbol, place) in EXTREMES.items():
        if point := tradeoff.point(setup):
            name = words.EXTREMES[setup]
            marker = {"symbol": symbol, "size": 15, "color": charts.MISMATCH_SCALE[1]}
            label = {"text": name, "textposition": place, "cliponaxis": False}
            drawn.add_trace(
                scatter(
                    [point], name=name, mode="markers+text", marker=marker, showlegend=False, **label
                )
            )
    # Creating by chance can leave more mismatch than never creating does.
    top = max([1, *(y for trace in drawn.data for y in trace.y if y is not None)])
    spend = retold("Spent on new answers, as a share of always creating", story)
    drawn.update_xaxes(title=spend, range=[-0.025, 1.025], **AXIS)
    drawn.update_yaxes(
        title="Mismatch, as a share of never creating", range=[-0.035, 1.08 * top], **AXIS
    )
    return charts.styled(drawn, height=480).update_layout(hovermode="closest")


def alt(tradeoff: Tradeoff, rule: str) -> str:
    shows = "Mismatch against spending, a curve for each policy; lower is better."
    return f"{shows} {words.finding(tradeoff, rule)}".strip()


def run_totals(tradeoff: Tradeoff, setup: Setup, epoch: int) -> str:
    run = tradeoff.runs[setup][epoch]
    return f"{counted(run.created, 'new answer')}, mismatch {amount(run.mismatch)}"


def _hover(tradeoff: Tradeoff, point: Point, clickable: bool) -> str:
    lines = [
        f"<b>{words.label(point.setup)}</b>",
        f"Spent {words.share(point.cost)}, mismatch {words.share(point.mismatch)}",
        f"New answers: {point.created:,.0f}, the mean of {counted(point.epochs, 'epoch')}",
    ]
    if clickable and CLICKED_EPOCH in tradeoff.runs[point.setup]:
        totals = run_totals(tradeoff, point.setup, CLICKED_EPOCH)
        lines.append(f"<i>Click for epoch {CLICKED_EPOCH}: {totals}</i>")
    return "<br>".join(lines)
