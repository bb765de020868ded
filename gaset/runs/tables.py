"""A race as tables, and tables as CSV."""

from typing import Any

import numpy as np
import pandas as pd

from gaset.runs.race import Lane, Race
from gaset_core.trace import NO_ENTRY
from gaset_io.source import Source

FORMAT_VERSION = 1  # of a file that has never changed
RACE_VERSION = 2  # of the library and the trace
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

Rows = list[dict[str, Any]]


def library_table(race: Race, lane: Lane) -> pd.DataFrame:
    """The library at the end of the run, one row an entry."""
    trace, source = lane.trace, race.source
    rows = trace.entry_rows
    reused = trace.served[~trace.creates]
    reuses = np.bincount(reused, minlength=len(rows))
    losses = np.bincount(reused, weights=trace.losses[~trace.creates], minlength=len(rows))
    wrong = np.bincount(trace.served[race.wrong(lane)], minlength=len(rows))
    table = pd.DataFrame(
        {
            "entry": np.arange(len(rows)),
            "question": [source.questions[row] for row in rows],
            "answer": [source.answers[row] for row in rows],
            "added_at_step": np.maximum(rows - trace.starters + 1, 0),
            "reuses": reuses,
            "mean_mismatch": losses / np.where(reuses, reuses, np.nan),
            "right": reuses - wrong,
            "wrong": wrong,
        }
    )
    return marked(table, source)


def trace_table(race: Race) -> pd.DataFrame:
    """One row for each policy and question."""
    steps = [_steps(race, side, lane) for side, lane in race.lanes.items()]
    return marked(pd.concat(steps), race.source)


def marked(table: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Every row says when the questions were simulated, since rows get copied out of a file."""
    return table.assign(asked_by="simulated visitors") if source.simulated else table


def matching(table: pd.DataFrame, search: str) -> pd.DataFrame:
    """The entries whose question or answer contains every word, taken literally."""
    for word in search.split():
        found = (table["question"] + " " + table["answer"]).str.contains(
            word, case=False, regex=False
        )
        table = table[found]
    return table


def to_csv(table: pd.DataFrame, version: int = FORMAT_VERSION) -> bytes:
    """With a byte-order mark for Excel, and no cell that a spreadsheet would run."""
    safe = table.assign(format_version=version)
    for column in safe.select_dtypes(exclude="number"):
        safe[column] = [
            f"'{cell}" if cell.startswith(FORMULA_STARTS) else cell for cell in safe[column]
        ]
    text = safe.to_csv(index=False, lineterminator="\r\n")
    return text.replace("\0", "\ufffd").encode("utf-8-sig")


def _steps(race: Race, side: str, lane: Lane) -> pd.DataFrame:
    trace, questions, answers = lane.trace, race.source.questions, race.source.answers
    served_rows = trace.entry_rows[trace.served]
    best = pd.Series(trace.candidates[:, 0], dtype="Int64")
    cost = np.nan if race.cost is None else race.cost
    return pd.DataFrame(
        {
            "policy": side,
            "step": np.arange(1, len(trace) + 1),
            "question": questions[trace.starters :],
            "action": np.where(trace.creates, "create", "reuse"),
            "served_entry": trace.served,
            "served_question": [questions[row] for row in served_rows],
            "best_entry": best.mask(best == NO_ENTRY),
            "estimate": trace.estimate[:, 0],
            "lcb": trace.lcb[:, 0],
            "ucb": trace.ucb[:, 0],
            "probability": trace.probability,
            "coin": trace.coin,
            "mismatch": trace.losses,
            "total": np.cumsum(trace.losses + cost * trace.prices * trace.creates),
            "outcome": np.select([trace.creates, race.wrong(lane)], ["paid", "wrong"], "right"),
            "served_answer": [answers[row] for row in served_rows],
            "wanted_answer": answers[trace.starters :],
        }
    )
