"""What the savings come to, in sentences. Each claim is computed."""

from typing import NamedTuple

from gaset.runs.verdict import DIFFERING_NUMBERS, caveat, is_blind
from gaset.scoring import rewording, tolerance
from gaset.studies.review.ratings import ENOUGH, WRONG, about_the_model, whose
from gaset.studies.savings import audit_words
from gaset.studies.savings.result import Savings
from gaset.studies.savings.runs import Scored
from gaset.studies.tradeoff.money import CURRENCIES
from gaset.style.formatting import between, counted, exactly, opening, percent, share

LITTLE = 0.05  # of the bill
SEVERAL, OFTEN = 3, 0.1  # a count, and a share of the repeats
NEARLY_ALL = 0.9  # of the error budget's saving
WIDE = 0.02  # of the questions; a narrower range is not worth a review
OVER, MAY_BE_OVER = "over the limit", "may be over"
ORDERS = {"shuffled": "in a shuffled order", "file": "in the file’s order", "time": "in time order"}
NEEDS_A_LOG = "That needs a log of the questions that people really asked."
NOT_FROM_AN_FAQ = f"An FAQ cannot show a saving, since its answers seldom recur. {NEEDS_A_LOG}"
NOT_FROM_VISITORS = f"These visitors are simulated, so they cannot show a saving. {NEEDS_A_LOG}"


def needs_a_log(savings: Savings) -> bool:
    source = savings.source
    return source.simulated or (source.faq and source.basis != "questions")


def finding(savings: Savings) -> str:
    ours, money = savings.lead, savings.pricing.money(savings.saving(savings.lead))
    _, right, wrong = ours.tally.shares
    if is_blind(savings.source):
        return (
            "No saving can be claimed: the embedder gave different texts the same vector, so "
            "wrong answers may count as right. Choose another embedder."
        )
    if needs_a_log(savings):
        return NOT_FROM_VISITORS if savings.source.simulated else NOT_FROM_AN_FAQ
    if savings.audit:
        return f"{caveat(savings.source)} {audit_words.finding(savings, savings.audit)}".lstrip()
    if not savings.is_judged:
        return (
            "This log has no answers or labels, so it cannot show which reuses would be wrong. "
            f"{opening(_extent(savings))}, {share(right)} repeat an earlier one exactly, which "
            f"could save {money} a month."
        )
    is_unheard = savings.number_warning and not savings.plan.is_rated
    catch = f"But {DIFFERING_NUMBERS}." if is_unheard else ""
    if is_a_range(savings):
        return " ".join(filter(None, [caveat(savings.source), _range(savings), catch]))

    result = (
        f"{_extent(savings)}, {share(right)} are answered rightly for free, {share(wrong)} get "
        f"a wrong answer, and reuse saves {money} a month."
    )
    limit = exactly(savings.comparison.limit)
    if savings.plan.is_rated:
        result = _by_the_ratings(savings)
    elif savings.breaks_limit(ours):
        result = f"The limit of {limit} is broken: {result}"
    elif _is_little(savings):
        result = f"There is little to save{' yet' * (not _is_whole(savings))}: {result}"
    simpler = "" if _is_little(savings) else _simpler(savings)
    return " ".join(filter(None, [caveat(savings.source), opening(result), catch, simpler]))


def is_a_range(savings: Savings) -> bool:
    """Unless it makes little difference whether rewordings are right."""
    if savings.audit or not savings.plan.is_open:
        return False
    high = savings.generous
    return high is None or _reused(high) - savings.lead.tally.shares[1] >= WIDE


def reason(savings: Savings) -> str:
    if needs_a_log(savings):
        return "This FAQ can be that log’s starting library, so that its answers are free." * (
            savings.source.faq
        )
    pricing, limit = savings.pricing, exactly(savings.comparison.limit)
    price = f"{pricing.price:,.10f}".rstrip("0").ljust(len(f"{pricing.price:,.2f}"), "0")
    prices = (
        f"at {CURRENCIES[pricing.currency]}{price} an answer and "
        f"{counted(pricing.monthly, 'question')} a month"
    )
    if savings.audit:
        outlook = audit_words.outlook(savings.audit)
        return f"{outlook} The ranges are exact 90% intervals, {prices}.".lstrip()
    if not savings.is_judged:
        near = share(savings.runs["threshold"].tally.shares[1])
        return (
            f"That is {prices}. With close paraphrases, {near} could be reused. Review some, or "
            "add a column of answers or labels, to see how many of those would be wrong."
        )
    if is_a_range(savings):
        low, high = pricing.money(savings.saving(savings.lead)), savings.generous
        if high is None:
            return f"That is at least {low} a month, {prices}."
        return f"That is {low} to {pricing.money(savings.if_all_right(high))} a month, {prices}."
    if savings.plan.is_rated:
        return (
            f"That is {prices}, with a limit of {limit} wrong. It takes every rating as true. "
            f"{audit_words.NOT_YET}"
        )
    return (
        f"That is {prices}, with the error budget set to {limit} wrong. It gets no feedback here, "
        f"so it keeps that limit with high probability, not for certain. {audit_words.NOT_YET}"
    )


