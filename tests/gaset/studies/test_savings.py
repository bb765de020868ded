from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset.runs import progress
from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset.studies.savings import caches, chart, tables, words
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.plan import Plan
from gaset.studies.savings.result import Pricing, Savings
from gaset.studies.savings.study import Study
from gaset_core import Stream, Threshold, simulate
from gaset_core.geometry import unit
from gaset_io.source import Source


def log_of(questions, wanted, texts=None, prices=None, **more):
    """Labelled questions; `wanted` holds the labels."""
    stream = Stream(questions, np.c_[wanted] + 1.0, mismatch="exact", prices=prices)
    texts = texts or [f"q{row}" for row in range(len(wanted))]
    answers = [f"a{label}" for label in wanted]
    return Source(
        stream, texts, answers, None, np.arange(len(wanted)), **{"basis": "labels"} | more
    )


def topics(count, length, spread, seed=0):
    random = np.random.default_rng(seed)
    wanted = random.integers(count, size=length)
    centres, noise = (unit(random.normal(size=(rows, 48))) for rows in (count, length))
    return centres[wanted] + spread * noise, wanted


def savings_on(source, limit=0.05, **pricing):
    return Savings.of(Plan(Study(Settings(), source), limit, 0.1), Pricing(**pricing))


@pytest.fixture(scope="module")
def helpdesk():
    settings, _ = whole_log(Settings(source="helpdesk"), None)
    plan = Plan(Study(settings, load_source(settings)), 0.05, 0.1)
    return Savings.of(plan, Pricing(price=2, monthly=3000))


def test_the_sentence_gives_the_right_share_the_wrong_share_and_the_saving(helpdesk):
    _, right, wrong = helpdesk.lead.tally
    assert helpdesk.lead.tally.questions == 1500
    assert helpdesk.saving(helpdesk.lead) == pytest.approx(right / 1500 * 2 * 3000)
    shares = [f"{count / 1500:.1%}".replace(".0%", "%") for count in (right, wrong)]
    assert words.finding(helpdesk).startswith(
        f"In one pass over 1,500 questions, {shares[0]} are answered rightly for free, "
        f"{shares[1]} get a wrong answer, and reuse saves ${4 * right:,} a month."
    )
    assert "with high probability" in words.reason(helpdesk)


def test_the_playground_repeats_both_runs(helpdesk):
    race = {"rule": "budget", "feedback": 0, "baseline": "threshold"}
    settings = replace(helpdesk.settings, threshold=helpdesk.comparison.distance, **race)
    race = run_race(settings, helpdesk.source)
    assert race.tally(race.agent) == helpdesk.runs["budget"].tally
    assert race.tally(race.baseline) == helpdesk.runs["threshold"].tally


def test_the_lists_and_the_chart_add_up_to_the_table(helpdesk):
    run, source = helpdesk.lead, helpdesk.source
    wrong, faq = tables.wrong_answers(run, source), tables.faq(run, source)
    assert len(wrong) == run.tally.wrong > 0
    assert (wrong["served_answer"] != wrong["wanted_answer"]).all()
    assert faq["right_reuses"].sum() == run.tally.right
    assert faq["answer"].is_unique and faq["right_reuses"].is_monotonic_decreasing
    pairs = set(zip(source.questions, source.answers, strict=True))
    assert set(zip(faq["question"], faq["answer"], strict=True)) <= pairs
    ends = [trace.y[-1] for trace in chart.growth(helpdesk).data]
    assert ends == pytest.approx([each.tally.shares[1] for each in helpdesk.runs.values()])


def test_redisvl_takes_the_distance_and_litellm_the_similarity(helpdesk):
    distance = helpdesk.comparison.distance
    assert 0 < distance < 0.5
    lines = caches.advice(distance, helpdesk.source).lines
    assert {product: line.partition(",")[0] for product, line in lines.items()} == {
        "RedisVL": f"distance_threshold={distance:g}",
        "LiteLLM": f"similarity_threshold={1 - distance:g}",
    }
    assert all("MiniLM" in line for line in lines.values())


@given(
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 2)), min_size=1, max_size=30),
    st.booleans(),
)
def test_an_exact_cache_serves_the_first_answer_to_the_same_question(rows, has_text):
    asked, wanted = np.transpose(rows)
    # With text, the vectors say nothing; without, the placeholders say nothing.
    vectors = np.ones((len(rows), 6)) if has_text else np.eye(6)[asked]
    source = log_of(
        vectors, wanted, [f"q{n}" for n in asked] if has_text else None, has_text=has_text
    )
    first = dict(reversed(rows))
    wrong = sum(first[question] != label for question, label in rows)
    savings = savings_on(source)
    assert savings.runs["exact"].tally == (len(first), len(rows) - len(first) - wrong, wrong)
    assert {run.tally.questions for run in savings.runs.values()} == {len(rows)}


