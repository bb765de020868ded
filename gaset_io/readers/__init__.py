"""From a user's files to a Dataset: a table of text, an NPZ of embeddings, or one of each."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from gaset_io.dataset import Dataset, Skipped, Vectors
from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.delimited import read_delimited
from gaset_io.readers.npz import read_npz
from gaset_io.readers.parquet import read_parquet
from gaset_io.readers.table import Table

TABLE_READERS = {
    ".csv": read_delimited,
    ".tsv": read_delimited,
    ".txt": read_delimited,
    ".parquet": read_parquet,
}
FEWEST_ROWS = 2
LARGEST_VALUE = np.float64(1e6)  # far beyond any embedder; the quadratic estimator squares twice


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)

    @classmethod
    def open(cls, path: Path) -> "File":
        try:
            limits.FILE_BYTES.check(path.stat().st_size, path.name)
            return cls(path.name, path.read_bytes())
        except OSError as error:
            raise InputError(
                f"Cannot open {quoted(path)}: {error.strerror}. Check the path."
            ) from error

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @property
    def holds_vectors(self) -> bool:
        return self.suffix == ".npz"


def read_files(files: Sequence[File]) -> Dataset:
    files = sorted(files, key=lambda file: file.holds_vectors)
    name = " + ".join(file.name for file in files)
    if len({file.holds_vectors for file in files}) != len(files):
        raise InputError(
            f"{quoted(name)} cannot be used together. Give one table, one NPZ file, or one of each."
        )

    table, vectors, digest = None, None, hashlib.sha256()
    for file in files:
        limits.FILE_BYTES.check(len(file.content), file.name)
        digest.update(hashlib.sha256(file.content).digest())
        if file.holds_vectors:
            vectors = read_npz(file.content, file.name)
        elif file.suffix in TABLE_READERS:
            table = TABLE_READERS[file.suffix](file.content, file.name)
        else:
            raise InputError(
                f"{quoted(file.name)} is not a kind of file that GASet reads. "
                "Save it as CSV, TSV or Parquet, or its embeddings as NPZ."
            )

    if table is None:
        table = _numbered_rows(len(vectors.questions) if vectors else 0)
    if vectors and len(vectors.questions) != len(table):
        raise InputError(
            f"{quoted(files[0].name)} has {len(table):,} rows but {quoted(files[1].name)} has "
            f"{len(vectors.questions):,} vectors. Give two files that match row for row, or "
            "remove one."
        )
    return _usable_rows(name, digest.hexdigest(), table, vectors)


def _numbered_rows(count: int) -> Table:
    rows = range(1, count + 1)
    columns = {
        "question": [f"Row {row}" for row in rows],
        "answer": [f"The answer in row {row}" for row in rows],
        "topic": [""] * count,
    }
    return Table(columns, ("There is no text. Add a table with the same rows to see it.",))


def _usable_rows(name: str, digest: str, table: Table, vectors: Vectors | None) -> Dataset:
    faults = dict(table.faults)
    for role in ("question", "answer"):
        for index, text in enumerate(table.columns[role]):
            if not text:
                faults.setdefault(index, f"blank {role}")
    if vectors:
        for role, array in (("question", vectors.questions), ("answer", vectors.answers)):
            largest = np.abs(array).max(axis=1)
            for index in np.flatnonzero(~((largest > 0) & (largest <= LARGEST_VALUE))).tolist():
                faults.setdefault(index, f"the {role} vector is zero, NaN or over a million")

    skipped = tuple(Skipped(index + 1, reason) for index, reason in sorted(faults.items()))
    kept = [index for index in range(len(table)) if index not in faults]
    if len(kept) < FEWEST_ROWS:
        example = f" (row {skipped[0].row}: {skipped[0].reason})" if skipped else ""
        raise InputError(
            f"A run needs at least {FEWEST_ROWS} usable rows, and {quoted(name)} has "
            f"{len(kept)}{example}. Add rows with both a question and an answer."
        )
    if vectors and skipped:
        vectors = Vectors(vectors.questions[kept], vectors.answers[kept])
    cells = {role: [column[index] for index in kept] for role, column in table.columns.items()}
    return Dataset(
        name,
        digest,
        cells["question"],
        cells["answer"],
        cells.get("topic"),
        vectors,
        skipped=skipped,
        remarks=table.remarks,
        warnings=table.warnings,
    )