def outlook(savings: Savings) -> str:
    """The next step, for someone who is rating."""
    if not savings.plan.is_rated or savings.plan.estimates.rated < ENOUGH:
        return "The result moves as you rate."
    return "That is enough for an estimate. Next, an audit can check it."


def cautions(savings: Savings, with_text: bool = True) -> list[str]:
    """What a reader should know beside the headline. One of them quotes the log."""
    plan, found = savings.plan, [audit_words.lapse(savings), _personal(savings)]
    if savings.audit:  # a person has looked, so the doubts about mismatch no longer matter
        return list(filter(None, found))
    found += [savings.number_warning] * with_text
    _, right, wrong = savings.runs["exact"].tally
    is_often = savings.source.basis == "answers" and wrong >= max(SEVERAL, OFTEN * (right + wrong))
    if plan.study.is_reworded:
        found += [rewording.NOTICE] * (plan.is_named and not plan.is_rated)
    elif is_often and not plan.is_rated:
        found.append(
            f"For {wrong:,} of the {right + wrong:,} exact repeats, the log has another answer "
            "than the first time, so even an ordinary cache counts as wrong. If those answers are "
            "only reworded, the review will show it."
        )
    return list(filter(None, found))


def _personal(savings: Savings) -> str:
    return (
        f"{opening(percent(savings.personal))} of the reused answers hold another customer’s "
        "handle, name, address or number. The library and the FAQ that you download lose the "
        "handles and greetings, and hold entries with other details for approval."
    ) * (savings.personal > 0)


class Row(NamedTuple):
    """One policy's line in the table."""

    shares: tuple[float, float, float]
    interval: str  # of the share wrong, if there is one
    breach: str  # if it may break the limit
    money: str


def row(savings: Savings, policy: str) -> Row:
    """The audit, if there is one, speaks for the error budget."""
    run, audit = savings.runs[policy], savings.audit
    if audit and policy == "budget":
        paid, (wrong, *ends) = run.tally.shares[0], audit.wrong_share
        breach = {True: "", False: OVER, None: MAY_BE_OVER}[audit.within_limit]
        return Row(
            (paid, 1 - paid - wrong, wrong), between(*ends), breach, audit_words.money(savings)
        )
    breach = (
        OVER if savings.surely_breaks_limit(run) else MAY_BE_OVER * savings.may_break_limit(run)
    )
    interval = between(*run.wrong_share[1:]) if run.wrong_share else ""
    return Row(run.tally.shares, interval, breach, savings.pricing.money(savings.saving(run)))


def about_the_table(savings: Savings) -> str:
    if is_a_range(savings):
        return "This is the low end, where only a very close rewording counts as right."
    audited = "Only the error budget’s figures are audited. " * (savings.audit is not None)
    return audited + about_threshold(savings)


def wrong_title(savings: Savings) -> str:
    count = savings.lead.tally.wrong
    if savings.plan.is_rated:
        return f"The {counted(count, 'answer')} most likely to be wrong"
    return f"The {'wrong or reworded' if savings.plan.is_open else 'wrong'} answers ({count:,})"


def about_threshold(savings: Savings) -> str:
    comparison, run = savings.comparison, savings.scored["threshold"]
    chosen = (
        f"The threshold, a distance of {comparison.distance:g}, was chosen on the first "
        f"{counted(comparison.study.early, 'question')}."
    )
    if savings.source.basis == "questions":
        chosen = f"The threshold, a distance of {comparison.distance:g}, is the tolerance."
    chosen += " It is in the vectors’ own units, before rescaling." * savings.source.narrow
    if not savings.is_judged:
        return chosen
    outcome = "may break" if savings.may_break_limit(run) else "keeps"
    outcome = "breaks" if savings.surely_breaks_limit(run) else outcome
    where = "On the whole log" if _is_whole(savings) else "On these questions"
    wrong = between(*run.wrong_share[1:]) if run.wrong_share else share(run.tally.shares[2])
    return f"{chosen} {where} it {outcome} the limit, with {wrong} wrong."


