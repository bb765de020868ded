"""What every page does first. A cold link to a page skips app.py, so it cannot be there."""

from html import escape
from pathlib import Path

import streamlit as st

from gaset import rules
from gaset.settings import Settings
from gaset.studies import warm_up
from gaset.style import colours
from gaset_io.errors import InputError
from gaset_ui.shared import state, widgets

HERE = Path(__file__).parent
SIDEBAR_WIDTH = 290
OUTCOMES = {name: colours.THEMED[name] for name in ("paid", "right", "wrong")}
PAGES = {
    "playground": "Playground",
    "learn": "Learn",
    "savings": "Savings",
    "tradeoff": "Trade-off",
    "regret": "Regret",
    "data": "Data",
    "ask": "Ask",
}
WITH_CHARTS = ("savings", "tradeoff", "regret", "data")
FOLLOW_LINK = """export default () => {
  const timer = setInterval(() => {
    const link = document.querySelector(".st-key-unseen-way-out a");
    if (link) clearInterval(timer), link.click();
  }, 20);
  return () => clearInterval(timer);
};"""


def script_of(page: str) -> str:
    return f"pages/{page}.py"


def set_up_page(title: str) -> Settings:
    """Draw what all pages share, and return the visitor's settings."""
    warm_up.start()
    # Our own icon, since Streamlit fetches its Material ones from another host.
    st.set_page_config(
        page_title=f"{title} · GASet",
        page_icon=HERE / "icon.svg",
        layout="wide",
        initial_sidebar_state=SIDEBAR_WIDTH,
    )
    st.logo(HERE / "logo.svg", size="large", icon_image=HERE / "icon.svg")
    st.html(f"<style>:root {{ {colours.variables('either', OUTCOMES)}}}</style>")
    st.html(HERE / "layout.css")
    here = next(page for page in PAGES if PAGES[page] == title)
    if (own_style := HERE.parent / here / "page.css").is_file():
        st.html(own_style)
    settings = state.current_settings(here)
    _follow_edits()
    with st.container(key="navigation", horizontal=True, gap="xxsmall"):
        for page, name in PAGES.items():
            with st.container(key=f"{'here' if page == here else 'to'}-{page}", width="content"):
                link(page, name, settings, **state.url_values_of(page))
    if here in WITH_CHARTS:
        widgets.offer_chart_files()
    return settings


def _follow_edits() -> None:
    """Nothing that a user's rule gave before an edit is shown after it."""
    try:
        rules.reload_files()
    except InputError as error:
        state.notify("error", f"{error} Until then, it runs as it was before the edit.")
    files = list(rules.FILES.values())
    if st.session_state.get("rule files", files) != files:
        for slot in ("run", "prefetcher", "class file", "tradeoff"):
            state.forget(slot)
    st.session_state["rule files"] = files


def link(page: str, label: str, settings: Settings, **url_values: str) -> None:
    st.page_link(script_of(page), label=label, query_params=state.query_for(settings) | url_values)


def go_to(page: str, settings: Settings) -> None:
    """By a hidden link. `st.switch_page` would leave the new settings on this page, for Back."""
    with st.container(key="unseen-way-out"):
        link(page, PAGES[page], settings)
        st.components.v2.component("gaset_follow_link", js=FOLLOW_LINK)(key="way-out")


def finding(sentence: str, detail: str = "") -> None:
    """The computed sentence that a page opens on. Both parts are plain text."""
    st.html(
        f'<div class="finding" role="status"><p data-part="finding">{escape(sentence)}</p>'
        f'<p data-part="reason">{escape(detail)}</p></div>'
    )
