"""The running totals and the map of the library. live_map.js draws it."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from gaset_io.errors import quoted, shortened
from gaset_io.saved_library.contents import Contents, Entry, Exchange
from gaset_ui.ask.atlas import Atlas
from gaset_ui.ask.words import figure
from gaset_ui.player import joined
from gaset_ui.verdict import counted

HERE = Path(__file__).parent
SCRIPTS = ("../player/words.js", "../player/marks.js", "live_map.js")
RECENT = 200  # questions drawn
LONGEST_TEXT = 140


def draw(atlas: Atlas, contents: Contents, exchanges: list[Exchange]) -> None:
    totals, entries = contents.totals(), contents.in_use
    points = [_entry_point(entry) for entry in entries]
    vectors = [entry.vectors[0] for entry in entries]
    index = {entry.number: index for index, entry in enumerate(entries)}
    latest = None
    for exchange in exchanges[-RECENT:]:
        to = index.get(exchange.served.number) if exchange.served else None
        latest = to
        if not exchange.bought and (exchange.served or exchange.waiting):
            latest = len(points)
            kind, to = ("waiting", None) if exchange.waiting else ("reused", to)
            text = shortened(exchange.question, LONGEST_TEXT)
            points.append({"kind": kind, "text": text, "to": to})
            vectors.append(exchange.vector)
    for point, at in zip(points, atlas.place(np.array(vectors)) if points else (), strict=True):
        point["at"] = at.round(4).tolist()

    data = {
        "ground": atlas.positions.round(3).tolist(),
        "labels": atlas.labels,
        "points": points,
        "latest": latest,
        "description": _description(entries, exchanges),
        "totals": {
            "entries": f"{len(entries):,}",
            "spent": figure(totals.spent),
            "saved": figure(totals.saved),
        },
    }
    st.components.v2.component("gaset_live_map", **_assets())(key="ask-map", data=data)


def _entry_point(entry: Entry) -> dict[str, Any]:
    kind = "held" if entry.held else "bought" if entry.was_bought else "starter"
    return {
        "kind": kind,
        "text": f"Entry {entry.number}: {shortened(entry.question, LONGEST_TEXT)}",
    }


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


@cache
def _assets() -> dict[str, Any]:
    """A component takes one script, so the player's shapes are joined to ours."""
    html, css, *scripts = (
        (HERE / name).read_text(encoding="utf-8")
        for name in ("live_map.html", "live_map.css", *SCRIPTS)
    )
    return {"html": html, "css": css, "js": joined(scripts)}
