"""The finished library as a searchable table, and the downloads."""

from functools import partial
from typing import Any

import streamlit as st

from gaset.runs import tables
from gaset.runs.race import Race
from gaset.style.story import retold
from gaset_ui.shared import widgets


@st.fragment
def draw(race: Race) -> None:
    story = race.source.story
    st.subheader("The library at the end of the run", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        side = st.segmented_control(
            "Whose library",
            list(race.lanes),
            default="agent",
            format_func=lambda side: race.lanes[side].label,
            required=True,
            key="library-side",
            label_visibility="collapsed",
        )
        search = widgets.library_search(
            "library-search", retold("Search questions and answers", story)
        )
        library = tables.library_table(race, race.lanes[side])
        as_csv = partial(tables.to_csv, version=tables.RACE_VERSION)
        widgets.download("Library CSV", lambda: as_csv(library), f"gaset-library-{side}.csv")
        widgets.download("Trace CSV", lambda: as_csv(tables.trace_table(race)), "gaset-trace.csv")

    found = tables.matching(library, search).sort_values("reuses", ascending=False, kind="stable")
    reuses = st.column_config.ProgressColumn(
        "Reuses", format="%d", max_value=max(1, int(library["reuses"].max())), width=120
    )
    st.dataframe(
        found,
        hide_index=True,
        column_order=[name for name in found.columns if name not in ("right", "asked_by")],
        column_config={**_columns(story), "reuses": reuses},
        placeholder="–",
        alt=f"The library of {race.lanes[side].label}, most reused first",
    )
    st.caption(f"{len(found):,} of {len(library):,} entries. Double-click a cell to read it whole.")


def _columns(story: str) -> dict[str, Any]:
    added = retold("The number of the question; 0 is a starting entry.", story)
    return {
        "entry": st.column_config.NumberColumn("Entry", width=60),
        "question": st.column_config.TextColumn("Written for", width=230),
        "answer": st.column_config.TextColumn(retold("Answer", story), width=270),
        "added_at_step": st.column_config.NumberColumn("Added at", width=80, help=added),
        "mean_mismatch": st.column_config.NumberColumn("Mean mismatch", format="%.3f", width=110),
        "wrong": st.column_config.NumberColumn("Wrong", width=70),
    }
