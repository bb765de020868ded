"""What the review leaves for the other pages: its ratings, and a word on the crosses."""

import streamlit as st

from gaset.scoring import rewording
from gaset.studies.review.ratings import whose
from gaset.studies.review.session import ReviewSession
from gaset_io.source import Source
from gaset_ui.shared import notices, state


def session_for(source: Source) -> ReviewSession:
    """It lasts as long as the visit, whatever becomes of the settings or the upload."""
    sessions: dict[str, ReviewSession] = st.session_state.setdefault("review sessions", {})
    return sessions.setdefault(source.content, ReviewSession())


def notice(source: Source) -> notices.Linked | str:
    """For `notices.warn`."""
    session, settings = session_for(source), st.session_state["settings"]
    if session.chosen == settings.tolerance:
        text = (
            f"The tolerance, {settings.tolerance:g}, was chosen by "
            f"{whose(session.review.ratings)}. It "
            "alone decides what counts as wrong here, so some crosses may still be mere rewordings."
        )
        return notices.Linked(text, "savings", "See the review →")
    if state.remember("reworded", source, lambda: rewording.is_reworded(source)):
        return notices.Linked(rewording.NOTICE, "savings", "Review them →")
    return ""
