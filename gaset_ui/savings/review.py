"""The review and the audit on the Savings page: the card, the model as a rater, and the file."""

from pathlib import Path
from typing import Any

import streamlit as st

from gaset.studies.review import judge, sheet
from gaset.studies.review.audit import USUAL_SIZE, Audit
from gaset.studies.review.ratings import ENOUGH, about_the_model, count_verdicts
from gaset.studies.review.session import ReviewSession
from gaset.studies.review.sheet import Sheet
from gaset.studies.savings import words
from gaset.studies.savings.plan import BATCH, Plan
from gaset.studies.savings.result import Savings
from gaset.style.formatting import counted
from gaset.web import assets
from gaset_io.errors import InputError
from gaset_io.readers import File
from gaset_ui.savings.session import Visit
from gaset_ui.shared import api_key, language_model, notices, state, uploads, widgets
from gaset_ui.shared.widgets import told

HERE = Path(__file__).resolve().parent
CARD = "review-card"
AHEAD = BATCH  # cards that the browser holds, so that quick presses never run out of them
WHAT_IS_RIGHT = "It is right if you would be content to send it as it stands, however it is worded."
WHAT_IS_SAME = "Say yes only if the very same reply, unchanged, would satisfy both askers."


def take_actions(visit: Visit) -> None:
    """What the visitor has done on the card since the last run, each thing once."""
    if not (visit.study and (session := visit.session)):
        return
    source, held = visit.study.source, st.session_state
    for action in (held.get(CARD) or {}).get("actions") or []:
        is_new = action["number"] > held.get("review-seen", 0)
        held["review-seen"] = max(action["number"], held.get("review-seen", 0))
        if is_new and action["log"] == source.content:
            deck = session.deck(action["isAudit"])
            if "undo" in action:
                deck.undo()
            else:
                deck.answer(tuple(action["pair"]), action["verdict"])
            session.changes += not action["isAudit"]


def offer(visit: Visit) -> None:
    """The heading's buttons, which open the review or the audit, or close it."""
    session, is_open = visit.session, visit.is_reviewing
    st.button(
        "Close the review" if is_open else "Review",
        key="review-switch",
        icon=":material/check:" if is_open else ":material/rule:",
        disabled=not visit.can_review,
        on_click=setattr,
        args=(session, "open", "" if is_open else "review"),
    )
    if visit.is_auditing:
        close = (session, "open", "")
        st.button("Close the audit", icon=":material/check:", on_click=setattr, args=close)
        return
    plan = visit.plan
    is_next = plan and plan.is_rated and plan.estimates.rated >= ENOUGH and not plan.audit_cards
    st.button(
        "Audit",
        icon=":material/verified:",
        type="primary" if is_next else "secondary",
        disabled=not visit.can_audit,
        help=f"After the review, a person checks {USUAL_SIZE} reuses drawn at random. That gives "
        "an exact range, which anyone can verify.",
        on_click=_audit,
        args=(visit, 0),
    )


def _audit(visit: Visit, more: int) -> None:
    plan, session = visit.plan, visit.session
    if not (plan and session and (frozen := plan.frozen())):
        return
    if not plan.audit_cards:
        session.end_audit()
    deck = session.audit
    deck.ratings = frozen.extended(deck.ratings, more or USUAL_SIZE * (not deck.ratings))
    deck.skipped.clear()
    session.open = "audit"


