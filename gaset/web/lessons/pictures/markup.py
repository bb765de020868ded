"""The pieces of a picture, as HTML. The stage's style sheets give them their look."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from gaset.scoring.tally import Tally
from gaset.studies.tradeoff.words import portion
from gaset.style.formatting import amount

BILL_KEY = {"spent": "Paid for new answers", "missed": "Mismatch"}
OUTCOMES = ("paid", "right", "wrong")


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
    return tag(
        "section", f"card {classes}", text("h2", "", title), *body, legend(key) if key else ""
    )


def legend(key: dict[str, str]) -> str:
    """`key` names what each kind of swatch stands for."""
    swatches = (tag("li", "", tag("i", kind), escape(name)) for kind, name in key.items())
    return tag("ul", "key", *swatches)


def shares_bar(counts: Tally) -> str:
    """Paid, right and wrong, side by side. Its labels are the key to the marks above it."""
    pairs = list(zip(OUTCOMES, counts.shares, strict=True))
    parts = (tag("i", kind, style=f"width:{share:.1%}") for kind, share in pairs)
    labels = (
        tag("li", "", tag("i", f"mark-{kind}"), text("b", "", portion(share)), f" {kind}")
        for kind, share in pairs
    )
    return tag("div", "shares", tag("div", "", *parts), tag("ul", "key", *labels))


@dataclass(frozen=True)
class Bar:
    """One policy's bar of total cost, split into spend and mismatch."""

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
