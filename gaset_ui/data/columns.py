"""Menus for the columns, and for the other choices in reading a file."""

from collections.abc import Callable, Mapping
from os.path import commonprefix
from typing import Any

import streamlit as st

from gaset_io.dataset import Dataset
from gaset_io.errors import shortened
from gaset_io.readers.choices import NO_COLUMN, SEPARATORS
from gaset_io.readers.columns.selection import STEP
from gaset_io.readers.messages.failures import CACHED, FAILED
from gaset_io.readers.messages.fields import side_of
from gaset_ui.shared import uploads, widgets
from gaset_ui.shared.uploads import Reading

MAIN = {
    "question": ("Question", None),
    "answer": (
        "Answer",
        "With no answers and no labels, mismatch is the distance between questions.",
    ),
    "label": (
        "Or a label",
        "An intent, in place of the answer. Mismatch is 0 for the same, else 1.",
    ),
    "time": (
        "Time",
        "Savings follows an evident timestamp by itself. Choose a column of dates or numbers, and "
        "every page follows that.",
    ),
}
MESSAGES = {
    "text": ("Text", "The field that holds what was said."),
    "speaker": ("Speaker", "The field that says who said it: a role, a name, a flag or an id."),
    "conversation": ("Conversation", "A reply answers only a question in the same one."),
    "private": (
        "Private",
        "The flag, or the column’s value, that marks notes, which are never used as answers.",
    ),
}
MORE = {
    "topic": ("Topic", "Names the regions of the map. It changes no decision."),
    "cost": ("Cost", "What each new answer costs. It is scaled so that c is the average."),
    "detail": ("Rest of the question", "Added to each question, as Alpaca’s input is."),
    "vector": ("Question’s vector", "Used as it is, in place of the embedder."),
    "answer_vector": ("Answer’s vector", None),
}
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "mac-roman": "Western (old Mac)",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1251": "Cyrillic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
TURNS = {"first": "First only", "last": "Each record’s last", "all": "All"}
MOST_VALUES, LONGEST_VALUE, MOST_SPEAKERS, CAPTION_WIDTH = 100, 90, 1000, 110
_AUTOMATIC = " "  # no column has this name
_RIVALS = {"answer": "label", "label": "answer"}


def draw(reading: Reading, dataset: Dataset | None = None) -> None:
    """A log's own menus show only where they would change something."""
    table, choices = reading.roles.table, reading.choices
    reasons = {row.reason for row in dataset.skipped} if dataset else set()
    with st.container(horizontal=True, vertical_alignment="bottom", key="pickers"):
        if _is_a_message_a_row(reading):
            _messages(reading)
        elif table.talk and not _has_plain_roles(reading):
            _answerers(reading)
        if _asks_for_flag(reading):
            _field(reading, "private")
        for role in ["time"] if _is_a_message_a_row(reading) else MAIN:
            stamps = dataset.timestamps if dataset and role == "time" else None
            found = stamps.column if stamps else None
            if not dataset and role not in choices.columns:  # so that choosing it confirms it
                found = reading.roles.columns.get(role)
            _column(reading, role, *MAIN[role], found=found)
        if table.sheets[1:]:
            _choice(reading, "Sheet", "sheet", {name: name for name in table.sheets})
        for name, (kind, values) in reading.groups.items():
            _only(reading, name, kind, values)
        if choices.turns or (dataset and any("--turns" in text for text in dataset.warnings)):
            _choice(reading, "Turns", "turns", TURNS)
        if choices.keep_failed or any(reason.startswith((FAILED, CACHED)) for reason in reasons):
            names = {False: "Skip", True: "Keep"}
            _menu(
                "Failed calls",
                "failed",
                choices.keep_failed,
                names,
                lambda keep: uploads.choose(keep_failed=keep),
            )


def draw_for_draft(reading: Reading) -> None:
    """A file that is not understood may hold messages, or a question and its answer in each row."""
    if not reading.roles.table.talk and not reading.choices.messages:
        with st.container(horizontal=True, vertical_alignment="bottom", key="message-pickers"):
            st.markdown("If each row is **one message**", width=CAPTION_WIDTH)
            _messages(reading)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.markdown("If each row is **a question**", width=CAPTION_WIDTH)
            draw(reading)
    else:
        draw(reading)


def draw_more(reading: Reading, is_draft: bool = False) -> None:
    with (
        st.expander("More columns, and the file’s layout"),
        st.container(horizontal=True, vertical_alignment="bottom", key="more-pickers"),
    ):
        if _is_a_message_a_row(reading):
            _field(reading, "conversation")
            if not _asks_for_flag(reading):
                _field(reading, "private")
        elif reading.roles.table.talk:
            if _has_plain_roles(reading):
                _answerers(reading)
            if reading.roles.table.talk.marks and not _asks_for_flag(reading):
                _field(reading, "private")
        elif not is_draft:
            _field(reading, "text")
            _field(reading, "speaker")
        for role in MORE:
            if "vector" not in role or reading.roles.vectors:
                _column(reading, role, *MORE[role])
        _choice(reading, "First row", "header", {True: "Names", False: "Data"})
        _choice(reading, "Separator", "separator", {name: name.title() for name in SEPARATORS})
        _choice(reading, "Encoding", "encoding", ENCODINGS)
        _choice(reading, "Dates", "day_first", {True: "Day first", False: "Month first"})


