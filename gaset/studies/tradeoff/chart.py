"""The curves as a Plotly figure."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gaset.rules import BASELINES, RULES, policies
from gaset.studies.tradeoff import words
from gaset.studies.tradeoff.curves import ALWAYS, MEASURES, NEVER, Point, Setup, Tradeoff
from gaset.style import charts, colours
from gaset.style.formatting import counted
from gaset.style.story import retold
from gaset_core.geometry import Floats

CLICKED_EPOCH = 0
EXTREMES = {NEVER: ("x", 85, 8), ALWAYS: ("star", -32, 70)}  # marker, and pixels to the label
LEGEND = {"orientation": "v", "x": 1, "y": 0.94, "xanchor": "right", "yanchor": "top"}
HEIGHTS = {
    "mismatch": "Mismatch left (100% = if it never paid)",
    "wrong": "Wrong answers, as a share of all questions",
}
PLOT = np.array([600, 400])  # about its size, in pixels
COVERED = 5  # pixels; a point this near to one that is drawn later cannot be told from it
LABEL = np.array([55, 12])  # half of the size of "Your c = 0.5"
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

    curves = {policy: tradeoff.curve(policy) for policy in (*BASELINES, *reversed(rules))}
    marked = [point for setup in (*EXTREMES, own) if setup and (point := tradeoff.point(setup))]
    in_order = [*(point for points in curves.values() for point in points), *marked]
    top = max((point.height(measure) for point in in_order), default=0) or 1

    def pixels(points: list[Point]) -> Floats:
        places = [(point.cost.mean, point.height(measure) / top) for point in points]
        return np.array(np.reshape(places, (-1, 2)) * PLOT)

    def scatter(points: list[Point], **style: Any) -> go.Scatter:
        """A point that is covered stands for the one on top, which is the one that is seen."""
        gaps = np.linalg.norm(pixels(points)[:, None] - pixels(in_order), axis=-1)
        seen = [in_order[np.flatnonzero(row < COVERED)[-1]] for row in gaps]
        return go.Scatter(
            x=[point.cost.mean for point in points] or [math.nan],
            y=[point.height(measure) for point in points] or [math.nan],
            customdata=[list(point.setup) for point in seen],
            hovertext=[retold(_hover(tradeoff, point, clickable), story) for point in seen],
            hovertemplate="%{hovertext}<extra></extra>",
            unselected={"marker": {"opacity": 1}},
            **style,
        )

    drawn = go.Figure()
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
        offset = _clear_offset(pixels([ours])[0], [pixels(points) for points in curves.values()])
        point_out(own, f"<b>Your {words.setting(own)}</b>", ring, *offset)
    spend = retold("Spent on new answers (100% = if it always paid)", story)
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


def _clear_offset(point: Floats, curves: list[Floats]) -> tuple[int, int]:
    """The pixels right and up to the nearest place for a label that is clear of all else."""
    steps = np.linspace(0, 1, 20)[:, None, None]
    lines = [(each[:-1] + steps * np.diff(each, axis=0)).reshape(-1, 2) for each in curves]
    ends = {NEVER: PLOT * (0, 1), ALWAYS: PLOT * (1, 0)}
    labels = [end + EXTREMES[setup][1:] for setup, end in ends.items()]
    legend = PLOT * np.stack(np.meshgrid([0.8, 0.9, 1], np.linspace(0.6, 1, 9)), -1).reshape(-1, 2)
    taken = np.vstack([*lines, *(each + LABEL * [[-1], [0], [1]] for each in labels), legend])
    offsets = np.array([(x, y) for x in range(-240, 241, 15) for y in range(-150, 301, 15)])
    offsets = offsets[np.linalg.norm(offsets, axis=1).argsort(kind="stable")]
    places = point + offsets
    is_inside = ((places >= LABEL) & (places <= PLOT - LABEL)).all(axis=1)
    is_near = np.abs(places[:, None] - taken) < LABEL + 12
    right, up = offsets[np.argmax(is_inside & ~is_near.all(axis=-1).any(axis=-1))]
    return int(right), int(up)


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
        f"From {counted(point.epochs, 'trial')}",
    ]
    if clickable and CLICKED_EPOCH in tradeoff.runs[point.setup]:
        run = tradeoff.runs[point.setup][CLICKED_EPOCH]
        totals = f"{run.created:,} paid, {run.right:,} right, {run.wrong:,} wrong"
        lines.append(f"<i>Click for trial {CLICKED_EPOCH}: {totals}</i>")
    return "<br>".join(lines)
