"""GASet's entry point: `streamlit run app.py`."""

import streamlit as st

from gaset_ui.shared.layout import PAGES, script_of

st.navigation(
    [
        st.Page(script_of("playground"), title=PAGES["playground"], url_path="home", default=True),
        # A cold start serves /playground from pages/, so that link has to work later too.
        *(st.Page(script_of(page), title=title) for page, title in PAGES.items()),
    ],
    position="hidden",  # each page draws links that carry the settings
).run()
