"""Embeddings on disk, by embedder and text. It holds a hash of each text, never the text.

The cache only saves time, so a run goes on without it if it is damaged or cannot be written.
"""

import hashlib
import logging
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import NamedTuple

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.locations import cache_folder

FORMAT_VERSION = 1
FILE_NAME = f"embeddings-v{FORMAT_VERSION}.sqlite"
STORED_TYPE = "<f4"
SECONDS_FOR_A_LOCK = 30  # a batch that is dropped here may have been paid for
SCHEMA = "CREATE TABLE IF NOT EXISTS embeddings (key BLOB PRIMARY KEY, vector BLOB, cut INTEGER)"


class Embedding(NamedTuple):
    vector: Floats
    cut: bool  # the text was longer than the embedder reads


def load(embedder: str, texts: Iterable[str]) -> dict[str, Embedding]:
    found = {}
    try:
        with _database() as database:
            for text in texts:
                query = "SELECT vector, cut FROM embeddings WHERE key = ?"
                if row := database.execute(query, [_key(embedder, text)]).fetchone():
                    found[text] = Embedding(np.frombuffer(row[0], STORED_TYPE), bool(row[1]))
    except (sqlite3.Error, OSError) as error:
        logging.getLogger(__name__).warning(
            "The embedding cache in %s cannot be used (%s). Delete it, or set GASET_CACHE_DIR.",
            cache_folder(),
            error,
        )
    return found


def store(embedder: str, embeddings: dict[str, Embedding]) -> None:
    rows = [
        (_key(embedder, text), vector.astype(STORED_TYPE).tobytes(), cut)
        for text, (vector, cut) in embeddings.items()
    ]
    with suppress(sqlite3.Error, OSError), _database() as database:
        database.executemany("INSERT OR REPLACE INTO embeddings VALUES (?, ?, ?)", rows)


def is_writable() -> bool:
    try:
        with _database() as database:
            database.execute("DELETE FROM embeddings WHERE key = ''")  # a write that does nothing
    except (sqlite3.Error, OSError):
        return False
    return True


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    cache_folder().mkdir(parents=True, exist_ok=True)
    path = cache_folder() / FILE_NAME
    with closing(sqlite3.connect(path, timeout=SECONDS_FOR_A_LOCK)) as database, database:
        database.execute(SCHEMA)
        yield database


def _key(embedder: str, text: str) -> bytes:
    return hashlib.sha256(f"{embedder}\0{text}".encode()).digest()
