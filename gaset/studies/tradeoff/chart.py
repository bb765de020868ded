"""The curves as a Plotly figure."""

import math
from typing import Any

import plotly.graph_objects as go

from gaset import charts, colours
from gaset.formatting import amount, counted
from gaset.rules import BASELINES, RULES, policies
from gaset.story import retold
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.curves import ALWAYS, NEVER, Point, Setup, Tradeoff

CLICKED_EPOCH = 0
EXTREMES = {NEVER: ("x", 85, 8), ALWAYS: ("star", -32, 70)}  # marker, and pixels to the label
LEGEND = {"orientation": "v", "x": 1, "y": 0.94, "xanchor": "right", "yanchor": "top"}
AXIS = {"tickformat": ".0%", "showgrid": True, "zeroline": False}


def figure(tradeoff: Tradeoff, rules: list[str], story: str, clickable: bool) -> go.Figure:
    """A curve has its place in the legend even before it has points."""

    def scatter(points: list[Point], **style: Any) -> go.Scatter:
        return go.Scatter(
            x=[point.cost.mean for point in points] or [math.nan],
            y=[point.mismatch.mean for point in points] or [math.nan],
            customdata=[list(point.setup) for point in points],
            hovertext=[retold(_hover(tradeoff, point, clickable), story) for point in points],
            hovertemplate="%{hovertext}<extra></extra>",
            unselected={"marker": {"opacity": 1}},
            **style,
        )

    drawn = go.Figure()
    curves = {policy: tradeoff.curve(policy) for policy in (*BASELINES, *reversed(rules))}
    for policy, points in curves.items():  # the chosen rule comes last, so that it lies on top
        record = policies()[policy]
        if len(tradeoff.epochs(policy)) > 1:
            drawn.add_trace(_band(tradeoff, policy, points))
        rank = list(policies()).index(policy)
        style = charts.line(record.name, record.colour.either, record.dash, record.marker)
        trace = scatter(points, legendrank=rank, legendgroup=policy, **style)
        drawn.add_trace(trace if policy in RULES else trace.update(marker_size=6, line_width=2))
    for setup, (symbol, right, up) in EXTREMES.items():
        if point := tradeoff.point(setup):
            name = words.EXTREMES[setup]
            marker = {"symbol": symbol, "size": 15, "color": colours.MISMATCH}
            drawn.add_trace(
                scatter([point], name=name, mode="markers", marker=marker, showlegend=False)
            )
            arrow = {"ax": right, "ay": -up, "arrowcolor": colours.GREY.either, "arrowwidth": 1}
            drawn.add_annotation(
                x=point.cost.mean, y=point.mismatch.mean, text=name, standoff=10, **arrow
            )
    # A poor policy can leave more mismatch than never creating does.
    top = max([1, *(point.mismatch.mean for points in curves.values() for point in points)])
    spend = retold("Spent on new answers, as a share of always creating", story)
    drawn.update_xaxes(title=spend, range=[-0.025, 1.025], **AXIS)
    drawn.update_yaxes(
        title="Mismatch, as a share of never creating", range=[-0.035, 1.08 * top], **AXIS
    )
    return charts.styled(drawn, height=460).update_layout(
        hovermode="closest",
        legend=LEGEND,
        legend_tracegroupgap=0,
        legend_bgcolor=colours.CLEAR,
        margin_t=10,
    )


def alt(tradeoff: Tradeoff, rule: str) -> str:
    shows = "Mismatch against spending, a curve for each policy; lower is better."
    return f"{shows} {words.finding(tradeoff, rule)}".strip()


def run_totals(tradeoff: Tradeoff, setup: Setup, epoch: int) -> str:
    run = tradeoff.runs[setup][epoch]
    return f"{counted(run.created, 'new answer')}, mismatch {amount(run.mismatch)}"


def _band(tradeoff: Tradeoff, policy: str, points: list[Point]) -> go.Scatter:
    costs = sorted(point.cost.mean for point in points)
    band = tradeoff.band(policy, costs)
    return go.Scatter(
        x=costs + costs[::-1],
        y=[each.high for each in band] + [max(each.low, 0) for each in reversed(band)],
        mode="none",
        fill="toself",
        fillcolor=colours.tint(policies()[policy].colour.either, 0.18),
        hoverinfo="skip",
        legendgroup=policy,
        showlegend=False,
    )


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
