"""The pieces of a picture, as HTML. The Learn page's style sheets give them their look."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from gaset.formatting import amount

BILL_KEY = {"spent": "Paid for new answers", "missed": "Mismatch"}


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
