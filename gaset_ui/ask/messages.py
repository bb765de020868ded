"""The chat. Every question and answer goes out as escaped text, never as Markdown."""

import re
from collections.abc import Callable
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.live import words
from gaset.live.chat import Chat
from gaset.live.contents import Entry, Exchange
from gaset.live.wording import Span, differences
from gaset.style.formatting import figure
from gaset_io.oracles import Lookup, Person
from gaset_io.text import LONGEST
from gaset_ui.ask.access import Access
from gaset_ui.shared import notices

SHOWN = 12  # exchanges, and as many more for each click
WELCOME = (
    "<div class='welcome'><p><b>Ask a question, then ask it again in other words.</b></p><ol>"
    "<li>The agent finds its best stored answer, and judges whether it fits.</li>"
    "<li>It reuses that one for nothing, or pays for a new one, which stays in the library.</li>"
    "<li>Your thumbs teach it which answers can be reused.</li></ol>"
    "<p>Then try to fool it, by changing one word that matters.</p></div>"
)


def visible(chat: Chat, access: Access) -> list[Exchange]:
    """Oldest first, but the one in hand last. A guest sees only their own."""
    everyone = chat.library.contents.exchanges
    ids = [id for id in everyone if not access.guest or id in chat.mine]
    if chat.mine and chat.mine[-1] in everyone:
        ids.append(ids.pop(ids.index(chat.mine[-1])))
    return [everyone[id] for id in ids]


def draw(
    chat: Chat, exchanges: list[Exchange], lookup: Lookup | None, access: Access
) -> DeltaGenerator:
    """Returns a place at the end of the chat, for a spinner."""
    shown = st.session_state.get("ask-shown", SHOWN)
    key = f"ask-chat-{chat.turns}"  # a new one opens scrolled to its end
    with st.container(key=key, height=440, border=True, gap="xsmall", autoscroll=True):
        if not exchanges and not chat.emergency:
            st.html(WELCOME)
        if len(exchanges) > shown:
            more = {"ask-shown": shown + SHOWN}
            st.button(
                "Show earlier", type="tertiary", on_click=st.session_state.update, args=[more]
            )
        for exchange in exchanges[-shown:]:
            with st.container(key=f"exchange-{exchange.id}", gap="xxsmall"):
                _exchange(chat, exchange, lookup, access)
        if chat.emergency:
            st.html(
                f"<div class='reply emergency' role='alert'>{_badge('⚠ Seek care now', 'urgent')}"
                f"<p class='answer'>{escape(chat.emergency.answer)}</p><p class='why'>Your message "
                "was not stored or passed on. This check can be wrong: if it is "
                "not urgent, ask again in other words.</p></div>"
            )
        return st.empty()


def show_notices(chat: Chat) -> None:
    while chat.notices and not chat.calls:  # a calling run is soon replaced
        notices.show(*chat.notices.pop(0))


def draw_input(chat: Chat, examples: list[str]) -> None:
    st.chat_input(
        "Ask a question",
        key="ask-question",
        max_chars=LONGEST["question"],
        on_submit=lambda: chat.queue(chat.ask, st.session_state["ask-question"]),
    )
    with st.container(key="ask-examples", horizontal=True, gap="xsmall"):
        for example in examples:
            st.button(example, on_click=chat.queue, args=(chat.ask, example))


def _exchange(chat: Chat, exchange: Exchange, lookup: Lookup | None, access: Access) -> None:
    # The words that differ are marked if an entry was reused, or was refused because of them.
    is_near_miss = exchange.why.overruled in words.NEAR_MISSES and not access.guest
    other = exchange.best if is_near_miss else None if exchange.bought else exchange.served
    asked, written = differences(exchange.question, other.question) if other else ([], [])
    caution = f"<p class='unchecked' role='alert'>⚠ {escape(exchange.warning)}</p>"
    st.html(
        f"<p class='asked' dir='auto'>{_marked(exchange.question, asked)}</p>"
        f"<div class='reply' data-part='reply'>{caution if exchange.warning else ''}"
        f"{_reply(exchange, written)}"
        f"<p class='why'><b>Why?</b> {_isolated(words.reason(exchange, access.guest))}</p></div>"
    )
    if problem := chat.problems.get(exchange.id):
        kept = " No answer was stored, and the question is kept." if exchange.waiting else ""
        notices.show("error", problem + kept)
    if exchange.waiting and exchange.id not in chat.calls:
        if chat.oracle_for(exchange):
            with _row():
                label = "Try again" if problem else "Get the answer"
                _button(chat, label, chat.buy, exchange, type="primary")
                _button(chat, "Skip", chat.give_up, exchange, type="tertiary")
        else:
            if chat.choices.oracle:
                st.caption("The data set has nothing close to look up.")
            _ask_a_person(chat, exchange, lookup)
    elif exchange.reused and exchange.served is exchange.reused and not exchange.waiting:
        _feedback(chat, exchange, access)


