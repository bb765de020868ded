"""What the page opens on. A link that names a rule or its settings is taken at its word."""

from dataclasses import replace

import streamlit as st

from gaset.live import serving
from gaset.rules import FILES, RULES
from gaset.settings import Settings, presets, to_query
from gaset.settings.parameters import SWITCH, as_text
from gaset_ui.ask.access import current_access
from gaset_ui.shared import api_key, layout, state


def set_up_page() -> tuple[Settings, bool]:
    """The settings to decide by, and whether they are the safe ones.

    Those stand in for the visitor's own on this page alone, so no other page is changed by them.
    """
    query, came_from = st.query_params.to_dict(), st.session_state.get("page")
    is_bare = not query and came_from is None
    went_back = not query and came_from == "ask"  # writing the URL again would trap the visitor
    if "safe" not in query and not went_back:
        # The menu's link carries the settings of the page before, which nobody chose for this one.
        is_new = is_bare or came_from not in (None, "ask")
        query = to_query(presets.OPENING) if is_bare else query
        query = query if is_new else serving.with_implied_rule(query)
        st.session_state["ask-preset-follows"] = is_new and "preset" not in query
        if is_new and not api_key.current_key() and not current_access().guest:
            query.setdefault("oracle", "lookup")
        query["safe"] = as_text(is_new or not serving.names_a_rule(query))
        st.query_params.from_dict(query)
    settings = layout.set_up_page("Ask")
    settings = presets.OPENING if went_back else settings
    if settings.compare_by == "words":  # that, and its tolerance, belong to a log and not a library
        settings = replace(settings, compare_by=Settings.compare_by, tolerance=Settings.tolerance)
    if settings.rule in FILES:  # a library outlasts the file, and could not be replayed without it
        settings = replace(settings, rule=Settings.rule)
    is_safe = state.url_value("safe", SWITCH, True)
    usual = {name: getattr(Settings, name) for name in RULES["budget"].settings}
    return replace(settings, rule="budget", **usual) if is_safe else settings, is_safe
