"""The curves as a Plotly figure."""

import math
from typing import Any

import plotly.graph_objects as go

from gaset.rules import BASELINES, RULES, policies
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.curves import ALWAYS, MEASURES, NEVER, Point, Setup, Tradeoff
from gaset.style import charts, colours
from gaset.style.formatting import counted
from gaset.style.story import retold

CLICKED_EPOCH = 0
EXTREMES = {NEVER: ("x", 85, 8), ALWAYS: ("star", -32, 70)}  # marker, and pixels to the label
LEGEND = {"orientation": "v", "x": 1, "y": 0.94, "xanchor": "right", "yanchor": "top"}
HEIGHTS = {
    "mismatch": "Mismatch, as a share of never paying",
    "wrong": "Wrong answers, as a share of all questions",
}
AXIS = {"tickformat": ".0%", "showgrid": True, "zeroline": False}


def figure(
    tradeoff: Tradeoff,
    rules: list[str],
    story: str,
    clickable: bool,
    measure: str = "mismatch",
    own: Setup | None = None,
) -> go.Figure:
    """A curve has its place in the legend even before it has points. `own` gets a ring."""

    def scatter(points: list[Point], **style: Any) -> go.Scatter:
        return go.Scatter(
            x=[point.cost.mean for point in points] or [math.nan],
            y=[point.height(measure) for point in points] or [math.nan],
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
            drawn.add_trace(_band(tradeoff, policy, points, measure))
        rank = list(policies()).index(policy)
        style = charts.line(record.name, record.colour.either, record.dash, record.marker)
        trace = scatter(points, legendrank=rank, legendgroup=policy, **style)
        drawn.add_trace(trace if policy in RULES else trace.update(marker_size=6, line_width=2))

    def point_out(setup: Setup, name: str, marker: dict[str, Any], right: int, up: int) -> None:
        if point := tradeoff.point(setup):
            drawn.add_trace(
                scatter([point], name=name, mode="markers", marker=marker, showlegend=False)
            )
            arrow = {"ax": right, "ay": -up, "arrowcolor": colours.GREY.either, "arrowwidth": 1}
            drawn.add_annotation(
                x=point.cost.mean, y=point.height(measure), text=name, standoff=11, **arrow
            )

    for setup, (symbol, right, up) in EXTREMES.items():
        marker = {"symbol": symbol, "size": 15, "color": colours.GREY.either}
        point_out(setup, words.EXTREMES[setup], marker, right, up)
    if own and (ours := tradeoff.point(own)):
        ring = {"symbol": "circle-open", "size": 21, "line": {"width": 3}}
        ring["color"] = RULES[own.policy].colour.either
        # The curves fall to the right, so the room is above them, clear of the other two labels.
        cost = ours.cost.mean
        right, up = (90, -20) if cost < 0.1 else (90, 70) if cost < 0.7 else (-20, 110)
        point_out(own, f"<b>Your {words.setting(own)}</b>", ring, right, up)
    heights = (point.height(measure) for points in curves.values() for point in points)
    top = max(heights, default=0) or 1
    spend = retold("Spent on new answers, as a share of always paying", story)
    drawn.update_xaxes(title=spend, range=[-0.025, 1.025], **AXIS)
    drawn.update_yaxes(
        title=retold(HEIGHTS[measure], story), range=[-0.035 * top, 1.08 * top], **AXIS
    )
    return charts.styled(drawn, height=460).update_layout(
        hovermode="closest",
        legend=LEGEND,
        legend_tracegroupgap=0,
        legend_bgcolor=colours.CLEAR,
        margin_t=10,
    )


def alt(tradeoff: Tradeoff, rule: str, measure: str = "mismatch") -> str:
    shows = f"{MEASURES[measure]} against spending, a curve for each policy; lower is better."
    if ratio := tradeoff.area_ratio(rule, measure=measure):
        return f"{shows} {RULES[rule].name}: {ratio.mean:.2f} times fixed-p’s area."
    return shows


def _band(tradeoff: Tradeoff, policy: str, points: list[Point], measure: str) -> go.Scatter:
    costs = sorted(point.cost.mean for point in points)
    band = tradeoff.band(policy, costs, measure)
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
        words.three_shares(point.shares),
        f"Spent {words.share(point.cost)}, mismatch {words.share(point.mismatch)}",
        f"From {counted(point.epochs, 'epoch')}",
    ]
    if clickable and CLICKED_EPOCH in tradeoff.runs[point.setup]:
        run = tradeoff.runs[point.setup][CLICKED_EPOCH]
        totals = f"{run.created:,} paid, {run.right:,} right, {run.wrong:,} wrong"
        lines.append(f"<i>Click for epoch {CLICKED_EPOCH}: {totals}</i>")
    return "<br>".join(lines)