def _reply(exchange: Exchange, differing: list[Span]) -> str:
    if entry := exchange.bought:
        price = f" {figure(entry.cost)}" if exchange.why.risk is None else ""  # a budget has no c
        badge = _badge(f"★ New answer · paid{price}", "new")
        return _answer(badge, _isolated(words.provenance(entry)), entry)
    if exchange.waiting:
        return _badge("☆ Needs a new answer", "new")
    if entry := exchange.served:
        badges = _badge("↺ Reused · free", "reused")
        if words.is_weak(exchange):
            badges += _badge("Weak match", "weak")
        origin = f"Written for “<bdi>{_marked(entry.question, differing)}</bdi>”"
        return _answer(badges, origin, entry)
    if exchange.reused and not exchange.was_refused:
        fate = "was not approved" if exchange.reused.retired else "is waiting for approval"
        return _badge(f"Its answer {fate}", "weak")
    return _badge("Skipped", "weak")


def _answer(badges: str, origin: str, entry: Entry) -> str:
    """`badges` and `origin` are HTML."""
    if entry.is_made_up:
        badges += _badge("Made up", "weak")
    if entry.retired or entry.held:
        badges += _badge(
            "Since replaced or retired" if entry.retired else "Held for approval", "weak"
        )
    return (
        f"<p class='origin'>{badges}{origin}</p>"
        f"<p class='answer' dir='auto'>{escape(entry.answer)}</p>"
    )


def _marked(text: str, spans: list[Span]) -> str:
    html, done = "", 0
    for start, end in spans:
        html += f"{escape(text[done:start])}<mark>{escape(text[start:end])}</mark>"
        done = end
    return html + escape(text[done:])


def _isolated(sentence: str) -> str:
    """Each quotation keeps its own direction, so that right-to-left text upsets no sentence."""
    return re.sub("“([^“”]*)”", r"“<bdi>\1</bdi>”", escape(sentence))


def _badge(label: str, kind: str) -> str:
    return f"<span class='badge {kind}'>{label}</span> "


def _feedback(chat: Chat, exchange: Exchange, access: Access) -> None:
    key = f"thumb-{exchange.id}"

    def rate() -> None:
        thumb = st.session_state[key]  # 1 is up
        chat.queue(chat.assistant.set_loss, exchange.id, None if thumb is None else 1.0 - thumb)

    st.session_state[key] = None if exchange.loss is None else 1 - int(exchange.loss)
    with _row():
        st.feedback("thumbs", key=key, on_change=rate)
        if not exchange.is_repeat:
            stress = "primary" if words.is_weak(exchange) or exchange.loss else "secondary"
            _button(chat, "This doesn’t fit", chat.reject, exchange, type=stress)
        elif not (access.guest or (exchange.reused and exchange.reused.retired)):
            _button(chat, "Buy a new answer", chat.reject, exchange, type="secondary")
        if exchange.loss is not None:
            who = "The judge says" if exchange.rated_by == "judge" else "Noted:"
            verdict = "it does not fit" if exchange.loss else "it fits"
            st.caption(f"{who} {verdict}. The agent learns a loss of {exchange.loss:g}.")


def _ask_a_person(chat: Chat, exchange: Exchange, lookup: Lookup | None) -> None:
    key = f"expert-{exchange.id}"

    def submit() -> None:
        text = st.session_state[key]
        chat.queue(chat.buy, exchange.id, Person(lambda question: text))

    with st.form(f"form-{exchange.id}", border=False):
        st.text_area("You are the expert. What is the answer?", key=key, height=96)
        with _row():
            st.form_submit_button("Save the answer", type="primary", on_click=submit)
            if lookup and chat.finds(lookup, exchange):
                found = (chat.buy, exchange.id, lookup)
                st.form_submit_button("Use the data set’s answer", on_click=chat.queue, args=found)
            skip = (chat.give_up, exchange.id)
            st.form_submit_button("Skip", type="tertiary", on_click=chat.queue, args=skip)


def _button(
    chat: Chat, label: str, job: Callable[[int], None], exchange: Exchange, type: Any
) -> None:
    st.button(
        label, f"{label}-{exchange.id}", type=type, on_click=chat.queue, args=(job, exchange.id)
    )


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
