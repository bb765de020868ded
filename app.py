"""GASet's entry point: `streamlit run app.py`."""

import streamlit as st

PLAYGROUND = "pages/playground.py"

st.navigation(
    [
        st.Page(PLAYGROUND, title="Playground", url_path="home", default=True),
        # A cold start serves /playground from pages/, so that link has to work later too.
        st.Page(PLAYGROUND, title="Playground", visibility="hidden"),
    ]
).run()
