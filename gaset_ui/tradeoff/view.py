"""The parts of the Trade-off page. Those that show results are drawn again as results arrive."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

from gaset.runs.job import Job
from gaset.runs.tables import Rows, marked, to_csv
from gaset.scoring.tolerance import meaning
from gaset.settings.parameters import Choice
from gaset.studies.tradeoff import chart, markup, sweep, tables, verdict, words
from gaset.studies.tradeoff.curves import MEASURES, Setup
from gaset.studies.tradeoff.money import PricedSweep
from gaset.style import story
from gaset.web import report
from gaset.web.report import recipe
from gaset_ui.shared import layout, notices, review, state, uploads, widgets
from gaset_ui.tradeoff.session import Visit

USUAL_MEASURE = "mismatch"  # as in the paper


def measure_in_url() -> str:
    return state.url_value("measure", Choice(MEASURES), USUAL_MEASURE)


def measure_picker(measure: str) -> None:
    def change(chosen: str) -> None:
        state.set_url_value("measure", None if chosen == USUAL_MEASURE else chosen)

    labels = {name: widgets.told(label) for name, label in MEASURES.items()}
    st.segmented_control(
        "The chart shows",
        list(labels),
        format_func=labels.__getitem__,
        required=True,
        width="stretch",
        **widgets.bound("tradeoff-measure", measure, change),
    )


def finding(visit: Visit, job: Job, priced: PricedSweep | None) -> None:
    if priced:
        said = verdict.finding(priced), verdict.reason(priced)
    elif job.running:
        said = "Sweeping…", "Each trial runs every setting of every policy."
    elif job.stopped or job.problem:
        said = "No whole trial has run yet.", "Each trial runs every setting of every policy."
    else:
        slow = f"With {len(visit.source.stream):,} questions a sweep is slow, so it waits for you."
        said = "No whole trial has run yet.", slow
    layout.finding(*(_told(visit, sentence) for sentence in said))


def curves(visit: Visit, measure: str) -> None:
    key = f"curves-{len(visit.tradeoff)}"

    def choose() -> None:
        for point in st.session_state[key].selection.points[:1]:
            policy, setting = point["customdata"]
            st.session_state["clicked"] = Setup(policy, float(setting))

    own = sweep.own_setup(visit.settings)
    figure = chart.figure(visit.tradeoff, visit.rules, visit.source.story, True, measure, own)
    alt = _told(visit, chart.alt(visit.tradeoff, own.policy, measure))
    widgets.chart(figure, key, alt, on_select=choose, selection_mode="points")


def follow_click(visit: Visit) -> None:
    if setup := st.session_state.pop("clicked", None):
        layout.go_to("playground", sweep.settings_of(visit.settings, setup, chart.CLICKED_EPOCH))


def areas(visit: Visit, priced: PricedSweep | None, measure: str) -> None:
    st.html(_told(visit, markup.area_table(visit.tradeoff, visit.rules, measure)))
    hindsight, conditions = (
        verdict.hindsight(priced) if priced else "",
        words.conditions(visit.settings),
    )
    st.caption(_told(visit, f"{hindsight} {conditions} Click a point to watch its run."))


def downloads(visit: Visit, job: Job, priced: PricedSweep | None) -> None:
    tradeoff, files = visit.tradeoff, _file_arguments(visit)

    def offer(label: str, file_name: str, make: Callable[[], bytes], ready: object) -> None:
        widgets.download(label, make, file_name, disabled=job.running or not ready)

    session = review.session_for(visit.source)
    ratings = None if session.chosen is None else session.review.ratings.copy()

    def write_report() -> bytes:
        assert priced is not None
        usual = replace(priced, settings=replace(priced.settings, **report.USUAL_RACE))
        return report.render(usual, files, with_text, ratings=ratings).encode(errors="replace")

    def csv(rows: Callable[[], Rows]) -> Callable[[], bytes]:
        return lambda: to_csv(marked(pd.DataFrame(rows()), visit.source), tables.FORMAT_VERSION)

    st.markdown("The report is one HTML file that opens with no network, with the race inside.")
    with_text = not st.checkbox(
        _told(visit, "Leave the text out: questions, answers, topics, file and column names"),
        key="report-no-text",
        persist_state="session",
    )
    with st.container(horizontal=True):
        offer("Report", "gaset-report.html", write_report, priced)
        offer("Curves CSV", "gaset-curves.csv", csv(lambda: tables.curve_rows(tradeoff)), tradeoff)
        offer("Runs CSV", "gaset-runs.csv", csv(lambda: tables.run_rows(tradeoff)), tradeoff)
        costs = csv(lambda: tables.cost_rows(priced.money) if priced else [])
        offer("Costs CSV", "gaset-savings.csv", costs, priced)
    if job.running:
        st.caption("Downloads are ready once the sweep ends or is stopped.")
    elif len(tradeoff.epochs(visit.settings.rule)) < sweep.EPOCHS:
        st.caption(f"These hold what has run so far, which is under {sweep.EPOCHS} trials.")


def about(visit: Visit) -> None:
    wrong = meaning(visit.source, visit.settings.tolerance)
    facts = (wrong, *words.method(visit.settings, visit.source.stream), *visit.source.remarks)
    notices.listed(_told(visit, fact) for fact in facts)
    if visit.source.credit:
        st.text(f"Data: {visit.source.credit}")


def _file_arguments(visit: Visit) -> list[str]:
    upload = uploads.current()
    if upload is None or upload.dataset is not visit.upload:
        return [recipe.UNNAMED_FILE]  # an earlier file stands in for one that failed
    return uploads.file_arguments()


def _told(visit: Visit, sentence: str) -> str:
    return story.retold(sentence, visit.source.story)
