"""The copy of a visitor's verdicts that their browser keeps. keeper.js is its other half."""

from pathlib import Path
from uuid import uuid4

import streamlit as st

from gaset.web import assets
from gaset_ui.savings.session import Visit
from gaset_ui.shared import state

KEY = "ratings-keeper"


def restore(visit: Visit) -> None:
    """Take in what the browser has sent for this reading of the log, once."""
    kept = (st.session_state.get(KEY) or {}).get("kept")
    if visit.study and visit.session and kept and kept["reading"] == _reading(visit):
        visit.session.restore(kept["rows"], visit.study.source)
        st.session_state["restored"] = kept["reading"]


def store(visit: Visit, again: int = 0) -> None:
    """`again` counts the calls in one run of the page, as a model's verdicts arrive."""
    if not (visit.study and visit.session and visit.can_review):
        return
    session = visit.session
    rows = session.backup()
    data = {
        "log": visit.study.source.content,
        "reading": None if again else _reading(visit),
        "rows": rows,
        "deleted": sorted(session.deleted - {str(row[2]) for row in rows}),
    }
    script = assets.script(Path(__file__).with_suffix(".js"))
    keeper = st.components.v2.component("gaset_ratings_keeper", js=script)
    keeper(key=f"{KEY}-{again}" if again else KEY, data=data, on_kept_change=lambda: None)


def _reading(visit: Visit) -> str | None:
    """A name for this source, until its verdicts have been restored."""
    assert visit.study is not None
    name = state.remember("reading", visit.study.source, lambda: uuid4().hex)
    return None if st.session_state.get("restored") == name else name
