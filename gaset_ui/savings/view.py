"""The parts of the Savings page. Those that show results are drawn again as results arrive."""

from dataclasses import asdict, replace
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from gaset.live import from_run
from gaset.runs.tables import to_csv
from gaset.settings.parameters import Choice, Number
from gaset.studies.savings import chart, markup, tables, words
from gaset.studies.savings.result import MONTHLY, Pricing, Savings
from gaset.studies.tradeoff.money import CURRENCIES, CURRENCY, PRICE
from gaset.style.story import retold
from gaset.web import report
from gaset_ui.savings.session import Visit
from gaset_ui.shared import embedding, layout, notices, state, uploads, widgets
from gaset_ui.shared.widgets import told

LIBRARY = "library.sqlite"
ALLOWED: dict[str, Number | Choice] = {"price": PRICE, "monthly": MONTHLY, "currency": CURRENCY}


def pricing_in_url() -> Pricing:
    usual = asdict(Pricing())
    return Pricing(**{name: state.url_value(name, ALLOWED[name], usual[name]) for name in usual})


def _bound(name: str, pricing: Pricing) -> dict[str, Any]:
    store = partial(state.set_url_value, name)
    return widgets.bound(f"pricing-{name}", getattr(pricing, name), store)


def price_fields(pricing: Pricing) -> None:
    label = told(f"Price of a new answer ({CURRENCIES[pricing.currency]})".replace("$", r"\$"))
    limits = PRICE.low, PRICE.high
    st.number_input(label, *limits, Pricing.price, 0.05, "%g", **_bound("price", pricing))
    limits = MONTHLY.low, MONTHLY.high
    label = told("Questions a month")
    st.number_input(label, *limits, Pricing.monthly, 1000, **_bound("monthly", pricing))


def currency_field(pricing: Pricing) -> None:
    names = {code: f"{symbol} {code.upper()}" for code, symbol in CURRENCIES.items()}
    st.selectbox("Currency", names, format_func=names.__getitem__, **_bound("currency", pricing))


def finding(savings: Savings | None, is_running: bool) -> None:
    if savings is None:
        layout.finding("Reading the log…" if is_running else "There is no result yet.")
    else:
        sentences = (words.finding(savings), words.reason(savings))
        layout.finding(*(retold(each, savings.source.story) for each in sentences))


def ask_for_a_log() -> bool:
    """Returns whether the visitor wants the result on the FAQ's own rows all the same."""
    st.file_uploader(
        "Upload a log. This FAQ becomes its starting library.",
        accept_multiple_files=True,
        key=uploads.widget_key("log"),
        on_change=lambda: uploads.add_log(uploads.taken_from("log")),
    )
    return st.toggle("This file is a log after all, in which little recurs", key="is-a-log")


def result(savings: Savings, with_charts: bool, key: int) -> None:
    """The three policies. `key` differs each time that one run of the page draws them."""
    with st.container(key=f"result-{key}"):
        st.html(markup.part("policies", savings))
        if not with_charts:
            return
        has_curve = savings.is_judged and not savings.plan.is_open
        left, right = st.columns(2, gap="medium") if has_curve else (st, None)
        with left.container():
            widgets.chart(chart.growth(savings), f"growth-{key}", chart.GROWTH_ALT)
        if right:
            with right:
                widgets.chart(chart.by_limit(savings), f"limits-{key}", chart.LIMITS_ALT)


def report_button(visit: Visit, savings: Savings | None) -> None:
    files = uploads.file_arguments()
    with_text = not st.session_state.get("report-no-text")

    def write() -> bytes:
        assert savings is not None
        return report.of_savings(savings, files, with_text).encode(errors="replace")

    widgets.download("Report", write, "gaset-report.html", disabled=not visit.has_result)


def no_text_switch() -> None:
    st.checkbox(
        "Keep the log’s text out of the report",
        key="report-no-text",
        persist_state="session",
        help=told("Leaves out questions, answers, topics, and the names of files and columns."),
    )


def lists(savings: Savings) -> None:
    run, source = savings.lead, savings.source
    if savings.is_judged:
        with _heading(told(words.wrong_title(savings))):
            wrong = partial(tables.wrong_answers, run, source)
            name = "gaset-wrong-answers.csv"
            widgets.download("All as CSV", lambda: to_csv(wrong()), name, not run.tally.wrong)
        st.html(markup.part("wrong", savings))
    what = "reused answers" if source.basis != "questions" else "repeated questions"
    with _heading(told(f"The most {what}")):
        faq = partial(tables.faq, run, source)
        as_csv = partial(to_csv, version=tables.FAQ_VERSION)
        widgets.download("FAQ as CSV", lambda: as_csv(faq()), "gaset-faq.csv", not run.tally.right)
    st.html(markup.part("faq", savings))


def uses(savings: Savings) -> None:
    st.subheader("Put it to use", anchor=False)
    ours, theirs = st.columns([3, 2], gap="large")
    with ours:
        st.markdown("**The error budget, from Python**")
        if obstacle := from_run.obstacle(savings.source):
            st.text(obstacle)
        else:
            _library(savings)
    with theirs:
        st.markdown("**The threshold, in a semantic cache**")
        st.html(markup.part("threshold", savings))


def _library(savings: Savings) -> None:
    run, embedder = savings.lead, embedding.visitors_embedder(savings.settings)

    def write() -> bytes:
        tolerance = savings.comparison.tolerance
        return from_run.library_file(savings.source, run.paid, embedder, tolerance=tolerance)

    st.markdown(told("Download this run’s answers and what it learned, and carry on from there."))
    # Not st.code, whose highlighter is 1.5 MB for the browser to load.
    own = from_run.tolerance_in_library(savings.source, embedder, savings.comparison.tolerance)
    code = escape(from_run.example_code(replace(savings.settings, tolerance=own), LIBRARY))
    st.html(f'<pre class="to-copy">{code}</pre>')
    widgets.download("Library", write, LIBRARY)


def about(savings: Savings) -> None:
    source = savings.source
    st.subheader("About this result", anchor=False)
    notices.listed(retold(fact, source.story) for fact in (*words.method(savings), *source.remarks))
    if source.credit:
        st.text(f"Data: {source.credit}")


def _heading(title: str) -> Any:
    """A row with room for a button."""
    row = st.container(horizontal=True, vertical_alignment="center")
    row.subheader(title, anchor=False)
    return row
