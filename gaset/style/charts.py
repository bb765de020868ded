"""One look for every chart that stands still."""

from typing import TYPE_CHECKING, Any

from gaset.style.colours import GREY

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

RULER = GREY.either  # a line that marks a value
GLYPHS = {"circle": "●", "square": "■", "diamond": "◆", "triangle-up": "▲", "cross": "✚"}
GLYPHS |= {
    "hexagon": "⬢",
    "pentagon": "⬟",
    "triangle-down": "▼",
    "star-diamond": "✦",
    "bowtie": "⧓",
}


def line(name: str, colour: str, dash: str = "solid", marker: str = "circle") -> dict[str, Any]:
    """Arguments for a Plotly scatter. The colour must suit both themes."""
    return {
        "name": name,
        "mode": "lines+markers",
        "line": {"color": colour, "dash": dash, "width": 3},
        "marker": {"color": colour, "symbol": marker, "size": 9},
    }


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
