"""The lists under the result: the wrong answers, and the answers most worth keeping."""

import numpy as np
import pandas as pd

from gaset.studies.savings.runs import Run
from gaset_io.source import Source


def wrong_answers(run: Run, source: Source) -> pd.DataFrame:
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


def faq(run: Run, source: Source) -> pd.DataFrame:
    """Each answer that was reused rightly, under the question through which it most often was."""
    right, wrong = (
        np.bincount(run.served[which], minlength=len(source.questions))
        for which in (run.right, run.wrong)
    )
    rows = np.flatnonzero(right + wrong)
    rows = rows[np.argsort(-right[rows], kind="stable")]
    entries = pd.DataFrame(
        {
            "question": [source.questions[row] for row in rows],
            "answer": [source.answers[row] for row in rows],
            "right_reuses": right[rows],
            "wrong_reuses": wrong[rows],
        }
    )
    sums = {"question": "first", "right_reuses": "sum", "wrong_reuses": "sum"}
    table = entries.groupby("answer", sort=False, as_index=False).agg(sums)[entries.columns]
    table = table[table["right_reuses"] > 0]
    return table.sort_values("right_reuses", ascending=False, kind="stable")
