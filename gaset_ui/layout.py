"""What every page does first. A cold link to a page skips app.py, so it cannot be there."""

from pathlib import Path

import streamlit as st

HERE = Path(__file__).parent
SIDEBAR_WIDTH = 290

# Streamlit's margins would push the play controls off a projector's first screen.
COMPACT = """<style>
[data-testid="stMainBlockContainer"] { padding: 0.7rem 2rem 3rem; }
[data-testid="stHeader"] { background: transparent; pointer-events: none; }
[data-testid="stHeader"] [data-testid="stToolbar"] { pointer-events: none; }
[data-testid="stHeader"] :is(button, a) { pointer-events: auto; }
[data-testid="stMain"] h1 { padding: 0.3rem 2rem 0 0; margin-bottom: -0.35rem; }
body:has([data-testid="stSidebar"][aria-expanded="false"]) [data-testid="stMain"] h1 {
  padding-left: 4rem;
}
[data-testid="stMain"] [data-testid="stAlert"] { margin-top: 0.3rem; }
</style>"""


def set_up_page(title: str) -> None:
    # Our own icon, since Streamlit fetches its Material ones from another host.
    st.set_page_config(
        page_title=f"{title} · GASet",
        page_icon=HERE / "icon.svg",
        layout="wide",
        initial_sidebar_state=SIDEBAR_WIDTH,
    )
    st.logo(HERE / "logo.svg", size="large", icon_image=HERE / "icon.svg")
    st.html(COMPACT)
