"""The running totals and the map of the library. live_map.js draws it."""

from pathlib import Path

import numpy as np
import streamlit as st

from gaset.live.background import Background
from gaset.live.contents import Contents, Entry, Exchange
from gaset.style.formatting import counted, figure
from gaset.web import assets
from gaset.web.maps.plot import plot
from gaset_io.errors import quoted, shortened

HERE = Path(__file__).resolve().parent
RECENT = 200  # questions drawn
LONGEST_TEXT = 140
RATED: dict[float | None, str] = {0: "right", 1: "wrong"}


def draw(
    background: Background,
    contents: Contents,
    exchanges: list[Exchange],
    has_cost: bool,
    is_guest: bool,
) -> None:
    """A guest can read only the entries that were served to them."""
    totals, entries = contents.totals(), contents.in_use
    shown = {exchange.served for exchange in exchanges} if is_guest else set(entries)
    entries = [entry for entry in entries if entry in shown or not entry.held]
    kinds = ["held" if e.held else "bought" if e.was_bought else "starter" for e in entries]
    texts = [
        f"Entry {e.number}" + f": {shortened(e.question, LONGEST_TEXT)}" * (e in shown)
        for e in entries
    ]
    vectors = [entry.vectors[0] for entry in entries]
    row_of = {entry.number: row for row, entry in enumerate(entries)}
    served, latest = {}, None
    for exchange in exchanges[-RECENT:]:
        latest = row_of.get(exchange.served.number) if exchange.served else None
        if not exchange.bought and (exchange.served or exchange.waiting):
            entry, latest = latest, len(kinds)  # the question gets a mark of its own
            served[latest] = None if exchange.waiting else entry
            kinds.append("open" if exchange.waiting else RATED.get(exchange.loss, "reused"))
            texts.append(shortened(exchange.question, LONGEST_TEXT))
            vectors.append(exchange.vector)
    ours = background.place(np.array(vectors)) if vectors else np.empty((0, 2))
    positions = np.vstack([ours, background.positions])

    data = {
        "plot": plot(positions, kinds, served=served, labels=background.labels, sparse=True),
        "texts": texts,
        "latest": latest,
        "description": _description(entries, exchanges),
        "totals": {
            "entries": f"{len(entries):,}",
            "spending": "Spent" if has_cost else "Paid for",
            "spent": figure(totals.spent if has_cost else totals.bought),
            "saving": "Saved against always paying" if has_cost else "Answered for free",
            "saved": figure(totals.saved if has_cost else totals.answered - totals.bought),
        },
    }
    parts = assets.component(*(HERE / f"live_map.{kind}" for kind in ("html", "js", "css")))
    st.components.v2.component("gaset_live_map", **parts)(key="ask-map", data=data)


def _description(entries: list[Entry], exchanges: list[Exchange]) -> str:
    bought = sum(entry.was_bought for entry in entries)
    text = (
        f"A map of the library: {counted(len(entries), 'answer')}, of which {bought:,} bought. "
        "The table below lists them."
    )
    if exchanges and (entry := exchanges[-1].served):
        verb = "added" if exchanges[-1].bought else "reused"
        text += f" The last question {verb} entry {entry.number}, {quoted(entry.question)}."
    return text
