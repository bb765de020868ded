"""The lists under the result: the wrong answers, and the answers most worth keeping."""

from functools import partial

import numpy as np
import pandas as pd

from gaset.scoring.details import details_of
from gaset.studies.review.ratings import WRONG, Card, Ratings
from gaset.studies.savings.runs import Scored
from gaset_io.source import Source

FAQ_VERSION = 2  # added the column `status`


def wrong_answers(run: Scored, source: Source) -> pd.DataFrame:
    """In their order of arrival."""
    steps = np.flatnonzero(run.wrong)
    asked, served = run.asked[steps], run.served[steps]
    return pd.DataFrame(
        {
            "step": steps + 1,
            "question": [source.questions[row] for row in asked],
            "served_answer": [source.answers[row] for row in served],
            "wanted_answer": [source.answers[row] for row in asked],
            "served_question": [source.questions[row] for row in served],
        }
    )


def card_headings(source: Source) -> tuple[str, ...]:
    return (
        ("Asked", "Asked before") if source.basis == "questions" else ("Asked", "Served", "Wanted")
    )


def reuses(run: Scored, source: Source, with_text: bool = True) -> pd.DataFrame:
    """Every reuse, with the numbers of the two rows in the log."""
    steps, numbers = np.flatnonzero(~run.paid), source.row_numbers
    asked, served = run.asked[steps], run.served[steps]
    cards = pd.DataFrame(map(partial(Card.of, source), asked, served), columns=Card._fields)
    rows = pd.DataFrame({"step": steps + 1, "row": numbers[asked], "served_row": numbers[served]})
    return rows.join(cards if with_text else cards.map(lambda _: "")).assign(
        chance_wrong=run.risks[steps].round(4)
    )


def ratings(given: Ratings, source: Source) -> pd.DataFrame:
    """Those with a verdict, the wrong ones first."""
    rated = sorted(
        (each for each in given.values() if each.verdict), key=lambda r: r.verdict != WRONG
    )
    rows = [(*each.card.shown(source), each.person or f"{each.model} (model)") for each in rated]
    return pd.DataFrame(rows, columns=[*Card._fields, "verdict"])


def faq(run: Scored, source: Source) -> pd.DataFrame:
    """Each answer that was reused rightly, under the question through which it most often was.

    It is for others to read, so customers' details are stripped, or else the entry is held.
    """
    details = details_of(source)
    right, wrong = (
        np.bincount(run.served[which], minlength=len(source.questions))
        for which in (run.right, run.wrong)
    )
    rows = np.flatnonzero(right + wrong)
    rows = rows[np.argsort(-right[rows], kind="stable")]
    entries = pd.DataFrame(
        {
            "question": [details.as_served(source.questions[row]) for row in rows],
            "answer": [details.as_served(source.answers[row]) for row in rows],
            "right_reuses": right[rows],
            "wrong_reuses": wrong[rows],
            "status": ["held" if details.needs_approval(int(row)) else "in use" for row in rows],
        }
    )
    sums = {"question": "first", "right_reuses": "sum", "wrong_reuses": "sum", "status": "first"}
    table = entries.groupby("answer", sort=False, as_index=False).agg(sums)[entries.columns]
    table = table[table["right_reuses"] > 0]
    return table.sort_values("right_reuses", ascending=False, kind="stable")
