"""One look for every chart that stands still."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import streamlit as st

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True)
class Style:
    """A policy has a dash and a marker as well as a colour. The colours suit light and dark."""

    name: str
    colour: str
    dash: str
    marker: str

    def trace(self, **more: Any) -> dict[str, Any]:
        """Arguments for a Plotly scatter."""
        return {
            "name": self.name,
            "line": {"color": self.colour, "dash": self.dash, "width": 3},
            "marker": {"color": self.colour, "symbol": self.marker, "size": 9},
            **more,
        }

    def tint(self, opacity: float = 0.18) -> str:
        red, green, blue = bytes.fromhex(self.colour[1:])
        return f"rgba({red},{green},{blue},{opacity})"


POLICIES = {
    "paper": Style("Doubly-optimistic agent", "#2b83d0", "solid", "circle"),
    "lookahead": Style("Look-ahead", "#12966f", "solid", "diamond"),
    "fixed": Style("Chance: fixed p", "#cf7410", "dash", "square"),
    "threshold": Style("Cosine threshold", "#7b8798", "dot", "triangle-up"),
}
NEUTRAL = "#7b8798"
MISMATCH_SCALE = ["rgb(112,192,174)", "rgb(190,124,176)", "rgb(160,20,105)"]  # as on the maps
CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage"]]}


def as_typed(text: str) -> str:
    """Foreign text for a label or a hover box, where Plotly would otherwise read tags."""
    return escape(text, quote=False)


def styled(figure: "Figure", height: int = 420) -> "Figure":
    """Type that reads from the back of a room, with the legend above the plot."""
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 36, "b": 10},
        font={"size": 14},
        legend={"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "font": {"size": 14}},
        hoverlabel={"font": {"size": 14}},
    )
    axis = {"title_font_size": 15, "tickfont_size": 13, "automargin": True}
    return figure.update_xaxes(**axis).update_yaxes(**axis)


def show(figure: "Figure", key: str, alt: str, **options: Any) -> Any:
    """`alt` says what the chart shows. The key lets two charts with the same content both draw."""
    return st.plotly_chart(figure, key=key, alt=alt, config=CONFIG, **options)
