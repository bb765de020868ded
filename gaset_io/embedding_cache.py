"""Embeddings on disk, by embedder and text. It holds a hash of each text, never the text.

The cache only saves time, so a run goes on without it if it is damaged or cannot be written.
Only vectors that are paid for must be kept, and `embed` sees to that. A stranger's texts never
come here: they get a `Memory`, which goes with their upload.
"""

import hashlib
import logging
import math
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.locations import cache_folder

FORMAT_VERSION = 1
FILE_NAME = f"embeddings-v{FORMAT_VERSION}.sqlite"
STORED_TYPE = "<f4"
SECONDS_FOR_A_LOCK = 30  # a batch that is dropped here may have been paid for
KEYS_A_QUERY = 500
PRIVATE = 0o600  # a vector can reveal much about its text
MOST_BYTES, KEPT = 3 * 2**30, 0.9  # room for the longest log, under OpenAI's model too
SCHEMA = "CREATE TABLE IF NOT EXISTS embeddings (key BLOB PRIMARY KEY, vector BLOB, cut INTEGER)"


class Found(NamedTuple):
    place: int  # among the texts
    vector: Floats
    cut: bool  # the text was longer than the embedder reads


@dataclass(eq=False)
class Memory:
    """A cache that writes nothing to disk. It has the functions of this module."""

    kept: dict[tuple[str, str], tuple[Floats, bool]] = field(default_factory=dict, repr=False)

    def load(self, embedder: str, texts: Sequence[str]) -> Iterator[Found]:
        found = ((place, self.kept.get((embedder, text))) for place, text in enumerate(texts))
        return (Found(place, *each) for place, each in found if each)

    def store(self, embedder: str, embeddings: Iterable[tuple[str, Floats, bool]]) -> None:
        self.kept.update({(embedder, text): (v.copy(), cut) for text, v, cut in embeddings})

    def reserve(self, size: int) -> None:
        pass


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
            _prune(database)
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


def _prune(database: sqlite3.Connection) -> None:
    """Past the limit, the oldest vectors make room for the next, and the file grows no more."""
    pragmas = ("page_count", "freelist_count", "page_size")
    pages, free, size = (database.execute(f"PRAGMA {each}").fetchone()[0] for each in pragmas)
    if (used := (pages - free) * size) > MOST_BYTES:
        (count,) = database.execute("SELECT count(*) FROM embeddings").fetchone()
        oldest = "SELECT rowid FROM embeddings ORDER BY rowid LIMIT ?"
        surplus = math.ceil(count * (1 - KEPT * MOST_BYTES / used))
        database.execute(f"DELETE FROM embeddings WHERE rowid IN ({oldest})", [surplus])


def _cause(error: sqlite3.Error | OSError) -> str:
    return str(error.strerror).lower() if isinstance(error, OSError) else str(error)


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    cache_folder().mkdir(parents=True, exist_ok=True)
    path = cache_folder() / FILE_NAME
    if not path.exists():  # touching a file that is open would drop SQLite's locks on it
        path.touch(PRIVATE)
    with suppress(OSError):  # an earlier release left it readable by all
        if path.is_file() and path.stat().st_mode & 0o077:
            path.chmod(path.stat().st_mode & PRIVATE)
    with closing(sqlite3.connect(path, timeout=SECONDS_FOR_A_LOCK)) as database, database:
        database.execute(SCHEMA)
        yield database


def _key(embedder: str, text: str) -> bytes:
    return hashlib.sha256(f"{embedder}\0{text}".encode()).digest()