def _is_a_message_a_row(reading: Reading) -> bool:
    talk, chosen = reading.roles.table.talk, reading.choices.messages
    return (
        bool(talk.fields) if talk else any(chosen.values()) and chosen.get("speaker") != NO_COLUMN
    )


def _asks_for_flag(reading: Reading) -> bool:
    talk = reading.roles.table.talk
    return "private" in reading.choices.messages or bool(talk and talk.suspects)


def _has_plain_roles(reading: Reading) -> bool:
    talk = reading.roles.table.talk
    return not reading.choices.answerers and all(map(side_of, talk.speakers if talk else ()))


def _messages(reading: Reading) -> None:
    _field(reading, "text")
    _field(reading, "speaker")
    _answerers(reading)


def _field(reading: Reading, field: str) -> None:
    table, talk, choices = reading.as_it_came, reading.roles.table.talk, reading.choices
    chosen = choices.messages.get(field, talk.fields.get(field, NO_COLUMN) if talk else NO_COLUMN)
    if field == "private" and field not in choices.messages:
        chosen = _AUTOMATIC  # so that None can be chosen
    names = [
        *((*talk.suspects, *talk.marks) if talk and field == "private" else ()),
        *filter(table.sample, table.columns),
        *reading.inner_fields,
        *filter(str.strip, [chosen]),
    ]

    def pick(name: str) -> None:
        messages = {**choices.messages, field: name}
        if field == "text" and not name:
            messages = {"speaker": NO_COLUMN}  # a plain table
        elif field == "text" and messages.get("speaker") == NO_COLUMN:
            del messages["speaker"]
        is_same = field in ("conversation", "private") or (field == "text" and name)
        uploads.choose(messages=messages, answerers=choices.answerers if is_same else ())

    label, explanation = MESSAGES[field]
    options = {_AUTOMATIC: "Automatic"} if chosen == _AUTOMATIC else {}
    options |= {NO_COLUMN: "None", **{name: name for name in names}}
    _menu(label, field, chosen, options, pick, explanation)


def _answerers(reading: Reading) -> None:
    talk = reading.roles.table.talk
    chosen = list(reading.choices.answerers or (talk.answerers if talk else ()))
    speakers = [name for name, _ in talk.speakers.most_common(MOST_SPEAKERS)] if talk else []
    st.multiselect(
        "Who answers",
        list(dict.fromkeys([*speakers, *chosen])),
        placeholder="Choose speakers" if talk else "Choose the speaker first",
        disabled=not talk,
        help="Everybody else asks.",
        **widgets.bound(
            "reading-answerers", chosen, lambda names: uploads.choose(answerers=tuple(names))
        ),
    )


def _only(reading: Reading, column: str, kind: str, values: list[tuple[str, int]]) -> None:
    """A long value goes by its rank, which keeps it out of the command that a report shows."""
    names = {"": "Model calls" if kind == STEP else f"All {len(values):,}"}
    alike = len(commonprefix([text for text, _ in values]))  # noqa: RUF071
    for rank, (text, count) in enumerate(values[:MOST_VALUES], 1):
        start = text.rfind(" ", 0, alike) + 1  # long prompts may differ only near their end
        label = f"{'…' * bool(start)}{shortened(text[start:], LONGEST_VALUE)} ({count:,})"
        names[f"{column}={text if len(text) <= 30 else f'#{rank}'}"] = label
    others = tuple(wanted for wanted in reading.choices.only if wanted not in names)
    chosen = next((wanted for wanted in reading.choices.only if wanted in names), "")

    def pick(wanted: str) -> None:
        uploads.choose(only=(*others, wanted) if wanted else others)

    _menu(kind.capitalize(), f"only-{list(reading.groups).index(column)}", chosen, names, pick)


def _column(
    reading: Reading, role: str, label: str, explanation: str | None, found: str | None = None
) -> None:
    """`found` is a column that serves without having been chosen."""
    roles = reading.roles
    chosen = roles.columns.get(role, NO_COLUMN)
    names = [
        n for n in roles.table.columns if (n in roles.vectors) == ("vector" in role) or n == chosen
    ]

    def pick(name: str) -> None:
        # A column that moves to this role leaves its old one, which is then worked out again.
        others = {
            other: column
            for other, column in reading.choices.columns.items()
            if not name
            or (other != _RIVALS.get(role) and (column != name or "topic" in (role, other)))
        }
        uploads.choose(columns=others | {role: name})

    options = {_AUTOMATIC: f"Auto: {found}"} if found else {}
    options |= {NO_COLUMN: "None", **{n: n for n in names}}
    _menu(label, role, _AUTOMATIC if found else chosen, options, pick, explanation)


def _choice(reading: Reading, label: str, field: str, names: Mapping[Any, str]) -> None:
    def pick(value: Any) -> None:
        uploads.choose(**{field: None if value == "" else value})

    value = getattr(reading.choices, field)
    _menu(label, field, "" if value is None else value, {"": "Automatic", **names}, pick)


def _menu(
    label: str,
    name: str,
    value: Any,
    names: Mapping[Any, str],
    pick: Callable[[Any], None],
    explanation: str | None = None,
) -> None:
    """The reading is the truth, so a choice that was refused springs back."""
    bound = widgets.bound(f"reading-{name}", value, pick)
    st.selectbox(label, list(names), format_func=names.__getitem__, help=explanation, **bound)
