"""Parquet. Only the columns in use are read."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.table import Table, describe_columns, require_columns

BATCH_ROWS = 256


def read_parquet(content: bytes, file_name: str) -> Table:
    try:
        return _read(pq.ParquetFile(pa.BufferReader(content)), file_name)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(
            f"{quoted(file_name)} is damaged or is not Parquet: {quoted(error)}. Export it again."
        ) from error


def _read(file: pq.ParquetFile, file_name: str) -> Table:
    limits.ROWS.check(file.metadata.num_rows, file_name)
    groups = map(file.metadata.row_group, range(file.num_row_groups))
    limits.UNPACKED_BYTES.check(sum(group.total_byte_size for group in groups), file_name)

    schema = file.schema_arrow
    found = require_columns(schema.names, file_name)
    for role, position in list(found.items()):
        if pa.types.is_nested(schema.types[position]):
            if role != "topic":
                raise InputError(
                    f"In {quoted(file_name)}, the column {quoted(schema.names[position])} holds "
                    "lists or records. Give it plain text, and put embeddings in an NPZ file."
                )
            del found[role]

    names = {role: schema.names[position] for role, position in found.items()}
    columns: dict[str, list[str]] = {role: [] for role in found}
    unpacked = 0
    for batch in file.iter_batches(BATCH_ROWS, columns=list(names.values())):
        # The metadata counts a repeated text once, so the real size is only known here.
        unpacked += batch.nbytes
        limits.UNPACKED_BYTES.check(unpacked, file_name)
        for role, name in names.items():
            columns[role] += _as_text(batch.column(batch.schema.names.index(name)))
    return Table(columns, (describe_columns(schema.names, found),))


def _as_text(cells: pa.Array) -> list[str]:
    if pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_nan(cells), None, cells)
    return [(cell or "").strip() for cell in cells.cast(pa.large_string()).to_pylist()]
