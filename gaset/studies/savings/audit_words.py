"""What the audit found, and who checked what, in sentences."""

from gaset.studies.review.audit import Audit
from gaset.studies.review.ratings import whose
from gaset.studies.savings.result import Savings
from gaset.style.formatting import between, counted, exactly

NOT_YET = "It is an estimate until an audit checks it."


def finding(savings: Savings, audit: Audit) -> str:
    result = (
        f"By a person’s check of {counted(audit.rated, 'random reuse')}, "
        f"{between(*audit.wrong_share[1:])} of {counted(audit.questions, 'question')} get a wrong "
        f"answer, and reuse saves {money(savings)} a month."
    )
    limit = f"limit of {exactly(audit.limit)}"
    if audit.within_limit is None:
        return f"{result} The {limit} may or may not be kept."
    return (
        f"{result} The {limit} is kept."
        if audit.within_limit
        else f"The {limit} is broken. {result}"
    )


def money(savings: Savings) -> str:
    low, high = map(savings.pricing.money, savings.audited_saving[1:])
    return low if low == high else f"{low} to {high}"


def outlook(audit: Audit) -> str:
    """What would settle it, or nothing."""
    if audit.within_limit is not None:
        return ""
    if blank := audit.drawn - audit.rated:
        have = "has" if blank == 1 else "have"
        return f"{counted(blank, 'card')} {have} no verdict, which widens the interval."
    return f"About {counted(audit.cards_to_settle, 'more card')} would probably settle it."


def lapse(savings: Savings) -> str:
    if not (count := savings.plan.lapsed):
        return ""
    return (
        "The audit has lapsed, because the run has changed since its cards were drawn. Its "
        f"{counted(count, 'verdict')} now {'counts' if count == 1 else 'count'} as ordinary "
        "ratings. Audit the new run, or go back to the settings and ratings from before."
    )


def checks(savings: Savings) -> dict[str, str]:
    """Who checked what: one sentence for each step."""
    plan, audit = savings.plan, savings.audit
    if plan.is_rated:
        review = f"The run was chosen on {whose(plan.estimates.ratings)}, mostly of risky reuses."
    elif savings.source.basis == "questions":
        review = "There was none, and the log has no answers to go by."
    else:
        review = f"There was none. The run went by the log’s own {savings.source.basis}."
    if audit is None:
        return {"Review": review, "Audit": "None yet, so these figures are estimates."}
    checked = (
        f"A person checked {audit.rated:,} of the run’s {counted(audit.reuses, 'reuse')}, drawn at "
        f"random, and found {audit.wrong:,} wrong. {outlook(audit)}"
    )
    return {"Review": review, "Audit": checked.strip()}


def method(savings: Savings) -> list[str]:
    return [
        "The audit’s cards were drawn with equal odds from all reuses, after the run was fixed, "
        "and its verdicts did not change the run. Its ranges are exact 90% intervals, by the "
        "hypergeometric distribution. A card with no verdict counts as right for one end, and as "
        "wrong for the other."
    ] * (savings.audit is not None)