def test_the_threshold_is_chosen_early_and_said_to_break_the_limit_later():
    easy, wanted = topics(4, 100, 0.6)
    later = topics(4, 400, 0.6)[0]  # the same places, but now each has many answers
    wanted = np.append(wanted, np.random.default_rng(1).integers(4, 40, 400))
    savings = savings_on(log_of(np.vstack([easy, later]), wanted))
    alone = savings_on(log_of(np.vstack([easy] * 5), np.tile(wanted[:100], 5))).comparison
    assert savings.comparison.distance == alone.distance > 0
    trace = simulate(Threshold(alone.distance), savings.source.stream)
    assert savings.runs["threshold"].tally.wrong == trace.mismatch > 25
    assert "first 100 questions. On the whole log it breaks the limit" in words.about_threshold(
        savings
    )
    assert "plain threshold" not in words.finding(savings)


def test_a_stopped_run_has_a_result_so_far_and_ends_as_an_unbroken_one():
    source = log_of(*topics(20, 600, 1.2))
    study = Study(Settings(), source)

    def stop(share, doing):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study.run(0.05, 0.1, stop)
    assert "f the first 256 of 600 questions" in words.finding(
        Savings.so_far(Plan(study, 0.05, 0.1), Pricing())
    )
    assert study.curve(0.1) == []
    resumed, whole = study.run(0.05, 0.1), savings_on(source).comparison
    for policy, run in whole.runs.items():
        assert resumed.runs[policy].served.tolist() == run.served.tolist()


def test_the_headline_says_when_there_is_little_to_save():
    questions, _ = topics(1, 150, 5)
    assert words.finding(savings_on(log_of(questions, np.arange(150)))).startswith(
        "There is little to save: in one pass over 150 questions, 0% are answered rightly"
    )


def test_the_headline_says_when_exact_repeats_are_enough():
    questions, wanted = topics(40, 400, 0)
    savings = savings_on(log_of(questions, wanted, [f"q{n}" for n in wanted]))
    assert savings.runs["exact"].tally == (40, 360, 0)
    assert words.finding(savings).endswith("Exact repeats alone save more: $4,500.")


def test_the_headline_says_when_a_threshold_is_better():
    savings = savings_on(log_of(*topics(5, 300, 0.2)))
    assert "A plain threshold keeps the limit and saves more" in words.finding(savings)


def test_the_headline_says_when_the_limit_is_broken(helpdesk):
    stricter = replace(helpdesk, comparison=replace(helpdesk.comparison, limit=0.001))
    assert words.finding(stricter).startswith("The limit of 0.1% is broken: in one pass")


def test_a_log_with_no_answers_claims_nothing_about_wrong_ones():
    questions, wanted = topics(10, 50, 0)
    texts = [f"q{n}" for n in wanted]
    source = Source(
        Stream(questions, questions), texts, texts, None, np.arange(50), basis="questions"
    )
    savings = savings_on(source)
    assert words.finding(savings).startswith("This log has no answers or labels")
    assert "80% repeat an earlier one exactly" in words.finding(savings)
    assert list(savings.runs) == ["exact", "threshold"]
    assert list(savings.plan.steps(with_curve=True)) == []


def test_texts_that_share_a_vector_get_no_claim():
    source = log_of(*topics(3, 60, 0), collisions=2)
    assert words.finding(savings_on(source)).startswith("No saving can be claimed")
    source = log_of(*topics(3, 200, 0), collisions=2)
    assert words.finding(savings_on(source)).startswith(
        "This result is in doubt, since 2 different"
    )


def test_it_warns_when_the_same_question_often_gets_another_answer(helpdesk):
    source = log_of(np.ones((9, 2)), [0] * 5 + [1] * 4, ["q"] * 9, basis="answers")
    assert words.cautions(savings_on(source))[0].startswith("For 4 of the 8 exact repeats")
    assert words.cautions(helpdesk) == []


def test_a_reuse_saves_its_own_questions_price():
    source = log_of(np.eye(2)[[0, 0, 1, 1]], [0, 0, 1, 2], list("aabb"), prices=[0.5, 2, 0.5, 1])
    savings = savings_on(source, price=1, monthly=100)
    assert savings.saving(savings.runs["exact"]) == 50  # the wrong reuse saves nothing


def test_progress_gives_the_time_left_of_each_stage(monkeypatch):
    said, clock = [], iter([0, 1, 10, 20, 80])
    monkeypatch.setattr(progress.time, "monotonic", lambda: next(clock))
    update = progress.with_time_left(lambda share, doing: said.append(doing))
    for share in (0, 0.01, 0.25, 0.1, 0.2):
        update(share, "Going")
    monkeypatch.undo()
    assert said == ["Going", "Going", "Going, about 30 s left", "Going", "Going, about 8 min left"]
