"""What one visitor's session holds. None of it is shared with other visitors."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar, cast

import streamlit as st
from cachetools import LRUCache

from gaset.rules import FILES
from gaset.settings import PARAMETERS, Settings, fell_back, from_query, parse, to_query
from gaset.settings.parameters import Choice, Number, as_text
from gaset.settings.presets import OPENING
from gaset_io.errors import InputError

T = TypeVar("T")
RECENT = 12
CARRIED = "carried"  # names what `carry` set, so that after a reload it is not taken for a choice
IN_LINKS = (*PARAMETERS, CARRIED)
RESET_WITH_SOURCE = ("map", "starters", "start", "epoch", "vectors_of")  # each source has its own


def current_settings(page: str) -> Settings:
    """Keep the settings and the URL in step. A control that was just moved wins over the URL.

    Streamlit's own `bind="query-params"` drops a bad value without a word, and cannot take a
    number that lies between a slider's stops.
    """
    session = st.session_state
    query = {name: value for name, value in st.query_params.items() if name in IN_LINKS}
    is_changed = session.pop("changed", False)
    if not is_changed and not st.query_params:
        own_rule: dict[str, Any] = {"rule": next(iter(FILES)), "baseline": "paper"} if FILES else {}
        session["settings"] = opening = replace(OPENING, **own_rule)
        if session.get("page") == page:  # by the back button, which must be able to go further
            session["query"], session["url_values"][page] = {}, {}
            return opening
    elif not is_changed and query != session.get("query"):
        (linked, notices), carried = from_query(query), _carried()
        session["query"] = None  # so that the URL is read again, if a click ends this run
        session["settings"] = linked
        names = PARAMETERS.keys() & query.get(CARRIED, "").split(",")
        carried |= {name: getattr(linked, name) for name in names}
        for notice in notices:
            notify("warning", notice)
    settings: Settings = session["settings"]
    session["query"] = query_for(settings)
    own = {name: value for name, value in st.query_params.items() if name not in IN_LINKS}
    session["page"] = page
    session.setdefault("url_values", {})[page] = own
    if session["query"] != query:
        st.query_params.from_dict(session["query"] | own)
    return settings


def query_for(settings: Settings) -> dict[str, str]:
    """The parameters that open a page on these settings. Without any, it opens on `OPENING`."""
    if settings in (Settings(), OPENING):
        return {name: as_text(getattr(settings, name)) for name in ("source", "cost", "alpha")}
    query, carried = to_query(settings), _carried()
    names = [name for name in query if carried.get(name) == getattr(settings, name)]
    return query | ({CARRIED: ",".join(names)} if names else {})


def url_value(name: str, allowed: Number | Choice, default: T) -> T:
    """A URL parameter that belongs to this page alone. Read it before showing the notices."""
    if name not in st.query_params:
        return default
    try:
        return cast(T, parse(name, st.query_params[name], allowed))
    except InputError as error:
        notify("warning", fell_back(error))
        set_url_value(name, None)
        return default


def set_url_value(name: str, value: object) -> None:
    """None takes the parameter out of the URL."""
    own = url_values_of(st.session_state["page"])
    if value is None:
        own.pop(name, None)
        st.query_params.pop(name, None)
    else:
        own[name] = st.query_params[name] = as_text(value)


def url_values_of(page: str) -> dict[str, str]:
    """As the visitor left them, so that a link back to the page can restore them."""
    values: dict[str, str] = st.session_state["url_values"].get(page, {})
    return values


def change(**values: Any) -> None:
    """For a control's callback."""
    session, carried = st.session_state, _carried()
    if values.get("source", session["settings"].source) != session["settings"].source:
        values = {name: getattr(Settings, name) for name in RESET_WITH_SOURCE} | values
        if session["settings"].source == "synthetic":  # its length would cut real data short
            values.setdefault("length", Settings.length)
    if "source" in values:  # another upload too: what was carried belongs to the log before
        values.setdefault("visitors", Settings.visitors)
        for name, value in carried.items():
            if getattr(session["settings"], name) == value:
                values.setdefault(name, getattr(Settings, name))
    session["changed"] = True
    session["settings"] = replace(session["settings"], **values)
    if "source" in values:
        carried.clear()


def _carried() -> dict[str, Any]:
    """A click can end the script at any use of the session.

    So take this first, then store the settings, and then change this, and the two stay in step.
    """
    carried: dict[str, Any] = st.session_state.setdefault("carried", {})
    return carried


def carry(*, insist: bool = False, **values: Any) -> bool:
    """Change settings to what a page has worked out for this log, and say whether any is new.

    Unless the page must `insist`, each value is set only once, so the visitor can overrule it.
    """
    settings, before = st.session_state["settings"], _carried()
    new = {n: value for n, value in values.items() if value != before.get(n, getattr(settings, n))}
    new |= {n: value for n, value in values.items() if insist and value != getattr(settings, n)}
    if new:
        change(**new)
        before |= new
    return bool(new)


def is_named(name: str) -> bool:
    """Whether the visitor set it, and it is neither the default nor what was carried."""
    usual = _carried().get(name, getattr(Settings, name))
    return bool(getattr(st.session_state["settings"], name) != usual)


def notify(level: str, message: str) -> None:
    """Queue an "error" or a "warning" for the top of the page."""
    if (level, message) not in (waiting := st.session_state.setdefault("notices", [])):
        waiting.append((level, message))


def remember(slot: str, key: Hashable, compute: Callable[[], T]) -> T:
    """Compute again only when the key changes. One result a slot bounds a session's memory."""
    slots = st.session_state.setdefault("remembered", {})
    if slot not in slots or slots[slot][0] != key:
        slots[slot] = (key, compute())
    return cast(T, slots[slot][1])


def recent(slot: str) -> LRUCache[Hashable, Any]:
    """For results that took long, so that a setting that is moved and moved back loses nothing."""
    return remember(slot, None, lambda: LRUCache(RECENT))


def recall(slot: str) -> Any:
    """What a slot holds, or None."""
    return st.session_state.get("remembered", {}).get(slot, (None, None))[1]


def forget(slot: str) -> None:
    st.session_state.get("remembered", {}).pop(slot, None)


def forget_all() -> None:
    st.session_state.pop("remembered", None)
