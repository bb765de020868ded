"""The Data page: bring a file, see how it was read, and how much reuse it allows."""

from dataclasses import replace

import streamlit as st

from gaset.studies import reuse
from gaset_ui.data import columns, download, inputs, preview, reuse_chart, sections
from gaset_ui.shared import layout, notices, sources, state, uploads
from gaset_ui.shared.widgets import told

settings = layout.set_up_page("Data")
uploads.put_away()
draft = uploads.draft()
upload = uploads.current() if settings.source == "upload" else None
sections.sidebar(settings, draft or upload)

heading = st.container(horizontal=True, vertical_alignment="center", key="heading")
heading.title("Bring your own questions", anchor=False)
headline, sample, progress = st.empty(), st.container(), st.empty()
inputs.draw()
messages = st.container()
with messages:
    notices.show_pending()

if draft:
    with headline:
        kept = "The data from before is still in use." if uploads.current() else ""
        layout.finding("The file opened. Say which column is which.", kept)
    with messages:
        notices.show("warning", draft.problem)
    columns.draw_for_draft(draft.reading)
    preview.of_file(draft.reading.as_it_came)
    columns.draw_more(draft.reading, is_draft=True)
    st.stop()

# What was read is drawn first, so that it can be checked while the text is embedded.
if upload:
    if not state.recall("reuse") or sources.shown(settings)[1] is not upload.dataset:
        with headline:
            layout.finding(f"{len(upload.dataset):,} rows were read, and are not embedded yet.")
    columns.draw(upload.reading, upload.dataset)
    with messages:
        notices.warn(*upload.dataset.warnings)
rows, look = st.container(key="data-body").columns([11, 9], gap="medium")
if upload:
    with rows:
        preview.of_upload(upload.dataset, upload.reading.as_it_came)
    columns.draw_more(upload.reading)

with messages:
    source = sources.current_source(replace(settings, visitors=0), progress)  # the data's own rows
if upload and sources.shown(settings)[1] is not upload.dataset:  # it waits to be embedded
    sections.facts(upload.dataset.remarks)
    st.stop()

found = state.remember(
    "reuse", (source, settings.tolerance), lambda: reuse.measure(source, settings.tolerance)
)
skipped = len(upload.dataset.skipped) if upload else 0
with heading:
    sections.next_steps(settings, reuse.next_page(source))
with headline:
    layout.finding(*map(told, reuse.finding(found, sections.whose(source, settings), skipped)))
with sample:
    notices.sampled(source)
with look:
    shown = ("Skipped ", *(upload.dataset.warnings if upload else ()))
    reuse_chart.draw(found, (text for text in source.warnings if not text.startswith(shown)))
if not upload:
    with rows:
        preview.of_source(source)
about, keep = st.container(key="data-foot").columns([11, 9], gap="medium")
with about:
    sections.facts(source.remarks)
if upload:
    with keep:
        download.draw(upload.dataset, settings)
