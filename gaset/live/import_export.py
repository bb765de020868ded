"""Entries on their way in and out: starting libraries, imported files and the exported table."""

import csv
import io
import re

import numpy as np
import pandas as pd

from gaset.live import from_run
from gaset.live.contents import Contents
from gaset.live.library import Draft, answer_key
from gaset.runs import tables
from gaset.runs.race import Race
from gaset_io import sample
from gaset_io.embedders import Embedder
from gaset_io.errors import InputError, quoted
from gaset_io.readers import Choices, File, open_files, read_files
from gaset_io.readers.formats.decode import decode
from gaset_io.text import printable

MOST_ENTRIES = 5000  # after an import; each visitor holds their library in memory
COLUMNS = ("entry", "question", "answer", "status", "origin", "reuses")
FORMAT_VERSION = 2  # added `prompt`, `wrong_for` and `check`
MADE_UP = "demonstration"
ORIGINS = {"start": "starting entry", "import": "imported", "log": "a log"}


def table_of(contents: Contents) -> pd.DataFrame:
    reuses = contents.reuses()
    rows = [
        (
            *(entry.number, entry.question, entry.answer, "held" if entry.held else "in use"),
            MADE_UP if entry.is_made_up else ORIGINS.get(entry.origin, entry.origin),
            reuses[entry.number],
        )
        for entry in contents.in_use
    ]
    return pd.DataFrame(rows, columns=list(COLUMNS))


def exported(contents: Contents) -> bytes:
    """A leading apostrophe is doubled, so that an import can tell it from the formula guard."""
    table, entries = table_of(contents), contents.in_use
    more = {
        name: [f"'{text}" if text.startswith("'") else text for text in table[name]]
        for name in ("question", "answer")
    }
    more["prompt"] = [f"p:{entry.prompt}" * bool(entry.prompt) for entry in entries]  # not a number
    more["wrong_for"] = [" ".join(contents.wrong_for(entry.answer)) for entry in entries]
    more["check"] = [answer_key(entry.answer) for entry in entries]
    return tables.to_csv(table.assign(**more), FORMAT_VERSION)


def imported(file: File, already: int) -> tuple[list[Draft], int]:
    """From an export, or any file that the Data page reads. Also how many rows were unusable."""
    if (rows := _own_rows(file)) is not None:
        drafts, skipped = [_from_export(row, file.name) for row in rows], 0
    else:
        dataset = read_files([file])
        if dataset.basis != "answers":
            raise InputError(f"{quoted(file.name)} has no answers. Give a file with both columns.")
        drafts = list(map(Draft, dataset.questions, dataset.answers))
        skipped = len(dataset.skipped)
    if len(drafts) > (room := max(MOST_ENTRIES - already, 0)):
        raise InputError(
            f"{quoted(file.name)} has {len(drafts):,} rows, and the library has room for "
            f"{room:,}. Import fewer, or start again."
        )
    return drafts, skipped


def sample_faqs(source: str, embedder: Embedder) -> list[Draft]:
    """Of the help desk if that is the source, and else of the health sample."""
    data = sample.load("helpdesk" if source == "helpdesk" else "maternal")
    drafts = list(map(Draft, data.questions[: data.faqs], data.answers))
    if data.embedder != embedder.name or not data.vectors or data.vectors.answers is None:
        return drafts
    pairs = zip(data.vectors.questions, data.vectors.answers, strict=True)
    return [d._replace(vectors=np.array(pair)) for d, pair in zip(drafts, pairs, strict=False)]


def has_words(race: Race | None) -> bool:
    return bool(race and not from_run.obstacle(race.source) and race.source.basis == "answers")


def library_of(race: Race, embedder: Embedder) -> list[Draft]:
    """The entries that the agent held when the run ended."""
    source, stream = race.source, race.source.unscaled or race.source.stream
    is_ready = source.embedder == embedder.name and not source.tfidf
    return [
        Draft(
            source.questions[row],
            source.answers[row],
            vectors=np.array([stream.questions[row], stream.answers[row]]) if is_ready else None,
        )
        for row in race.agent.trace.entry_rows
    ]


def _own_rows(file: File) -> list[dict[str, str]] | None:
    """Of an export or of Savings' FAQ, however a spreadsheet saved it. None for other files."""
    if file.may_be_csv and file.content:
        text = decode(file.content, file.name, None)[0]
        header = text[:500].partition("\n")[0].lower()
        if "format_version" not in header:
            return None
        reader = csv.DictReader(
            io.StringIO(text, newline=""), delimiter=max(",;\t|", key=header.count), restval=""
        )
        try:
            rows = list(reader)
        except csv.Error as error:
            raise InputError(f"{quoted(file.name)} is damaged. Export it again.") from error
    elif file.kind == "workbook":
        columns = open_files([file], Choices()).columns
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    else:
        return None
    rows = [{str(name).strip().lower(): str(cell or "") for name, cell in r.items()} for r in rows]
    return (
        rows
        if rows and rows[0].keys() >= {"question", "answer", "status", "format_version"}
        else None
    )


def _from_export(row: dict[str, str], name: str) -> Draft:
    if not re.fullmatch(r"|[12]([.,]0+)?", row["format_version"].strip()):
        raise InputError(f"{quoted(name)} has a newer format. Upgrade GASet to import it.")
    answer, check = row["answer"].removeprefix("'"), row.get("check", "")
    is_corrected = check not in ("", answer_key(printable(answer)))
    return Draft(
        row["question"].removeprefix("'"),
        answer,
        held=row["status"].strip().lower() == "held",
        prompt=row.get("prompt", "").removeprefix("p:") or None,
        origin="lookup" * (row.get("origin") in (MADE_UP, "lookup")),
        wrong_for=tuple(row.get("wrong_for", "").split()) * (not is_corrected),
        corrects=check * is_corrected,
    )