def draw(visit: Visit, savings: Savings | None, is_running: bool) -> None:
    session, plan, is_audit = visit.session, visit.plan, visit.is_auditing
    assert session is not None and plan is not None
    source, deck = plan.study.source, session.deck(is_audit)
    if not is_audit and (lacking := AHEAD - len(deck.waiting(deck.on(source)))) > 0:
        deck.ratings |= plan.draw(lacking)
    ratings, has_answers = deck.on(source), source.basis != "questions"
    if is_audit:
        outlook = "Drawn at random from the whole run. A skipped card widens the interval."
        empty = "The audit is done." if ratings else "This run reuses nothing."
    else:
        outlook = words.outlook(savings) if savings else ""
        empty = "There is nothing more to rate: every other reuse serves the log’s own answer."
    data: dict[str, Any] = {
        "log": source.content,
        "isAudit": is_audit,
        "seen": st.session_state.get("review-seen", 0),
        "cards": [
            {"pair": pair, "dispute": deck.disputed.get(pair, "")}
            | ratings[pair].card.shown(source)._asdict()
            for pair in deck.waiting(ratings)[: USUAL_SIZE if is_audit else AHEAD]
        ],
        "rated": count_verdicts(ratings),
        "enough": len(ratings) if is_audit else ENOUGH,
        "outlook": outlook,
        "hasAnswers": has_answers,
        "servedTitle": "Would be served" if has_answers else "Asked before",
        "question": told(
            "Would the served answer have been good?"
            if has_answers
            else "Would one answer serve both?"
        ),
        "standard": told(WHAT_IS_RIGHT if has_answers else WHAT_IS_SAME),
        "empty": "The first cards are on their way…"
        if is_running and not is_audit
        else told(empty),
        "canUndo": bool(deck.history),
    }
    parts = assets.component(*(HERE / f"card.{kind}" for kind in ("html", "js", "css")))
    card = st.components.v2.component("gaset_review_card", **parts)
    card(key=CARD, data=data, on_actions_change=lambda: None)

    with st.container(horizontal=True, vertical_alignment="center", key="review-tools"):
        if not is_audit:
            with st.popover("Let a model rate", icon=":material/smart_toy:", key="review-model"):
                _model(visit, session, plan)
        elif savings and savings.audit and not data["cards"]:
            _offer_more(visit, savings.audit)
        with st.popover("Save or load", icon=":material/table:", key="review-file"):
            _file(session, plan, is_audit)
        if not is_audit and (said := about_the_model(ratings)):
            st.caption(notices.as_markdown(said), width="stretch")
    if session.failure:
        notices.show("error", str(session.failure))


def _offer_more(visit: Visit, audit: Audit) -> None:
    if audit.rated < audit.drawn:
        st.button("Show the skipped cards again", on_click=_audit, args=(visit, 0))
    if audit.within_limit is None and (more := audit.cards_to_settle):
        st.button(f"Draw {counted(more, 'more card')}", on_click=_audit, args=(visit, more))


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
        session.for_the_model, session.model, session.failure = blanks | drawn, model, None
        session.load(Sheet(drawn))

    st.button(
        f"Send {counted(calls, 'card')}",
        key="review-send",
        type="primary",
        on_click=start,
        disabled=bool(session.for_the_model) or not (calls and model.key) or _is_climbing(plan),
    )


def _file(session: ReviewSession, plan: Plan, is_audit: bool) -> None:
    source, key = plan.study.source, uploads.widget_key("ratings-file")

    def write() -> bytes:
        review, audit = (
            deck.ratings.copy() if source.left_out else deck.on(source)
            for deck in (session.review, session.audit)
        )
        if audit:  # a verdict on one of the review's blank cards could change the audited run
            review = {pair: each for pair, each in review.items() if each.verdict}
        else:
            review |= plan.draw(max(ENOUGH - len(review), 0))
        return sheet.write(Sheet(review, audit), source)

    def load() -> None:
        if file := st.session_state.get(key):
            try:
                loaded = sheet.read(File(file.name, file.getvalue()), source)
            except InputError as error:
                state.notify("error", f"{error} Your ratings are unchanged.")
            else:
                session.load(loaded)
                verdicts = count_verdicts(loaded.review) + count_verdicts(loaded.audit)
                state.notify("success", f"Loaded {counted(verdicts, 'verdict')}.")
                for name, deck in (("audit", session.audit), ("review", session.review)):
                    if deck.disputed:
                        cards, session.open = counted(len(deck.disputed), "card"), name
                        said = f"Two verdicts disagree on {cards} of the {name}, so you choose."
                        state.notify("warning", f"{said} Until then, yours stands.")
            uploads.empty_widget("ratings-file")

    blanks = "the audit’s blank cards" if is_audit else f"blank cards up to {ENOUGH}"
    st.markdown(
        f"The file has your verdicts, and {blanks}. A colleague can write "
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
