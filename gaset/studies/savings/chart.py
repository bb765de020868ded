"""The two charts, as Plotly figures."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from gaset.studies.savings.plan import LIMITS
from gaset.studies.savings.result import LOOKS, Savings
from gaset.studies.tradeoff.money import CURRENCIES
from gaset.style import charts
from gaset.style.colours import WRONG
from gaset.style.formatting import exactly, share
from gaset.style.story import retold

POINTS = 100
NO_POINTS: list[Any] = [None]  # an empty series would lose its place in the legend
HEIGHT = 290
GROWTH_ALT = "The share of questions reused rightly so far, along the log, for each policy."
LIMITS_ALT = "The saving a month at each limit on wrong answers, for each policy."


def growth(savings: Savings) -> go.Figure:
    """It ends at the shares in the table."""
    drawn, length = go.Figure(), len(savings.source.stream)
    steps = np.unique(np.linspace(0, length, POINTS + 1).round().astype(int))[1:]
    for policy, run in savings.runs.items():
        seen = steps[steps <= run.done]
        drawn.add_scatter(
            x=seen.tolist() or NO_POINTS,
            y=(run.right.cumsum()[seen - 1] / seen).tolist() or NO_POINTS,
            hovertemplate="%{y:.1%}",
            **_line(policy) | {"mode": "lines"},
        )
    what = "Reused rightly so far" if savings.is_judged else "Reused so far"
    drawn.update_xaxes(title=_told(savings, "Questions asked"), range=[0, length], tickformat=",")
    drawn.update_yaxes(title=what, tickformat="~%", rangemode="tozero")
    return charts.styled(drawn, HEIGHT).update_layout(hovermode="x unified", legend_font_size=13)


def by_limit(savings: Savings) -> go.Figure:
    drawn, curve = go.Figure(), savings.curve
    broken: list[tuple[float, float]] = []
    for policy in savings.runs:
        points = [(limit, runs[policy]) for limit, runs in curve.items()]
        trace = go.Scatter(
            x=[limit for limit, _ in points] or NO_POINTS,
            y=[savings.saving(run) for _, run in points] or NO_POINTS,
            hovertext=[
                f"{savings.pricing.money(savings.saving(run))}, with {share(run.tally.shares[2])} "
                f"wrong at a limit of {exactly(limit)}"
                for limit, run in points
            ],
            hovertemplate="%{hovertext}",
            **_line(policy),
        )
        drawn.add_trace(trace.update(showlegend=False))
        broken += [(limit, savings.saving(run)) for limit, run in points if not run.keeps(limit)]
    ring = {"symbol": "circle-open", "size": 22, "color": WRONG.either, "line_width": 2}
    drawn.add_scatter(
        x=[limit for limit, _ in broken] or NO_POINTS,
        y=[saving for _, saving in broken] or NO_POINTS,
        name="Over its limit",
        mode="markers",
        marker=ring,
        hoverinfo="skip",
        showlegend=True,
    )
    widest = max(LIMITS[-1], savings.comparison.limit)
    drawn.add_vline(savings.comparison.limit, line_width=1, line_color=charts.RULER)
    drawn.update_xaxes(
        title=_told(savings, "Limit on wrong answers"),
        tickformat="~%",
        range=[-0.03 * widest, 1.04 * widest],
    )
    symbol = CURRENCIES[savings.pricing.currency]
    drawn.update_yaxes(title="Saved a month", tickprefix=symbol, tickformat=",", rangemode="tozero")
    return charts.styled(drawn, HEIGHT)


def _line(policy: str) -> dict[str, object]:
    look = LOOKS[policy]
    return charts.line(look.name, look.colour.either, look.dash, look.marker)


def _told(savings: Savings, text: str) -> str:
    return retold(text, savings.source.story)
