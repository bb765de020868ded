"""On the sample of reworded answers, whose truth is the help desk's canned answers."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset.runs.cache import Cache
from gaset.runs.loading import load_source
from gaset.scoring import rewording
from gaset.settings import Settings
from gaset.studies.review.posterior import Posterior, levels_of
from gaset.studies.review.ratings import RIGHT, WRONG, about_the_model, whose
from gaset.studies.review.session import SKIP, Deck, ReviewSession
from gaset.studies.savings import study as study_module
from gaset.studies.savings import tables, words
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.plan import Plan
from gaset.studies.savings.result import Pricing, Savings
from gaset.studies.savings.study import Study
from gaset_io import sample

GROUPS = np.array(sample.text("helpdesk").answers)


def truly(row, served):
    return RIGHT if GROUPS[row - 1] == GROUPS[served - 1] else WRONG


def plan_on(name, cache=None, **more):
    settings = replace(whole_log(Settings(source=name), None)[0], **more)
    return Plan(Study(settings, load_source(settings), cache), 0.05, 0.1)


def reviewed(plan, rater=truly, batches=(20, 20, 20)):
    for count in batches:
        cards = plan.run(reviewing=True, whole=False).draw(count)
        new = {pair: replace(card, person=rater(*pair)) for pair, card in cards.items()}
        plan = replace(plan, ratings={**plan.ratings, **new})
    return Savings.of(plan, Pricing())


def true_wrong_share(savings):
    run, groups = savings.lead, GROUPS[savings.source.rows]
    return np.mean(groups[run.asked] != groups[run.served])


@pytest.fixture(scope="module")
def plan():
    return plan_on("reworded").run(reviewing=True)


@pytest.fixture(scope="module")
def rated(plan):
    return reviewed(plan)


@pytest.mark.parametrize("name", ["reworded", "helpdesk", "maternal", "ads", "synthetic"])
def test_only_answers_that_are_worded_anew_are_called_that(name):
    assert rewording.is_reworded(load_source(Settings(source=name))) == (name == "reworded")


def test_before_any_rating_the_result_is_a_range_that_holds_the_reviewed_one(plan, rated):
    savings = Savings.of(plan, Pricing())
    low, high = savings.lead.tally.shares[1], 1 - savings.generous.tally.shares[0]
    assert low < 0.05 < rated.lead.tally.shares[1] < high
    assert f"and {high:.0%} of 1,500 questions could be answered" in words.finding(savings)
    assert words.cautions(savings) == []


def test_a_named_tolerance_keeps_its_plain_result_with_a_caution(plan):
    savings = Savings.of(replace(plan, is_named=True), Pricing())
    assert "one pass over 1,500 questions" in words.finding(savings)
    assert words.cautions(savings) == [rewording.NOTICE]
    assert reviewed(replace(plan, is_named=True), batches=[20]).comparison.tolerance == 0.1


def test_sixty_ratings_find_a_saving_that_is_true(plan):
    held = kept = 0
    for first in range(15, 25):  # each gives other cards
        savings = reviewed(plan, batches=(first, 20, 40 - first))
        wrong, interval = true_wrong_share(savings), savings.lead.wrong_share
        paid, claimed, _ = savings.lead.tally.shares
        assert 1 - paid - wrong > 0.35 and claimed == pytest.approx(1 - paid - wrong, abs=0.03)
        held, kept = held + (interval.low <= wrong <= interval.high), kept + (wrong <= 0.05)
    assert held >= 8 and kept >= 9


def test_the_headline_says_how_many_ratings_and_whose(rated):
    finding = words.finding(rated)
    assert finding.startswith("On 60 ratings from a person, ")
    assert words.between(*rated.lead.wrong_share[1:]) in finding


def test_before_an_audit_it_is_an_estimate_and_vouches_for_nothing(rated):
    said = " ".join([words.finding(rated), words.outlook(rated), *words.method(rated)])
    assert "estimate" in words.finding(rated)
    assert "would change little" not in said and "chance of keeping" not in said


def audited(savings, rater=truly, count=60):
    cards = savings.plan.frozen().cards(count)
    said = {pair: replace(card, person=rater(*pair)) for pair, card in cards.items()}
    return Savings.of(replace(savings.plan, audit_cards=said), Pricing())


def test_an_audit_leads_the_headline_and_leaves_its_run_alone(rated):
    checked, harsh = audited(rated), audited(rated, lambda *_: WRONG)
    _, low, high = checked.audit.wrong_share
    assert low <= true_wrong_share(rated) <= high
    assert words.finding(checked).startswith("By a person’s check of 60 random reuses")
    assert " to $" in words.finding(checked)
    assert words.finding(harsh).startswith("The limit of 5% is broken.")
    assert harsh.comparison is checked.comparison is rated.comparison


def test_an_audit_finds_out_a_lenient_review(plan):
    lenient = reviewed(plan, lambda *_: RIGHT)
    assert lenient.lead.wrong_share.high < true_wrong_share(lenient)
    assert audited(lenient).audit.within_limit is False


def test_a_models_verdict_never_counts_in_an_audit(rated):
    cards = {p: replace(c, model=RIGHT) for p, c in rated.plan.frozen().cards(60).items()}
    assert Savings.of(replace(rated.plan, audit_cards=cards), Pricing()).audit is None


def test_an_audit_of_another_run_lapses_into_ratings(rated):
    moved = replace(audited(rated, count=10).plan, tolerance=0.21, is_named=True)
    savings = Savings.of(moved, Pricing())
    assert savings.audit is None and len(savings.plan.ratings) > len(rated.plan.ratings)
    assert "Its 10 verdicts now count as ordinary ratings" in " ".join(words.cautions(savings))


def test_the_lists_add_up_to_the_estimates(rated):
    for run in rated.runs.values():
        assert run.risks.sum() == pytest.approx(run.wrong_share.estimate * 1500)
        assert run.wrong_share.low <= run.wrong_share.estimate <= run.wrong_share.high
    assert len(tables.wrong_answers(rated.lead, rated.source)) == rated.lead.tally.wrong
    assert len(tables.reuses(rated.lead, rated.source)) == 1500 - rated.lead.tally.created


def test_a_rater_who_finds_all_wrong_gets_next_to_no_saving(plan):
    assert reviewed(plan, lambda *_: WRONG).lead.tally.shares[1] < 0.02


def test_it_says_when_the_ratings_cannot_show_that_the_limit_is_kept(plan):
    generous = replace(plan, tolerance=0.5, is_named=True)
    assert words.finding(reviewed(generous, batches=[20])).startswith(
        "The ratings cannot show that the limit of 5% is kept. On 20 ratings"
    )


def test_no_card_comes_twice_and_none_serves_the_logs_own_answer():
    plan = plan_on("helpdesk", length=300).run(reviewing=True)
    first = plan.draw(10)
    cards = [each.card for each in (first | replace(plan, ratings=first).draw(10_000)).values()]
    assert len(set(cards)) == len(cards) > 10
    assert all(card.served != card.wanted for card in cards)


def test_a_long_log_is_reviewed_on_its_first_questions_and_then_run_whole(monkeypatch, rated):
    monkeypatch.setattr(study_module, "PILOT", 300)
    plan = replace(plan_on("reworded", length=600), ratings=rated.plan.ratings)
    pilot = Savings.so_far(plan.run(whole=False), Pricing())
    assert "of the first 300 questions" in words.finding(pilot)
    whole = Savings.of(plan, Pricing())
    assert whole.lead.done == 600 and not whole.may_break_limit(whole.lead)


def test_a_cached_run_is_the_same_and_takes_no_work():
    cache, reports = Cache(), []
    first = Savings.of(plan_on("helpdesk", cache, length=200), Pricing())
    again = Savings.of(
        plan_on("helpdesk", cache, length=200), Pricing(), lambda *a: reports.append(a)
    )
    assert (words.finding(again), words.method(again)) == (
        words.finding(first),
        words.method(first),
    )
    assert reports == []


@given(st.lists(st.tuples(st.floats(-9, 9), st.booleans()), max_size=40), st.integers(0, 300))
def test_any_verdicts_give_an_interval_that_could_be_true(verdicts, unrated):
    levels = levels_of(np.array([[sign] * 3 for sign, _ in verdicts]).reshape(-1, 3))
    is_wrong = np.array([wrong for _, wrong in verdicts], bool)
    known, others = int(is_wrong.sum()), levels_of(np.linspace([-2] * 3, [4] * 3, unrated))
    count = Posterior(levels, is_wrong).count(others, known, levels, known)
    estimate, low, high = count.share_of(1)
    assert known <= low <= estimate <= high <= known + unrated
    assert (count.chance_within(known - 1), count.chance_within(known + unrated)) == (0, 1)


def test_a_card_can_be_skipped_and_anything_undone(plan):
    deck = Deck(plan.draw(4))
    first, second, third, fourth = deck.ratings
    for pair, verdict in ((first, RIGHT), (second, SKIP), (third, WRONG)):
        deck.answer(pair, verdict)
    assert deck.waiting(deck.ratings) == [fourth]
    deck.undo(), deck.undo()
    assert deck.waiting(deck.ratings) == [second, third, fourth]
    assert [each.verdict for each in deck.ratings.values()] == [RIGHT, "", "", ""]


def test_a_person_overrules_the_model_and_their_agreement_is_counted(plan):
    session = ReviewSession(deck := Deck(plan.draw(3)))
    for pair, card in [*deck.ratings.items()]:
        session.keep_the_models(pair, replace(card, model=RIGHT, model_name="m"))
    assert whose(deck.ratings) == "3 ratings from a model"
    first, second, _ = deck.waiting(deck.ratings)
    deck.answer(first, WRONG), deck.answer(second, RIGHT)
    assert [each.verdict for each in deck.ratings.values()] == [WRONG, RIGHT, RIGHT]
    assert whose(deck.ratings) == "2 ratings from a person and 1 from a model"
    assert about_the_model(deck.ratings).endswith("A person checked 2, and agreed with 1.")


def test_a_backup_has_no_text_and_fits_only_its_own_log(rated):
    backup, session = ReviewSession(Deck(dict(rated.plan.ratings))).backup(), ReviewSession()
    assert all(len(str(value)) < 12 for entry in backup for value in entry)
    session.restore([*backup, "junk", [1, 2]], load_source(Settings(source="helpdesk")))
    assert session.review.ratings == {}
    session.restore(backup, rated.source)
    assert session.review.ratings == rated.plan.ratings


def test_a_cached_run_is_kept_for_its_own_tolerance():
    cache = Cache()
    strict, loose, uncached = (
        Savings.of(
            replace(plan_on("reworded", c, length=200), tolerance=t, is_named=True), Pricing()
        )
        for c, t in ((cache, 0.1), (cache, 0.5), (None, 0.5))
    )
    assert strict.lead.tally.created > loose.lead.tally.created == uncached.lead.tally.created


def test_cards_from_a_stricter_run_vouch_for_less(rated):
    def wrong(index):
        cards = {pair: replace(each, grid_index=index) for pair, each in rated.plan.ratings.items()}
        reuses = rated.plan.study.reuses(rated.comparison, "budget")
        return replace(rated.plan, ratings=cards).estimates.count(reuses).mean

    own = rewording.grid_index(rated.source, rated.comparison.tolerance)
    assert wrong(own - 5) > 1.2 * wrong(own)


def test_verdicts_that_come_back_from_the_browser_do_not_move_the_cards(plan):
    session = ReviewSession(Deck(plan.draw(3)))
    order = list(session.review.ratings)
    session.keep_the_models(order[2], replace(session.review.ratings[order[2]], model=RIGHT))
    session.restore(session.backup(), plan.study.source)
    assert list(session.review.ratings) == order
