"""The review on the Savings page: its card, the model as a rater, and the file of ratings."""

import hashlib
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st

from gaset.studies.review import judge, sheet
from gaset.studies.review.ratings import ENOUGH, about_the_model, count_verdicts
from gaset.studies.review.session import ReviewSession
from gaset.studies.savings import words
from gaset.studies.savings.plan import BATCH, Plan
from gaset.studies.savings.result import Savings
from gaset.style.formatting import counted
from gaset.web import assets
from gaset_io.errors import InputError
from gaset_io.readers import File
from gaset_io.source import Source
from gaset_ui.savings.session import Visit
from gaset_ui.shared import api_key, language_model, notices, state, uploads, widgets
from gaset_ui.shared.widgets import told

HERE = Path(__file__).resolve().parent
CARD = "review-card"
AHEAD = 6  # cards that the browser holds


def take_actions(visit: Visit) -> None:
    """What the visitor has done on the card since the last run, each thing once."""
    if not (visit.study and (session := visit.session)):
        return
    source, held = visit.study.source, st.session_state
    for action in (held.get(CARD) or {}).get("actions") or []:
        is_new = action["number"] > held.get("review-seen", 0)
        held["review-seen"] = max(action["number"], held.get("review-seen", 0))
        if not is_new or action["log"] != _name(source):
            continue
        if "restore" in action:
            session.restore(action["restore"], source)
        elif "undo" in action:
            session.undo()
        else:
            session.answer(tuple(action["pair"]), action["verdict"])


def offer(visit: Visit) -> None:
    """The heading's button, which opens the review or closes it."""
    session, is_open = visit.session, visit.is_reviewing
    st.button(
        "Close the review" if is_open else "Review",
        key="review-switch",
        icon=":material/check:" if is_open else ":material/rule:",
        disabled=not visit.can_review,
        on_click=setattr,
        args=(session, "is_open", not is_open),
    )


def draw(visit: Visit, savings: Savings | None, is_running: bool) -> None:
    session, plan = visit.session, visit.plan
    assert session is not None and plan is not None
    source = plan.study.source
    if (lacking := AHEAD - len(session.waiting(plan.ratings))) > 0:
        session.ratings |= plan.draw(lacking)
    ratings, has_answers = session.on(source), source.basis != "questions"
    data: dict[str, Any] = {
        "log": _name(source),
        "reading": state.remember("reading", source, lambda: uuid4().hex),
        "seen": st.session_state.get("review-seen", 0),
        "cards": [
            {"pair": p, **ratings[p].card._asdict()} for p in session.waiting(ratings)[:AHEAD]
        ],
        "rated": count_verdicts(ratings),
        "enough": ENOUGH,
        "outlook": words.outlook(savings) if savings else "",
        "hasAnswers": has_answers,
        "servedTitle": "Would be served" if has_answers else "Asked before",
        "question": told(
            "Would the served answer have been good?"
            if has_answers
            else "Would one answer serve both?"
        ),
        "empty": "The first cards are on their way…"
        if is_running
        else told("There is nothing more to rate: every other reuse serves the log’s own answer."),
        "canUndo": session.can_undo,
        "backup": session.backup(),
        "wasCleared": session.was_cleared,
    }
    parts = assets.component(*(HERE / f"card.{kind}" for kind in ("html", "js", "css")))
    card = st.components.v2.component("gaset_review_card", **parts)
    card(key=CARD, data=data, on_actions_change=lambda: None)

    with st.container(horizontal=True, vertical_alignment="center", key="review-tools"):
        with st.popover("Let a model rate", icon=":material/smart_toy:", key="review-model"):
            _model(visit, session, plan)
        with st.popover("Save or load", icon=":material/table:", key="review-file"):
            _file(session, plan)
        if said := about_the_model(ratings):
            st.caption(notices.as_markdown(said), width="stretch")
    if visit.failure:
        notices.show("error", str(visit.failure))


def _model(visit: Visit, session: ReviewSession, plan: Plan) -> None:
    api_key.key_field("review")
    model = language_model.fields("")
    rated = count_verdicts(plan.ratings)
    wanted = max(ENOUGH - rated, BATCH)
    calls = min(wanted, *(max(meter.cap - meter.calls, 0) for meter in model.meters))
    capped = f" The cap allows no more; {wanted:,} would be better." * (calls < wanted)
    st.markdown(notices.as_markdown(judge.announcement(calls, model.name) + capped))

    def start() -> None:
        now = visit.plan or plan
        blanks = dict(list(judge.blanks(now.ratings).items())[:calls])
        drawn = now.draw(calls - len(blanks))
        session.for_the_model, visit.model, visit.failure = blanks | drawn, model, None
        session.load(drawn)

    st.button(
        f"Send {counted(calls, 'card')}",
        key="review-send",
        type="primary",
        on_click=start,
        disabled=bool(session.for_the_model) or not (calls and model.key) or _is_climbing(plan),
    )


def _file(session: ReviewSession, plan: Plan) -> None:
    source, key = plan.study.source, uploads.widget_key("ratings-file")

    def write() -> bytes:
        ratings = session.ratings.copy() if source.left_out else session.on(source)
        return sheet.write(ratings | plan.draw(max(ENOUGH - len(ratings), 0)), source.name)

    def load() -> None:
        if file := st.session_state.get(key):
            try:
                ratings = sheet.read(File(file.name, file.getvalue()), source)
            except InputError as error:
                state.notify("error", f"{error} Your ratings are unchanged.")
            else:
                session.load(ratings)
                verdicts = count_verdicts(ratings)
                state.notify("success", f"Loaded {counted(verdicts, 'verdict')}.")
            uploads.empty_widget("ratings-file")

    st.markdown(
        f"The file has your verdicts, and blank cards up to {ENOUGH}. A colleague can write "
        "*right* or *wrong* in its column *verdict*."
    )
    widgets.download("Ratings as CSV", write, sheet.FILE_NAME)
    st.file_uploader("Load ratings", key=key, on_change=load)
    is_sure = st.checkbox("Delete my ratings of this log", key=uploads.widget_key("delete"))
    if is_sure:
        st.button("Delete them", on_click=_delete, args=(session,))


def _delete(session: ReviewSession) -> None:
    session.clear()
    uploads.empty_widget("delete")


def _is_climbing(plan: Plan) -> bool:
    return any(plan.steps(reviewing=True, whole=False))


def _name(source: Source) -> str:
    """For the browser's storage, which should not hold a file's name."""
    return hashlib.sha256(source.name.encode(errors="replace")).hexdigest()[:16]
