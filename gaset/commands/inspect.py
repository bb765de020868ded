"""`gaset inspect`: what is read from files. Nothing is embedded."""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from gaset.commands import column_options, options
from gaset_io.dataset import MEASURES, Dataset
from gaset_io.errors import quoted

ROWS_SHOWN, SKIPPED_SHOWN = 3, 20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="tables, vectors, or both")
    parser.add_argument("--rows", action="store_true", help="print one JSON line for each row")
    column_options.configure(parser)


def run(arguments: argparse.Namespace) -> None:
    dataset = column_options.read(arguments.files, arguments)
    for warning in dataset.warnings:
        options.say(warning, sys.stderr)
    if arguments.rows:
        for line in _skipped_lines(dataset):
            options.say(line, sys.stderr)
        sys.stdout.writelines(f"{json.dumps(row)}\n" for row in as_rows(dataset))
    else:
        options.show(as_json(dataset) if arguments.json else "\n".join(as_lines(dataset)))


def as_rows(dataset: Dataset) -> Iterator[dict[str, Any]]:
    """The answer is the label where there are only labels, and null where there are neither."""
    arrivals = dataset.arrivals()
    for index, question in enumerate(dataset.questions):
        answer = None if dataset.basis == "questions" else dataset.answers[index]
        row: dict[str, Any] = {"question": question, "answer": answer}
        if index < dataset.faqs:
            yield row | {"starting": True}
            continue
        if dataset.times is not None:
            row["arrival"] = arrivals[index - dataset.faqs]
        if dataset.prices is not None:
            row["cost"] = float(dataset.prices[index])
        yield row


def as_json(dataset: Dataset) -> dict[str, Any]:
    return {
        "rows": len(dataset),
        "skipped": [asdict(skipped) for skipped in dataset.skipped],
        "dimension": dataset.vectors.questions.shape[1] if dataset.vectors else None,
        "basis": dataset.basis,
        "starters": dataset.faqs,
        "embedder": dataset.embedder,
        "remarks": dataset.remarks,
        "warnings": dataset.warnings,
    }


def as_lines(dataset: Dataset) -> Iterator[str]:
    starters = f", of which {dataset.faqs:,} start the library" if dataset.faqs else ""
    yield f"{quoted(dataset.name)}: {len(dataset):,} usable rows{starters}."
    yield from dataset.remarks
    if dataset.vectors:
        maker = f", made by {quoted(dataset.embedder)}" if dataset.embedder else ""
        yield f"Its own vectors are used: {dataset.vectors.questions.shape[1]:,} dimensions{maker}."
    yield MEASURES[dataset.basis]
    yield from _skipped_lines(dataset)
    for index in range(dataset.faqs, len(dataset))[:ROWS_SHOWN]:
        yield f"\nQuestion  {quoted(dataset.questions[index])}"
        if dataset.basis != "questions":
            yield f"{dataset.basis[:-1].capitalize():<10}{quoted(dataset.answers[index])}"


def _skipped_lines(dataset: Dataset) -> Iterator[str]:
    for skipped in dataset.skipped[:SKIPPED_SHOWN]:
        yield f"Skipped row {skipped.row}: {skipped.reason}."
    if (more := len(dataset.skipped) - SKIPPED_SHOWN) > 0:
        yield f"Skipped {more:,} more, which --json lists."
