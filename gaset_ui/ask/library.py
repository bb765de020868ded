"""The library below the chat: search, approve, edit, retire, export, import and start again."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st

from gaset.live import import_export
from gaset.live.chat import Chat
from gaset.live.contents import Entry
from gaset.live.library import Draft
from gaset.runs import tables
from gaset.runs.race import Race
from gaset.style.formatting import counted
from gaset_io.errors import quoted, shortened
from gaset_io.readers import File
from gaset_ui.ask import messages
from gaset_ui.ask.access import Access
from gaset_ui.shared import notices, state, uploads, widgets

HELD_SHOWN = 5
COLUMNS = {
    "entry": st.column_config.NumberColumn("Entry", width=55),
    "question": st.column_config.TextColumn("Written for", width=270),
    "answer": st.column_config.TextColumn("Answer", width=380),
    "status": st.column_config.TextColumn("Status", width=70),
    "origin": st.column_config.TextColumn("From", width=100),
    "reuses": st.column_config.NumberColumn("Reuses", width=65),
}


def draw(chat: Chat, access: Access) -> None:
    st.header("The library", anchor=False)
    st.caption(notices.as_markdown(_whereabouts(chat, access)))
    with st.container():
        messages.show_notices(chat)
    if access.guest:
        return  # its entries hold other visitors' questions
    entries, table = chat.library.contents.in_use, import_export.table_of(chat.library.contents)
    _offer_undo(chat)
    _approvals(chat, [entry for entry in entries if entry.held])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        search = widgets.library_search("ask-search", "Search questions and answers")
        export = partial(import_export.exported, chat.library.contents)
        widgets.download("Export", export, "gaset-answers.csv", disabled=not entries)
        _importer(chat)
        _restarter(chat)
    if entries:
        found = tables.matching(table, search)
        st.dataframe(found, hide_index=True, column_config=COLUMNS, alt="The library’s entries")
        _editor(chat, [entries[row] for row in found.index], len(entries))


def offer_a_start(chat: Chat) -> None:
    """For a library in which nothing has happened, so that there is nothing to lose."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("It starts with nothing. Or start with:", width="content")
        for label, drafts in _starts(chat).items():
            st.button(label, on_click=chat.queue, args=(_start_again, chat, drafts))


def _starts(chat: Chat) -> dict[str, Callable[[], list[Draft]]]:
    embedder, race = chat.library.embedder, _last_race()
    source = st.session_state["settings"].source
    starts = {"The sample’s FAQs": lambda: import_export.sample_faqs(source, embedder)}
    if race and import_export.has_words(race):
        starts["The last Playground run"] = lambda: import_export.library_of(race, embedder)
    return starts


def _last_race() -> Race | None:
    run = state.recall("run")
    return run.race if run else None


def _retire(chat: Chat, id: int) -> None:
    chat.library.retire(id)
    chat.last_retired = id


def _offer_undo(chat: Chat) -> None:
    def undo(id: int) -> None:
        chat.last_retired = None
        chat.library.restore(id)

    if entry := chat.library.contents.entries.get(chat.last_retired or 0):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"Entry {entry.number} is retired: {shortened(entry.question, 80)}")
            st.button("Undo", on_click=chat.queue_change, args=(undo, entry.id))


def _whereabouts(chat: Chat, access: Access) -> str:
    if access.guest:
        return (
            "It is shared: your questions are saved. Another visitor sees one only if its answer "
            "is reused for them."
        )
    if chat.library.path is None:
        return (
            "It is yours alone, and goes when you close or reload this tab. Export it to keep it."
        )
    return f"Saved, with the questions and thumbs, in {quoted(chat.library.path)}."


def _approvals(chat: Chat, held: list[Entry]) -> None:
    for entry in held[:HELD_SHOWN]:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.html(
                f"<b>Held for approval: <bdi>{escape(entry.question)}</bdi></b>"
                f"<div dir='auto'>{escape(entry.answer)}</div>"
            )
            for label, job in (
                ("Approve", chat.library.approve),
                ("Reject", partial(_retire, chat)),
            ):
                st.button(
                    label, f"{label}-{entry.id}", on_click=chat.queue_change, args=(job, entry.id)
                )
    if len(held) > HELD_SHOWN:
        st.caption(f"{len(held) - HELD_SHOWN:,} more are waiting.")


def _editor(chat: Chat, found: list[Entry], total: int) -> None:
    by_id = {entry.id: entry for entry in found}
    id = st.selectbox(
        f"Edit or retire an entry ({len(found):,} of {total:,} shown)",
        list(by_id),
        index=None,
        format_func=lambda id: f"{by_id[id].number}. {shortened(by_id[id].question, 100)}",
        placeholder="Choose an entry",
        key="ask-entry",
    )
    if id is None:
        return
    question, answer = f"question-{id}", f"answer-{id}"

    def save() -> None:
        chat.queue_change(
            chat.library.edit, id, st.session_state[question], st.session_state[answer]
        )

    with st.form(f"edit-{id}"):
        st.text_area("Written for", by_id[id].question, key=question, height="content")
        st.text_area("Answer", by_id[id].answer, key=answer)
        with st.container(horizontal=True):
            st.form_submit_button("Save changes", type="primary", on_click=save)
            st.form_submit_button("Retire", on_click=chat.queue_change, args=(_retire, chat, id))


def _importer(chat: Chat) -> None:
    key = uploads.widget_key("ask-import")

    def receive() -> None:
        if upload := st.session_state[key]:
            chat.queue_change(_import, chat, File(upload.name, upload.getvalue()))
            uploads.empty_widget("ask-import")

    with st.popover("Import", icon=":material/upload:"):
        label = "An export, or any table of questions and answers"
        st.file_uploader(label, key=key, on_change=receive)


def _import(chat: Chat, file: File) -> None:
    drafts, unusable = import_export.imported(file, len(chat.library.contents.in_use))
    done, rows = chat.library.add(drafts), len(drafts) + unusable
    said = [f"Imported {done.added:,} of {counted(rows, 'row')}."]
    said += [f"Corrected {counted(done.corrected, 'answer')}."] * bool(done.corrected)
    said += [f"Another {rows - sum(done):,} were blank, or repeat a question."] * (rows > sum(done))
    chat.notices.append(("success", " ".join(said)))
    if done.differing:
        kept = f"For {counted(done.differing, 'question')}, the file’s answer differs"
        remedy = "The library keeps its own. To change it, edit or retire that entry."
        chat.notices.append(("warning", f"{kept}. {remedy}"))


def _restarter(chat: Chat) -> None:
    with st.popover("Start again", icon=":material/restart_alt:"):
        kept = "A copy of the file is kept." if chat.library.path else "Export first to keep them."
        st.markdown(f"This clears the entries, the chat and what the agent has learned. {kept}")
        for label, drafts in ({"Nothing": list} | _starts(chat)).items():
            st.button(
                f"Start from {label[0].lower()}{label[1:]}",
                width="stretch",
                on_click=chat.queue_change,
                args=(_start_again, chat, drafts),
            )
        if not import_export.has_words(_last_race()):
            st.caption("After a Playground run on text, you can start from its library too.")


def _start_again(chat: Chat, drafts: Callable[[], list[Draft]]) -> None:
    chat.emergency = None
    if copy := chat.library.start_again(drafts()):
        chat.notices.append(("success", f"The old library is kept as {quoted(copy.name)}."))
