"""The parts of the Trade-off page. Those that show results are drawn again as results arrive."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from gaset import report, story
from gaset.report import recipe
from gaset.rules import policies
from gaset.studies.tradeoff import chart, markup, money, sweep, tables, words
from gaset.studies.tradeoff.bills import Prices
from gaset.studies.tradeoff.curves import Setup, setups_of
from gaset.studies.tradeoff.money import Money, Study
from gaset.tables import Rows, to_csv
from gaset_ui.shared import layout, notices, state, uploads, widgets
from gaset_ui.tradeoff.session import Visit

Terms = tuple[Prices, str]  # and the currency


def terms_in_url(cost: float) -> Terms:
    """Until the visitor names a price, a new answer costs c wrong ones."""
    wrong = state.url_value("wrong", money.PRICE, money.DEFAULT_WRONG)
    new = state.url_value("price", money.PRICE, min(cost * wrong, money.PRICE.high))
    return Prices(new, wrong), state.url_value("currency", money.CURRENCY, money.DEFAULT_CURRENCY)


def finding(visit: Visit) -> None:
    tradeoff, rule = visit.tradeoff, visit.settings.rule
    waiting = "Sweeping the first epoch…" if visit.running else "No whole epoch has run yet."
    why = "Each epoch runs every setting of every policy."
    if not (visit.running or visit.stopped):
        why = f"With {len(visit.source.stream):,} questions a sweep is slow, so it waits for you."
    sentence = words.finding(tradeoff, rule)
    detail = words.reason(tradeoff, rule) if sentence else why
    layout.finding(_told(visit, sentence or waiting), _told(visit, detail))


def curves(visit: Visit) -> None:
    key = f"curves-{len(visit.tradeoff)}"

    def choose() -> None:
        for point in st.session_state[key].selection.points[:1]:
            policy, setting = point["customdata"]
            st.session_state["clicked"] = Setup(policy, float(setting))

    figure = chart.figure(visit.tradeoff, visit.rules, visit.source.story, clickable=True)
    alt = chart.alt(visit.tradeoff, visit.settings.rule)
    widgets.chart(figure, key, alt, on_select=choose, selection_mode="points")


def follow_click(visit: Visit) -> None:
    if setup := st.session_state.pop("clicked", None):
        layout.go_to("playground", sweep.settings_of(visit.settings, setup, chart.CLICKED_EPOCH))


def run_picker(visit: Visit) -> None:
    """The same as a click on a point, by keyboard and for any epoch."""
    setups = [setup for policy in policies() for setup in setups_of(policy)]
    keep: dict[str, Any] = {"persist_state": "session"}
    st.markdown(
        f"**Watch one run.** Click a point for its epoch {chart.CLICKED_EPOCH}, or choose here."
    )
    usual = setups.index(Setup("paper", 2.0))
    setup = st.selectbox("Point", setups, usual, format_func=words.label, key="run-point", **keep)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        epoch = st.selectbox("Epoch", range(sweep.EPOCHS), key="run-epoch", width=80, **keep)
        if st.button("Open in the Playground", width="stretch"):
            layout.go_to("playground", sweep.settings_of(visit.settings, setup, epoch))
    if epoch in visit.tradeoff.runs.get(setup, ()):
        st.caption(_told(visit, f"That run: {chart.run_totals(visit.tradeoff, setup, epoch)}."))


def price_fields(visit: Visit, terms: Terms) -> None:
    prices, currency = terms

    def bound(name: str, value: object) -> dict[str, Any]:
        def store(new: object) -> None:
            state.set_url_value("price", prices.new)  # it stops following c from now on
            state.set_url_value(name, new)

        return widgets.bound(f"money-{name}", value, store)

    with st.container(horizontal=True):
        for label, name, value in (
            ("Price of a new answer", "price", prices.new),
            ("Price of a wholly wrong answer", "wrong", prices.wrong),
        ):
            limits = money.PRICE.low, money.PRICE.high
            st.number_input(
                _told(visit, label), *limits, step=0.5, format="%g", width=230, **bound(name, value)
            )
        st.selectbox(
            "Currency",
            list(money.CURRENCIES),
            width=120,
            format_func=lambda code: f"{money.CURRENCIES[code]} {code.upper()}",
            **bound("currency", currency),
        )


def savings(visit: Visit, terms: Terms) -> None:
    with st.container(key=f"savings-{len(visit.tradeoff)}"):
        if saving := Money.of(visit.tradeoff, visit.settings.rule, *terms):
            layout.finding(_told(visit, saving.finding), _told(visit, saving.reason))
            st.html(markup.money_table(saving, visit.source.story))
            st.caption(_told(visit, money.HINDSIGHT))
        else:
            st.caption("The saving appears after the first whole epoch.")


def downloads(visit: Visit, terms: Terms) -> None:
    tradeoff = visit.tradeoff
    saving = Money.of(tradeoff, visit.settings.rule, *terms)

    def offer(label: str, file_name: str, make: Callable[[], bytes], ready: object) -> None:
        widgets.download(label, make, file_name, disabled=visit.running or not ready)

    files = _file_arguments(visit)

    def write_report() -> bytes:
        assert saving is not None
        race = replace(visit.settings, cost=money.cost_for(terms[0]), **report.USUAL_RACE)
        study = Study(race, visit.source, tradeoff, saving)
        return report.render(study, files, with_text).encode(errors="replace")

    def csv(rows: Callable[[], Rows]) -> Callable[[], bytes]:
        return lambda: to_csv(pd.DataFrame(rows()))

    st.markdown("The report is one HTML file that opens with no network, with the race inside.")
    with_text = not st.checkbox(
        _told(visit, "Leave the text out: questions, answers, topics, file and column names"),
        key="report-no-text",
        persist_state="session",
    )
    with st.container(horizontal=True):
        offer("Report", "gaset-report.html", write_report, saving)
        offer("Curves CSV", "gaset-curves.csv", csv(partial(tables.curve_rows, tradeoff)), tradeoff)
        offer("Runs CSV", "gaset-runs.csv", csv(partial(tables.run_rows, tradeoff)), tradeoff)
        rows = csv(lambda: tables.money_rows(saving) if saving else [])
        offer("Savings CSV", "gaset-savings.csv", rows, saving)
    if visit.running:
        st.caption("Downloads are ready once the sweep ends or is stopped.")
    elif len(tradeoff.epochs(visit.settings.rule)) < sweep.EPOCHS:
        st.caption(f"These hold what has run so far. For intervals, run all {sweep.EPOCHS} epochs.")


def about(visit: Visit) -> None:
    facts = (*words.method(visit.settings, visit.source.stream), *visit.source.remarks)
    notices.listed(_told(visit, fact) for fact in facts)
    if visit.source.credit:
        st.text(f"Data: {visit.source.credit}")


def _file_arguments(visit: Visit) -> list[str]:
    upload = uploads.current()
    if upload is None or upload.dataset is not visit.upload:
        return [recipe.UNNAMED_FILE]  # an earlier file stands in for one that failed
    reading = upload.reading
    files, library = ([file.name for file in each] for each in (reading.files, reading.library))
    return recipe.file_arguments(files, reading.choices, library)


def _told(visit: Visit, sentence: str) -> str:
    return story.retold(sentence, visit.source.story)
