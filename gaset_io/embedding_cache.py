"""Embeddings on disk, by embedder and text. It holds a hash of each text, never the text.

The cache only saves time, so a run goes on without it if it is damaged or cannot be written.
Only vectors that are paid for must be kept, and `embed` sees to that.
"""

import hashlib
import logging
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import NamedTuple

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.locations import cache_folder

FORMAT_VERSION = 1
FILE_NAME = f"embeddings-v{FORMAT_VERSION}.sqlite"
STORED_TYPE = "<f4"
SECONDS_FOR_A_LOCK = 30  # a batch that is dropped here may have been paid for
KEYS_A_QUERY = 500
SCHEMA = "CREATE TABLE IF NOT EXISTS embeddings (key BLOB PRIMARY KEY, vector BLOB, cut INTEGER)"


class Found(NamedTuple):
    place: int  # among the texts
    vector: Floats
    cut: bool  # the text was longer than the embedder reads


def load(embedder: str, texts: Sequence[str]) -> Iterator[Found]:
    """Those that are cached, a few at a time, so that no second copy of them all is held."""
    try:
        with _database() as database:
            for start in range(0, len(texts), KEYS_A_QUERY):
                some = texts[start : start + KEYS_A_QUERY]
                places = {_key(embedder, text): place for place, text in enumerate(some, start)}
                marks = ",".join("?" * len(places))
                query = f"SELECT key, vector, cut FROM embeddings WHERE key IN ({marks})"
                for key, vector, cut in database.execute(query, [*places]).fetchall():
                    yield Found(places[key], np.frombuffer(vector, STORED_TYPE), bool(cut))
    except (sqlite3.Error, OSError) as error:
        logging.getLogger(__name__).warning(
            "The embedding cache in %s cannot be used (%s). Delete it, or set GASET_CACHE_DIR.",
            cache_folder(),
            error,
        )


def store(embedder: str, embeddings: Iterable[tuple[str, Floats, bool]]) -> str | None:
    """Each is a text, its vector and whether it was cut. Returns the cause of a failure."""
    rows = [
        (_key(embedder, text), vector.astype(STORED_TYPE).tobytes(), cut)
        for text, vector, cut in embeddings
    ]
    try:
        with _database() as database:
            database.executemany("INSERT OR REPLACE INTO embeddings VALUES (?, ?, ?)", rows)
    except (sqlite3.Error, OSError) as error:
        return _cause(error)
    return None


def reserve(size: int) -> str | None:
    """Make sure of room for this many more bytes. Returns the cause of a failure.

    SQLite keeps the pages of a deleted row in the file, and uses them for the next rows.
    """
    try:
        with _database() as database:
            database.execute(
                "INSERT OR REPLACE INTO embeddings VALUES ('', zeroblob(?), 0)", [size]
            )
            database.commit()
            database.execute("DELETE FROM embeddings WHERE key = ''")
    except (sqlite3.Error, OSError) as error:
        return _cause(error)
    return None


def _cause(error: sqlite3.Error | OSError) -> str:
    return str(error.strerror).lower() if isinstance(error, OSError) else str(error)


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    cache_folder().mkdir(parents=True, exist_ok=True)
    path = cache_folder() / FILE_NAME
    with closing(sqlite3.connect(path, timeout=SECONDS_FOR_A_LOCK)) as database, database:
        database.execute(SCHEMA)
        yield database


def _key(embedder: str, text: str) -> bytes:
    return hashlib.sha256(f"{embedder}\0{text}".encode()).digest()
