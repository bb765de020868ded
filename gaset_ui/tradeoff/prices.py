"""A link's prices. They set c, and price the downloads. Money itself is the Savings page's job."""

import streamlit as st

from gaset.settings import Settings
from gaset.studies.tradeoff import money, verdict
from gaset.studies.tradeoff.bills import Prices
from gaset.studies.tradeoff.money import PricedSweep
from gaset.style.story import retold
from gaset_ui.shared import layout, state

Pricing = tuple[Prices, str]  # and the currency
SHARED_WITH_SAVINGS = ("price", "currency")


def in_url(settings: Settings) -> Pricing:
    """Without a price, a new answer costs c wrong ones. With one, c follows until it is moved."""
    currency = state.url_value("currency", money.CURRENCY, money.DEFAULT_CURRENCY)
    wrong = state.url_value("wrong", money.PRICE, money.DEFAULT_WRONG)
    if (new := state.url_value("price", money.PRICE, None)) is not None:
        prices = Prices(new, wrong)
        if settings.cost == money.cost_for(prices):
            st.session_state["followed"] = prices
            return prices, currency
        if st.session_state.get("followed") != prices:
            state.change(cost=money.cost_for(prices))
            st.rerun()
        state.set_url_value("price", None)
    return Prices(min(settings.cost * wrong, money.PRICE.high), wrong), currency


def note(priced: PricedSweep | None) -> None:
    """What the run costs, if the link asked."""
    if priced and {"price", "wrong", "currency"} & st.query_params.keys():
        st.text(retold(f"{priced.money.terms} {verdict.in_money(priced)}", priced.source.story))


def link_to_savings(settings: Settings) -> None:
    given = {name: value for name, value in st.query_params.items() if name in SHARED_WITH_SAVINGS}
    values = state.url_values_of("savings") | given
    layout.link("savings", "For money, see Savings →", settings, **values)
