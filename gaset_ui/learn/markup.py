"""The pieces of a picture, as HTML and SVG. stage.css and pictures.css give them their look."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from gaset_core.geometry import Floats
from gaset_ui.verdict import amount

WIDTH, HEIGHT = 480, 350  # of a drawing, which scales to fit its card
BILL_KEY = {"spent": "Paid for new answers", "missed": "Mismatch"}

_ANGLES = np.arange(10) * np.pi / 5
STAR = np.column_stack([np.sin(_ANGLES), -np.cos(_ANGLES)]) * np.tile([1, 0.5], 5)[:, None]
DIAMOND = np.array([[0.0, -1], [1, 0], [0, 1], [-1, 0]])
SQUARE = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])


def tag(name: str, classes: str = "", *children: str, **attributes: object) -> str:
    """`children` are markup. In an attribute's name, an underscore stands for a hyphen."""
    attributes = ({"class": classes} if classes else {}) | attributes
    written = "".join(
        f' {key.replace("_", "-")}="{escape(f"{v:.1f}" if isinstance(v, float) else str(v))}"'
        for key, v in attributes.items()
    )
    return f"<{name}{written}>{''.join(children)}</{name}>"


def text(name: str, classes: str, words: str, **attributes: object) -> str:
    return tag(name, classes, escape(words), **attributes)


def card(title: str, *body: str, key: dict[str, str] | None = None, classes: str = "") -> str:
    """`key` names what each kind of swatch stands for."""
    swatches = [tag("li", "", tag("i", kind), escape(name)) for kind, name in (key or {}).items()]
    legend = tag("ul", "key", *swatches) if swatches else ""
    return tag("section", f"card {classes}", text("h2", "", title), *body, legend)


def drawing(alt: str, *shapes: str) -> str:
    return tag("svg", "", *shapes, viewBox=f"0 0 {WIDTH} {HEIGHT}", role="img", aria_label=alt)


def label(words: str, x: float, y: float, classes: str = "") -> str:
    return text("text", classes, words, x=float(x), y=float(y))


def line(classes: str, points: Floats | Sequence[tuple[float, float]], closed: bool = False) -> str:
    return tag("path", classes, d=_through(points) + "z" * closed)


def dots(classes: str, places: Floats, **attributes: object) -> str:
    """One path of round line ends, which is far lighter than a circle each."""
    return tag(
        "path", f"dots {classes}", d="".join(f"M{x:.0f} {y:.0f}h0" for x, y in places), **attributes
    )


def stamps(classes: str, shape: Floats, places: Floats) -> str:
    steps = " ".join(f"{x:.1f} {y:.1f}" for x, y in np.diff(shape, axis=0))
    starts = places + shape[0]
    return tag("path", classes, d="".join(f"M{x:.0f} {y:.0f}l{steps}z" for x, y in starts))


@dataclass(frozen=True)
class Bar:
    name: str
    spent: float
    mismatch: float
    classes: str = ""
    note: str = ""

    @property
    def total(self) -> float:
        return self.spent + self.mismatch


def bars(rows: Iterable[Bar], longest: float) -> str:
    """Each bar is a bill: a solid part that was paid, and a striped part of mismatch."""

    def row(bar: Bar) -> str:
        parts = (
            tag("i", kind, style=f"width:{82 * value / longest:.1f}%")
            for kind, value in (("spent", bar.spent), ("missed", bar.mismatch))
        )
        alt = f"{amount(bar.spent)} paid, {amount(bar.mismatch)} mismatch: {amount(bar.total)}"
        return tag(
            "li",
            bar.classes,
            tag("p", "", text("b", "", bar.name), " ", text("small", "", bar.note)),
            tag("div", "bar", *parts, text("b", "", amount(bar.total)), role="img", aria_label=alt),
        )

    return tag("ul", "bars", *map(row, rows))


def _through(points: Floats | Sequence[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
