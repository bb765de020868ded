"""The audit's interval, and what it says of the limit."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import hypergeom

from gaset.studies.review.audit import Audit, exact_interval


@pytest.mark.parametrize(("drawn", "population"), [(60, 700), (20, 25), (10, 5000)])
def test_the_interval_holds_any_truth_in_nine_draws_of_ten(drawn, population):
    low, high = np.array([exact_interval(n, drawn, population) for n in range(drawn + 1)]).T
    truths = np.arange(population + 1)[:, None]
    chances = hypergeom.pmf(np.arange(drawn + 1), population, truths, drawn)
    coverage = (chances * ((low <= truths) & (truths <= high))).sum(axis=1)
    assert 0.9 <= coverage.min() < 0.97


@given(st.integers(1, 40), st.data())
def test_a_check_of_every_reuse_leaves_no_doubt(reuses, data):
    wrong = data.draw(st.integers(0, reuses))
    assert exact_interval(wrong, reuses, reuses) == (wrong, wrong)


def audit(wrong, rated=60, drawn=60):
    return Audit(drawn, rated, wrong, reuses=600, questions=1000, limit=0.05)


def test_a_skipped_card_widens_the_interval():
    whole, skipped = audit(2).wrong_share, audit(2, rated=55).wrong_share
    assert skipped.low == whole.low and skipped.high > whole.high


def test_the_limit_is_kept_or_broken_or_takes_more_cards():
    assert [audit(wrong).within_limit for wrong in (0, 2, 15)] == [True, None, False]
    cards = 60 + audit(2).cards_to_settle
    assert audit(round(2 * cards / 60), cards, cards).within_limit
