"""From a table and its columns' roles to a Dataset of the rows that can be used."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.dataset import Basis, Dataset, Skipped, Vectors
from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names, times, vectors
from gaset_io.readers.cells.text import as_reply, as_text, is_in_parts
from gaset_io.readers.choices import HOW_TO_PAIR, Choices, how_to_choose
from gaset_io.readers.columns import costs
from gaset_io.readers.columns.roles import Roles
from gaset_io.readers.columns.selection import Selection, holds_prompts
from gaset_io.readers.messages import failures
from gaset_io.readers.table import EMPTY, Row, Table, listed

FEWEST_ROWS = 2
LARGEST_VALUE = np.float64(1e6)  # far beyond any embedder; the quadratic estimator squares twice
NO_TEXT = "There is no text. To see some, add a table with the same rows and choose its question."
NO_ANSWER_TEXT = "The answer in row "


def to_dataset(roles: Roles, choices: Choices, digest: str, fewest: int = FEWEST_ROWS) -> Dataset:
    columns = dict(roles.columns)
    remarks = [roles.describe(), *roles.table.remarks, *roles.remarks]
    warnings = [*roles.table.warnings, *_header_note(roles.table), *roles.warnings]
    _require_questions(roles)
    if "vector" not in columns and (unused := columns.pop("answer_vector", None)):
        warnings.append(f"{quoted(unused)} was not used, since the questions have no vectors.")
    table = _one_question_a_row(roles.table, columns)
    remarks += table.remarks[len(roles.table.remarks) :]
    faults = {index: row.fault for index, row in enumerate(table.rows) if row.fault}

    def skip(unusable: Iterable[Any], reason: str) -> None:
        for index in np.flatnonzero(list(unusable)).tolist():
            faults.setdefault(index, reason)

    selection = Selection(table, columns, faults)
    selection.leave_out(choices)
    is_foreign = not table.preset.roles
    texts = {
        role: list(
            map(as_reply if role == "answer" and is_foreign else as_text, table.columns[name])
        )
        for role, name in columns.items()
        if "vector" not in role
    }
    basis, questions, answers = _texts(table, texts, columns)
    skip((not text for text in questions), "blank question")
    skip((not text for text in answers), "blank label" if basis == "labels" else "blank answer")
    for index, pair in enumerate(zip(questions, answers, strict=True) if is_foreign else ()):
        if reason := failures.why_cut(pair[0]) or failures.why_cut(pair[1]):
            faults.setdefault(index, reason)
    if basis == "answers":
        selection.count_once(questions, answers)
    matrices = {}
    for role, side in (("vector", "question"), ("answer_vector", "answer")):
        if role in columns:
            matrix = matrices[side] = vectors.read_column(table, columns[role])
            largest = np.maximum(matrix.max(axis=1) * 1.0, matrix.min(axis=1) * -1.0)
            usable = (largest > 0) & (largest <= LARGEST_VALUE)
            skip(~usable, f"the {side} vector is zero, NaN or over a million")
    amounts: dict[str, Floats] = {}
    if "time" in columns:
        amounts["time"], notes = times.read_times(texts["time"], columns["time"], choices.day_first)
        skip(~np.isfinite(amounts["time"]), "the time is blank, or not a date or a number")
        warnings += notes
    if "cost" in columns:
        amounts["cost"], notes = costs.read_costs(texts["cost"], columns["cost"])
        skip(~np.isfinite(amounts["cost"]), "the cost is blank, negative or not a number")
        warnings += notes
    stamps = None
    if "time" not in (*columns, *choices.columns):
        stamps = times.find_timestamps(table, choices.day_first)
        remarks += [] if stamps else times.why_no_timestamps(table)
    selection.review(choices, stamps.seconds if stamps else amounts.get("time"))
    warnings += selection.warnings

    skipped = tuple(
        _skipped(table.rows[i], why) for i, why in sorted(faults.items()) if why != EMPTY
    )
    kept = [index for index in range(len(table)) if index not in faults]
    starters = sum(index < table.preset.starters for index in kept[:-1])
    _require_enough(table, len(kept), fewest, skipped)
    if faults:
        matrices = {side: matrix[kept] for side, matrix in matrices.items()}
        amounts = {role: values[kept] for role, values in amounts.items()}
    if "cost" in amounts and not amounts["cost"][starters:].any():
        raise InputError(
            f"Every cost in {quoted(columns['cost'])} is 0, so none is dearer than another. "
            "Choose no cost column, and set c to 0."
        )
    has_text = not all(re.fullmatch(r"Row \d+", text) for text in questions)  # as in a download
    topics = texts.get("topic", None if "question" in texts else [""] * len(table))
    return Dataset(
        table.name,
        digest,
        [questions[index] for index in kept],
        [answers[index] for index in kept],
        None if topics is None else [topics[index] for index in kept],
        Vectors(matrices["question"], matrices.get("answer")) if matrices else None,
        faqs=starters,
        skipped=skipped,
        remarks=(*remarks, *([] if has_text else [NO_TEXT])),
        warnings=tuple(warnings),
        basis=basis,
        embedder=table.preset.embedder if matrices else None,
        times=amounts.get("time"),
        prices=amounts.get("cost"),
        credit=table.preset.credit,
        has_text=has_text,
        vectors_cover_pairs=table.is_split
        and list(matrices) == ["question"]
        and not names.side_of(columns["vector"]),
        numbers=[table.rows[index].number for index in kept],
        has_system_prompt=any(holds_prompts(table, name) for name in selection.free),
        timestamps=stamps and replace(stamps, seconds=stamps.seconds[kept]),
    )


def _header_note(table: Table) -> list[str]:
    if table.header != "guessed":
        return []
    return [
        f"The first row, {listed(table.columns)}, was taken as the columns’ names. If it is data, "
        "say so with --header no."
    ]


def _require_questions(roles: Roles) -> None:
    table = roles.table
    if all(row.fault == EMPTY for row in table.rows):
        _require_enough(table, 0, FEWEST_ROWS, ())
    if "question" not in roles.columns and "vector" not in roles.columns:
        raise InputError(
            f"{quoted(table.name)} has no question column, or it is blank. Its columns are "
            f"{listed(table.columns)}. If each row is a message, name its text and its speaker "
            f"{HOW_TO_PAIR}. Or does one of them hold the questions? Choose one "
            f"{how_to_choose('question')}."
        )


def _require_enough(table: Table, count: int, fewest: int, skipped: tuple[Skipped, ...]) -> None:
    if count < fewest:
        example = f" (row {skipped[0].row}: {skipped[0].reason})" if skipped else ""
        raise InputError(
            f"A run needs at least {FEWEST_ROWS} usable rows, and {quoted(table.name)} has "
            f"{count}{example}. Add rows, or fill in the cells that are missing."
        )


def _skipped(row: Row, reason: str) -> Skipped:
    return Skipped(row.number, f"{reason}, in {quoted(row.origin)}" if row.origin else reason)


def _texts(
    table: Table, texts: dict[str, list[str]], columns: dict[str, str]
) -> tuple[Basis, list[str], list[str]]:
    questions = texts.get("question") or [f"Row {row}" for row in range(1, len(table) + 1)]
    if "detail" in texts:
        pairs = zip(questions, texts["detail"], strict=True)
        questions = ["\n".join(filter(None, pair)) for pair in pairs]
    if "answer" in texts:
        return "answers", questions, texts["answer"]
    if "answer_vector" in columns:
        return "answers", questions, [f"{NO_ANSWER_TEXT}{n}" for n in range(1, len(table) + 1)]
    if "label" in texts:
        labels = [  # a row with several labels matches one with the same set
            ", ".join(sorted(map(as_text, cell))) if isinstance(cell, list) else text
            for cell, text in zip(table.columns[columns["label"]], texts["label"], strict=True)
        ]
        return "labels", questions, labels
    return "questions", questions, questions


def _is_list(cell: Any) -> bool:
    return isinstance(cell, list) and len(cell) > 1 and not is_in_parts(cell)


def _one_question_a_row(table: Table, columns: dict[str, str]) -> Table:
    """A cell with a list of questions gives a row for each."""
    question, answer = columns.get("question"), columns.get("answer")
    asked = list(table.columns[question]) if question else []
    answered = list(table.columns[answer]) if answer else []
    indices: list[int] = []
    places: list[int] = []
    for index, cell in enumerate(asked if any(map(_is_list, asked)) else []):
        count = len(cell) if _is_list(cell) else 1
        indices += [index] * count
        places += range(count)
        limits.ROWS.check(len(indices), table.name)
    if question and indices:
        table = table.take(indices).remarking(
            f"{quoted(question)} holds lists, and each item is a question of its own."
        )
        spread = {question: asked}
        # Lists that always match in length go item by item; others are alternatives.
        if answer and all(
            isinstance(answers, list) and len(answers) == len(questions)
            for questions, answers in zip(asked, answered, strict=True)
            if _is_list(questions)
        ):
            spread[answer], answered = answered, []
        items = {
            name: [
                cells[index][place] if _is_list(asked[index]) else cells[index]
                for index, place in zip(indices, places, strict=True)
            ]
            for name, cells in spread.items()
        }
        table = replace(table, columns=table.columns | items)
    if any(map(_is_list, answered)):
        table = table.remarking("Where a question has several answers, the first is used.")
    return table