def method(savings: Savings, with_text: bool = True) -> list[str]:
    source, settings, budget = savings.source, savings.settings, savings.comparison.runs["budget"]
    starters = source.stream.starters
    start = f"with {starters:,} of the rows, which are not counted" if starters else "empty"
    order = ORDERS["shuffled" if settings.source == "synthetic" else settings.order]
    facts = [
        f"The questions arrive {order}, and each policy’s library starts {start}.",
        "A month is taken to be like this log. Only right reuses count as saved, and the cost of "
        "embedding and storing the questions is left out.",
    ]
    if savings.plan.is_rated:
        facts += _about_the_review(savings, with_text)
    elif source.basis != "questions" and budget.estimate:
        middle, low, high = map(share, budget.estimate)
        true = share(savings.scored["budget"].tally.shares[2])
        facts += [
            tolerance.meaning(source, settings.tolerance),
            "The error budget is GASet’s extension. It sees only the answers that it pays for. "
            f"From those, it puts its own share of wrong answers at {middle}, with a 90% "
            f"interval of {low} to {high}. By the log’s own answers, the share is {true}.",
        ]
    if is_a_range(savings):
        facts.append(
            "The high end of the range is every reuse of a run with a tolerance of "
            f"{savings.plan.tolerance_grid[-1]:g}, as if all were right."
        )
    return facts + audit_words.method(savings)


def _about_the_review(savings: Savings, with_text: bool) -> list[str]:
    plan, rated = savings.plan, savings.plan.estimates.ratings
    wrong = sum(each.verdict == WRONG for each in rated.values())
    chose = (
        f"Of {len(plan.tolerance_grid)} tolerances, they chose {savings.comparison.tolerance:g}."
        if len(plan.tolerance_grid) > 1
        else ""
    )
    facts = [
        f"Right and wrong are estimated from {whose(rated)}, of which {wrong:,} said wrong. Risky "
        f"reuses are rated more often than safe ones, which the estimate allows for. {chose}",
        about_the_model(rated, with_name=with_text),
        "The error budget is GASet’s extension. It sees only the answers that it pays for, and "
        "takes those within the tolerance of each other for the same.",
    ]
    return [fact.strip() for fact in facts if fact]


def _range(savings: Savings) -> str:
    low, high = _whole_percent(savings.lead.tally.shares[1]), savings.generous
    shares = f"Between {low} and {_whole_percent(_reused(high))}" if high else f"At least {low}"
    return (
        f"{shares} of {_questions(savings)} could be answered for free. It depends on whether a "
        f"reworded answer is still right. Rate about {ENOUGH} to settle it."
    )


def _by_the_ratings(savings: Savings) -> str:
    ours, limit = savings.lead, exactly(savings.comparison.limit)
    assert ours.wrong_share is not None
    result = (
        f"On {whose(savings.plan.estimates.ratings)}, an estimated "
        f"{_whole_percent(ours.tally.shares[1])} of {_questions(savings)} "
        f"are answered rightly for free, {between(*ours.wrong_share[1:])} get a "
        f"wrong answer, and reuse saves about "
        f"{savings.pricing.money(savings.saving(ours))} a month."
    )
    if savings.may_break_limit(ours):
        return f"The ratings cannot show that the limit of {limit} is kept. {result}"
    return result


def _reused(run: Scored) -> float:
    return 1 - run.tally.shares[0]


def _whole_percent(value: float) -> str:
    return percent(value) if value else "0%"


def _questions(savings: Savings) -> str:
    done, is_cut = savings.comparison.done, savings.comparison.done < len(savings.source.stream)
    part = "the first " if is_cut else "a random " if savings.source.left_out else ""
    return part + counted(done, "question")


def _is_little(savings: Savings) -> bool:
    return all(run.saved < LITTLE or savings.breaks_limit(run) for run in savings.runs.values())


def _is_whole(savings: Savings) -> bool:
    return savings.comparison.done == len(savings.source.stream) and not savings.source.left_out


def _extent(savings: Savings) -> str:
    done, length = savings.comparison.done, len(savings.source.stream)
    if done < length:
        return f"of the first {done:,} of {length:,} questions"
    if savings.source.left_out:
        whole = length + savings.source.left_out
        return f"in one pass over a random {length:,} of {whole:,} questions"
    return f"in one pass over {counted(length, 'question')}"


def _simpler(savings: Savings) -> str:
    """A simpler policy that keeps the limit and saves about as much."""
    ours, exact, threshold = (savings.runs[key] for key in ("budget", "exact", "threshold"))
    sentences = []
    if (
        not savings.may_break_limit(exact)
        and exact.saved >= NEARLY_ALL * ours.saved
        and exact.saved
    ):
        how = "more" if exact.saved > ours.saved else "nearly all of that"
        how = "all of that" if exact.saved == ours.saved else how
        sentences.append(f"Exact repeats alone save {how}: {_money(savings, 'exact')}.")
    rivals = [run.saved for run in (ours, exact) if not savings.may_break_limit(run)]
    if not savings.may_break_limit(threshold) and threshold.saved > max(rivals, default=0):
        how = "more" if threshold.saved > ours.saved else "less"
        saved = _money(savings, "threshold")
        sentences.append(f"A plain threshold keeps the limit and saves {how}: {saved}.")
    return " ".join(sentences)


def _money(savings: Savings, policy: str) -> str:
    return savings.pricing.money(savings.saving(savings.runs[policy]))
