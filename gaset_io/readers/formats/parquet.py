"""Parquet, and Arrow's own files. A column stays in Arrow's compact form until it is used."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gaset_core.geometry import Floats
from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names, vectors
from gaset_io.readers.formats import saved
from gaset_io.readers.table import Cells, Table, distinct_names, numbered

BATCH_ROWS = 256
VALUE_BYTES = {"FLOAT": 4, "DOUBLE": 8}


class ArrowCells(Sequence[Any]):
    def __init__(self, column: pa.ChunkedArray) -> None:
        self.column = column

    def __len__(self) -> int:
        return len(self.column)

    def __getitem__(self, at: Any) -> Any:
        return _as_python(self.column[at]) if isinstance(at, slice) else self[at : at + 1][0]

    def __iter__(self) -> Iterator[Any]:
        for start in range(0, len(self), BATCH_ROWS):
            yield from self[start : start + BATCH_ROWS]


class ArrowVectors(ArrowCells):
    """Lists of numbers, which go to NumPy without becoming Python objects."""

    def widths(self) -> list[int]:
        return list(pc.list_value_length(self.column).fill_null(0).to_numpy().tolist())

    def matrix(self, width: int) -> Floats:
        kind = self.column.type.value_type
        dtype = kind.to_pandas_dtype() if pa.types.is_floating(kind) else np.float32
        matrix = np.full((len(self), width), np.nan, dtype)
        filled, done = np.flatnonzero(self.widths()), 0
        for chunk in self.column.chunks:
            block = chunk.flatten().to_numpy(zero_copy_only=False).reshape(-1, width)
            matrix[filled[done : done + len(block)]] = block
            done += len(block)
        return matrix


def read_parquet(content: bytes, name: str) -> Table:
    try:
        is_arrow = content.startswith((b"ARROW1", b"\xff\xff\xff\xff"))
        schema, batches = (_open_arrow if is_arrow else _open_parquet)(content, name)
        limits.COLUMNS.check(len(schema), name)
        return _as_table(pa.Table.from_batches(_within_limits(batches, name), schema), name)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(
            f"{quoted(name)} is damaged or is not Parquet: {quoted(error)}. Export it again."
        ) from error


def _open_parquet(content: bytes, name: str) -> tuple[pa.Schema, Iterator[pa.RecordBatch]]:
    file = pq.ParquetFile(pa.BufferReader(content))
    limits.COLUMNS.check(file.metadata.num_columns, name)
    limits.ROWS.check(file.metadata.num_rows, name)
    groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
    limits.UNPACKED_BYTES.check(sum(group.total_byte_size for group in groups), name)
    chunks = (group.column(index) for group in groups for index in range(group.num_columns))
    numbers = sum(chunk.num_values * VALUE_BYTES.get(chunk.physical_type, 0) for chunk in chunks)
    limits.UNPACKED_BYTES.check(numbers, name)
    return file.schema_arrow, file.iter_batches(BATCH_ROWS * (16 if len(file.schema) > 50 else 1))


def _open_arrow(content: bytes, name: str) -> tuple[pa.Schema, Iterator[pa.RecordBatch]]:
    if content.startswith(b"ARROW1"):
        file = pa.ipc.open_file(content)
        return file.schema, map(file.get_batch, range(file.num_record_batches))
    stream = pa.ipc.open_stream(content)
    return stream.schema, iter(stream)


def _within_limits(batches: Iterator[pa.RecordBatch], name: str) -> Iterator[pa.RecordBatch]:
    rows = unpacked = 0
    for batch in batches:
        # The metadata counts a repeated text once, so the real size is only known here.
        rows, unpacked = rows + len(batch), unpacked + batch.nbytes
        limits.ROWS.check(rows, name)
        limits.UNPACKED_BYTES.check(unpacked, name)
        batch.validate(full=True)
        yield batch


def _as_table(data: pa.Table, name: str) -> Table:
    preset = saved.read_preset(data.schema.metadata, data.schema.names, name)
    while any(pa.types.is_struct(kind) for kind in data.schema.types):
        data = data.flatten()
    header = distinct_names(data.schema.names)
    columns = dict(zip(header, map(_as_cells, header, data.columns), strict=True))
    floats = {
        key: column.to_numpy()
        for key, column in zip(header, data.columns, strict=True)
        if pa.types.is_floating(column.type)
    }
    gathered = vectors.gather_runs(columns | floats, name)
    columns = {key: columns.get(key, cells) for key, cells in gathered.items()}
    return replace(Table(name, columns, numbered(len(data))), preset=preset)


def _as_cells(name: str, column: pa.ChunkedArray) -> Cells:
    if "binary" in str(column.type) and names.names_a_vector(name):
        return [cell.hex() if isinstance(cell, bytes) else None for cell in column.to_pylist()]
    kind = getattr(column.type, "value_type", None) if pa.types.is_nested(column.type) else None
    numeric = kind is not None and (pa.types.is_floating(kind) or pa.types.is_integer(kind))
    return (ArrowVectors if numeric else ArrowCells)(column)


def _as_python(cells: pa.ChunkedArray) -> list[Any]:
    try:
        if pa.types.is_floating(cells.type):
            cells = pc.if_else(pc.is_nan(cells), None, cells)
        return list(
            (cells if pa.types.is_nested(cells.type) else cells.cast(pa.large_string())).to_pylist()
        )
    except (pa.ArrowException, ValueError, OverflowError):
        return [None] * len(cells)  # images and the like
