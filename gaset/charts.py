"""One look for every chart that stands still."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

GLYPHS = {"circle": "●", "diamond": "◆", "square": "■", "triangle-up": "▲", "cross": "✚"}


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
