"""Planted sweeps of 1,000 questions. Chance lies on the diagonal, from 800 wrong to none."""

from dataclasses import replace

import pytest

from gaset.rules.batched import Outcome
from gaset.runs.loading import load_source
from gaset.settings import Settings
from gaset.studies.intervals import Interval
from gaset.studies.tradeoff import sweep, tables, verdict, words
from gaset.studies.tradeoff.bills import Prices
from gaset.studies.tradeoff.curves import Setup, Tradeoff, setups_of
from gaset.studies.tradeoff.money import Money, PricedSweep

SOURCE = load_source(Settings(source="synthetic", length=2))


def run(created, wrong):
    return Outcome(created, created, wrong, 1000 - created - wrong, wrong)


def planted(wrongs, threshold=200, elsewhere=100, **settings):
    """All but chance pay for half. The user's setting gets `wrongs` wrong, one for each epoch."""
    settings, tradeoff = Settings(**{"cost": 0.75} | settings), Tradeoff()
    own = sweep.own_setup(settings)
    for epoch, wrong in enumerate(wrongs):
        for setup in setups_of("fixed"):
            p = setup.setting
            tradeoff.add(setup, epoch, run(round(1000 * p), round(800 * (1 - p))))
        for policy, its in (("threshold", threshold), (settings.rule, elsewhere)):
            for setup in setups_of(policy):
                tradeoff.add(setup, epoch, run(500, its))
        tradeoff.add(own, epoch, run(500, wrong))
    money = Money.of(tradeoff, own.policy, Prices(settings.cost, 1), "usd", own.setting)
    return PricedSweep(settings, SOURCE, tradeoff, money)


def test_a_win_leads_with_paid_and_wrong_at_the_users_own_setting():
    priced = planted([120, 122])
    assert verdict.finding(priced) == (
        "At c = 0.75, the paper’s agent pays for 50% of the answers and gets 12% wrong. "
        "For the same spend, the threshold gets 20% and fixed-p 40%."
    )
    assert "In hindsight, c = 0 costs 4% less in all, and gets 10% wrong." in verdict.hindsight(
        priced
    )
    assert priced.money.finding.startswith(
        "At c = 0.75, the paper’s agent gets 12% wrong and costs $496"
    )
    assert (
        "In hindsight, the paper’s agent is cheapest at c = 0, where it gets 10%"
        in priced.money.reason
    )


@pytest.mark.parametrize(
    ("wrongs", "at_the_same_spend", "in_money"),
    [
        ((300, 301), "It loses: for", "A baseline is cheaper"),
        ((150, 240), "Too close to call: for", "Too close to call"),
        ((200, 200), "A tie: for", "A tie"),
        ((201,), "Too close to call: for", "A baseline is cheaper"),
    ],
)
def test_a_loss_or_a_tie_is_called_that(wrongs, at_the_same_spend, in_money):
    priced = planted(wrongs)
    assert at_the_same_spend in verdict.finding(priced)
    assert priced.money.finding.startswith(in_money)
    is_dearer = "the best threshold in hindsight costs" in verdict.finding(priced)
    assert is_dearer == (wrongs[0] == 300)  # one wrong answer more is too little to object to


@pytest.mark.parametrize(
    ("cost", "ending"),
    [
        (2.8, "But never paying costs 47% less, with 80% wrong."),
        (0.11, "But always paying costs 37% less."),
    ],
)
def test_a_cheaper_extreme_is_in_the_headline(cost, ending):
    assert verdict.finding(planted([120, 120], cost=cost)).endswith(ending)


def test_a_win_at_one_setting_does_not_hide_a_loss_over_the_curve():
    finding = verdict.finding(planted([120, 120], elsewhere=300))
    assert finding.endswith("the threshold has less mismatch.")


def test_each_claim_from_one_epoch_says_so():
    priced = planted([120], cost=2.8)
    said = (verdict.finding(priced), verdict.reason(priced), *priced.money.reason.split(". "))
    assert all("trial" in claim.split(", ")[0] for claim in said)
    assert len(verdict.finding(priced).split()) <= 38
    assert "one trial" in priced.money.finding


def test_a_rule_with_a_limit_is_held_to_it_and_not_to_c():
    broken = verdict.finding(planted([120, 90, 90], rule="budget", max_wrong=0.1))
    assert broken.startswith("At limit = 10%")
    assert broken.endswith("But it breaks its limit in 1 of 3 trials.")
    kept = planted([100, 100], rule="budget", max_wrong=0.1, cost=50)
    assert verdict.finding(kept).endswith("fixed-p 40%.")
    assert kept.tradeoff.area_ratio("budget").mean == pytest.approx(100 / 400)  # from half up


def test_texts_that_share_a_vector_get_no_verdict():
    priced = replace(planted([120, 120]), source=replace(SOURCE, collisions=2))
    assert (verdict.finding(priced)[:10], verdict.reason(priced)) == ("No verdict", "")


def test_a_few_texts_that_share_a_vector_put_the_verdict_in_doubt():
    source = replace(SOURCE, questions=SOURCE.questions * 100, collisions=2)
    priced = replace(planted([120, 120]), source=source)
    assert verdict.finding(priced).startswith("This result is in doubt")
    assert verdict.finding(priced).endswith(verdict.finding(planted([120, 120])))
    assert verdict.in_money(priced).startswith("This result is in doubt")


def test_a_gap_too_small_to_show_is_not_printed_as_zero():
    assert words.gap(Interval(0.9998, None), "chance") == "about as much mismatch as chance"
    assert words.gap(Interval(1, 0), "chance") == "as much mismatch as chance"


def test_the_costs_file_puts_the_own_setting_before_the_best_one():
    row = tables.cost_rows(planted([120, 120]).money)[0]
    assert [*row][:2] == ["policy", "own_setting"]
    assert (row["own_setting"], row["own_wrong_share"], row["own_total"]) == (0.75, 0.12, 495)
    assert (Setup("paper", row["setting"]), row["wrong_share"]) == (setups_of("paper")[0], 0.1)
