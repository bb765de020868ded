"""The figures and the chart of how much reuse the data allows."""

from html import escape

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from gaset import charts, colours
from gaset.studies.reuse import CLOSE, Reuse, caution, strength
from gaset_io.errors import shortened
from gaset_ui.shared import notices, widgets
from gaset_ui.shared.widgets import told

BINS, FEWEST_IN_A_BIN, LONGEST_HOVER = 10, 10, 70


def draw(reuse: Reuse) -> None:
    if not len(reuse.rows):
        return
    with st.container(horizontal=True, key="reuse-figures"):
        st.metric(
            "Asked before" if reuse.source.story == "answers" else "Seen before",
            f"{reuse.repeats:.0%}",
            help=told("Questions that the embedder cannot tell from an earlier one."),
        )
        st.metric(
            "Answered before" if reuse.source.story == "answers" else "Served before",
            f"{reuse.reusable:.0%}",
            help=told(f"Questions for which an earlier answer has a mismatch of {CLOSE} or less."),
        )
        st.metric(
            "Distance predicts",
            strength(reuse),
            help=told(
                "The rank correlation of the two axes below. At 1, a further question always "
                "means a worse answer. At 0, distance tells nothing."
            ),
        )
    if warning := caution(reuse):
        notices.warn(told(warning))
    widgets.chart(
        _figure(reuse),
        "reuse",
        told("Each question’s distance to the nearest earlier one, against the reuse’s mismatch"),
    )


def _figure(reuse: Reuse) -> go.Figure:
    def words(row: int) -> str:
        """Escaped, or Plotly would read tags in it."""
        return escape(shortened(reuse.source.questions[row], LONGEST_HOVER), quote=False)

    dots = go.Scatter(
        x=reuse.distance,
        y=reuse.mismatch,
        name=told("A question"),
        mode="markers",
        marker={
            "color": colours.GREY.either,
            "size": 5,
            "opacity": 0.35 if len(reuse.rows) > 50 else 1,
        },
        customdata=[(words(a), words(b)) for a, b in zip(reuse.rows, reuse.nearest, strict=True)],
        hovertemplate="<b>%{customdata[0]}</b><br>reusing: %{customdata[1]}<br>"
        "distance %{x:.2f}, mismatch %{y:.2f}<extra></extra>",
    )
    figure = go.Figure([dots])
    if (count := min(BINS, len(reuse.rows) // FEWEST_IN_A_BIN)) > 1:
        bins = np.array_split(reuse.distance.argsort(), count)
        figure.add_scatter(
            x=[reuse.distance[members].mean() for members in bins],
            y=[reuse.mismatch[members].mean() for members in bins],
            hovertemplate="distance %{x:.2f}, mean mismatch %{y:.2f}<extra></extra>",
            **charts.line("Average", colours.MISMATCH),
        )
    figure.add_scatter(
        x=[0, reuse.distance.max()],
        y=[reuse.blind.mean()] * 2,
        name="Reuse at random",
        mode="lines",
        line={"color": colours.GREY.either, "dash": "dash"},
        hoverinfo="skip",
    )
    figure.update_xaxes(title=told("Distance to the nearest earlier question"), rangemode="tozero")
    figure.update_yaxes(title="Mismatch if reused", rangemode="tozero")
    return charts.styled(figure, height=270)
