"""Every colour, written once. Style sheets get them as variables, and the canvas reads those."""

from collections.abc import Mapping
from typing import NamedTuple


class Colour(NamedTuple):
    """One colour, in its shade for each theme."""

    light: str  # on the light theme
    dark: str
    either: str = ""  # for a chart or a style that cannot tell which theme is on


# The policies' hues are safe for colour-blind readers.
BLUE = Colour("#0b66b2", "#5cb6f7", "#2b83d0")
GREEN = Colour("#00734f", "#4fe0ad", "#12966f")
ORANGE = Colour("#b85c00", "#f2a93b", "#cf7410")
GREY = Colour("#566373", "#b4bfcd", "#7b8798")
PURPLE = Colour("#5b21b6", "#b07aff", "#9450f0")
BROWN = Colour("#7a5a12", "#d8c08a", "#a38442")
OWN_RULES = (  # from users' files, in turn
    Colour("#b0197e", "#ff8fd2", "#d43c9e"),
    Colour("#00707f", "#4fd8e8", "#0f97a8"),
    BROWN,
    Colour("#5a6e00", "#c3dc4f", "#7f9910"),
    Colour("#a33a2a", "#ffa08c", "#cc5f48"),
    Colour("#3b3fb0", "#a5a9ff", "#6b70dd"),
)

# What became of a question. They differ in lightness too, and a right reuse is meant to recede.
PAID = Colour("#475569", "#c3ccd9", "#6b7a90")
RIGHT = Colour("#86cdbd", "#2b7466", "#56b8a2")
WRONG = Colour("#d01c2e", "#ff5a5f", "#e0303e")

THEMED = {
    "accent": BLUE,
    "paid": PAID,
    "right": RIGHT,
    "wrong": WRONG,
    "muted": Colour(GREY.light, "#a2aebd"),
    "faint": Colour("#98a4b3", "#66758a"),
    "waiting": Colour("#d5dbe3", "#2e3946"),  # a question that has not been asked
    "reused": Colour("#1d7f6b", "#6fd0b8"),  # a reuse that is not judged, or is singled out
}
FIXED = {
    "highlight": BLUE.either,
    "neutral": GREY.either,
    "button": BLUE.light,
    "button-hover": "#095593",
    "reused-badge": "#1a7563",
    "caution": ORANGE.either,
    "urgent": "#c62828",
    "shadow": "#00000044",
}
# For the report. Streamlit takes these only from .streamlit/config.toml, which a test holds equal.
PAGE = {
    "paper": Colour("#ffffff", "#10151c"),
    "panel": Colour("#f4f6f9", "#19212b"),
    "ink": Colour("#1b2532", "#e7ecf2"),
}

CLEAR = "rgba(0,0,0,0)"
MISMATCH = "#be7cb0"
DIMENSIONS = ("#2aa3c4", BLUE.either, "#6a6fe0")  # all are the paper's agent, so all are blue
REGIONS = tuple(f"hsl({hue} 55% 55% / 17%)" for hue in (210, 40, 160, 320, 90, 260))
# A heat map's tiles stay light in both themes, so that one dark ink reads on all of them.
TILE_INK = "#14202e"
RATIO_TILES = ("#bfe6dc", "#ecd3e6", "#dd6fae")
SIGNED_TILES = (RATIO_TILES[-1], "#f3f0f2", "#5aa2e0")


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def variables(theme: str, colours: Mapping[str, Colour] = THEMED) -> str:
    """CSS declarations for the "light" or the "dark" theme."""
    values = FIXED | {name: getattr(colour, theme) for name, colour in colours.items()}
    return "".join(f"--{name}: {value}; " for name, value in values.items())
