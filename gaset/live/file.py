"""The SQLite file: events are only ever appended, each batch in one durable transaction."""

import sqlite3
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from datetime import datetime
from pathlib import Path

from gaset.live.events import Event, Row
from gaset_io.errors import InputError, quoted

FORMAT_VERSION = 4
APPLICATION_ID = int.from_bytes(b"GASe")
SQLITE_MAGIC = b"SQLite format 3\0"
JOURNAL_MAGIC = bytes.fromhex("d9d505f920a163d7")
PRIVATE = 0o600  # a library holds people's questions
PATIENCE_SECONDS = 30  # for another writer
SCHEMA = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    "CREATE TABLE about (embedder TEXT NOT NULL)",
    "CREATE TABLE events (id INTEGER PRIMARY KEY, time TEXT NOT NULL, kind TEXT NOT NULL, "
    "facts TEXT NOT NULL, vectors BLOB NOT NULL, checksum INTEGER NOT NULL)",
)
DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)

# Closing a file drops every POSIX lock that the process has on it, so one thread must not read
# the header while another is in a transaction.
_ONE_THREAD = threading.RLock()


class LibraryFile:
    """With no path it lives in memory. A file is made by the first write, never by a read."""

    def __init__(self, path: Path | None, embedder: str | None) -> None:
        """With no embedder, it takes on the file's own at the first reading."""
        self.path, self.embedder = path, embedder
        self._memory = None if path else _connect(":memory:")
        self._last: Row | None = None
        self._writing: sqlite3.Connection | None = None

    def unread(self) -> list[Event]:
        """What anyone has added since the last call. A `start` event voids all before it."""
        with self._transaction(write=False) as database:
            if database is None:
                was_read, self._last = self._last, None
                return [Event("start", {})] if was_read else []
            query = "SELECT * FROM events WHERE id >= ? ORDER BY id"
            rows = database.execute(query, self._last[:1]).fetchall() if self._last else []
            if rows[:1] == [self._last]:
                events = self._parsed(rows)[1:]
            else:  # the first reading, or the library was started again or replaced
                if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                    raise self.damaged("SQLite’s own check fails")
                rows = database.execute(query, [0]).fetchall()
                events = self._parsed(rows)
                if not events or events[0].kind != "start":
                    raise self.damaged("its first record is missing")
            self._last = rows[-1]
            return events

    def made_with(self) -> str | None:
        with self._transaction(write=False):
            return self.embedder

    def as_bytes(self) -> bytes:
        """Of a library in memory."""
        assert self._memory
        return self._memory.serialize()

    def rewind(self) -> None:
        self._last = None

    @contextmanager
    def writing(self) -> Iterator[None]:
        """No other writer runs inside this. All that was appended is on disk when it ends."""
        with self._transaction(write=True) as self._writing:
            try:
                yield
            finally:
                self._writing = None

    def append(self, events: Iterable[Event]) -> int:
        """Only while writing. Returns the id of the first event."""
        assert self._writing
        return _append(self._writing, events)

    def start_again(self) -> Path | None:
        """Only while writing. Empties the library, and returns where a copy of it was kept."""
        assert self._writing
        copy = None
        if self.path and self._writing.execute("SELECT count(*) FROM events").fetchone()[0] > 1:
            copy = self.path.with_stem(f"{self.path.stem}-{datetime.now():%Y%m%d-%H%M%S-%f}")
            copy.touch(PRIVATE)
            with closing(_connect(self.path)) as old, closing(_connect(copy)) as kept:
                old.backup(kept)
        first = self.append([Event("start", {})])
        self._writing.execute("DELETE FROM events WHERE id < ?", [first])
        return copy

    def damaged(self, how: str) -> InputError:
        return self._refusal(f"is damaged: {how}", "Restore it from a copy, or use another file")

    @contextmanager
    def _transaction(self, write: bool) -> Iterator[sqlite3.Connection | None]:
        """None when there is nothing to read yet."""
        if self._writing:
            yield self._writing
            return
        try:
            with _ONE_THREAD if self.path else nullcontext(), self._open(write) as database:
                if database is None:
                    yield None
                    return
                with database:  # commits, or rolls back
                    database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                    (version,) = database.execute("PRAGMA user_version").fetchone()
                    if version:
                        self._check_embedder(database)
                    elif write:
                        self._lay_out(database)
                    if write and version < FORMAT_VERSION:
                        # Each format only adds to the last one, so this is the whole migration.
                        database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
                    yield database if version or write else None
        except (sqlite3.Error, OSError, UnicodeError) as error:
            raise self._explained(error) from error

    def _open(self, write: bool) -> AbstractContextManager[sqlite3.Connection | None]:
        """Each time anew, so that a file which was moved or replaced is noticed."""
        if self.path is None:
            return nullcontext(self._memory)
        if self.path.exists():
            self._check_header(self.path)
        elif write:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(PRIVATE)
        else:
            return nullcontext()
        return closing(_connect(self.path))

    def _check_header(self, path: Path) -> None:
        """Without SQLite, which may write to a file merely by opening it."""
        if not path.is_file():
            raise self._refusal("is not a file", "Give the path of a library file")
        # In this order, since another process may be in the middle of that first write.
        if not _head_of(path) or _is_first_write_unfinished(path):
            return
        header = _head_of(path)
        if not header.startswith(SQLITE_MAGIC) or int.from_bytes(header[68:72]) != APPLICATION_ID:
            raise self._refusal("is not a GASet library, or is damaged", "Use another file")
        version = int.from_bytes(header[60:64])
        if version > FORMAT_VERSION:
            raise self._refusal(
                f"has the newer format {version}, and this GASet reads format {FORMAT_VERSION}",
                "Upgrade GASet, or use another file",
            )
        if version == 0:
            raise self.damaged("it has no format version")

    def _check_embedder(self, database: sqlite3.Connection) -> None:
        names = database.execute("SELECT embedder FROM about").fetchall()
        if len(names) != 1:
            raise self.damaged("it names no embedder")
        self.embedder = self.embedder or names[0][0]
        if names[0][0] != self.embedder:
            raise self._refusal(
                f"was made with the embedder {quoted(names[0][0])}, not {quoted(self.embedder)}",
                "Choose that embedder, or use another file",
            )

    def _lay_out(self, database: sqlite3.Connection) -> None:
        for statement in SCHEMA:
            database.execute(statement)
        database.execute("INSERT INTO about VALUES (?)", [self.embedder])
        _append(database, [Event("start", {})])

    def _parsed(self, rows: list[Row]) -> list[Event]:
        if rows and rows[-1][0] - rows[0][0] != len(rows) - 1:
            raise self.damaged("a record is missing")
        try:
            return [Event.from_row(row) for row in rows]
        except (ValueError, TypeError) as error:
            raise self.damaged("a record has changed since it was written") from error

    def _explained(self, error: Exception) -> InputError:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        if isinstance(error, OSError) or code not in DAMAGE:
            cause = error.strerror if isinstance(error, OSError) else error
            return InputError(
                f"The library {self._name} cannot be used: {quoted(cause)}. Check the path, its "
                "permissions and the free space, close any program that holds it, and try again."
            )
        return self.damaged(f"SQLite reports {quoted(error)}")

    def _refusal(self, fault: str, remedy: str) -> InputError:
        return InputError(f"The library {self._name} {fault}. It was left untouched. {remedy}.")

    @property
    def _name(self) -> str:
        return quoted(self.path.name or self.path) if self.path else "in memory"


def _head_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(100)


def _is_first_write_unfinished(path: Path) -> bool:
    """Then the file may have no header yet, and its journal tells SQLite to make it empty again."""
    try:
        journal = _head_of(Path(f"{path.resolve()}-journal"))
    except OSError:
        return False
    return journal.startswith(JOURNAL_MAGIC) and journal[16:20] == bytes(4)  # its size before


def _connect(target: Path | str) -> sqlite3.Connection:
    # An absolute path, or a file that is called “:memory:” would not be saved.
    name = target.absolute() if isinstance(target, Path) else target
    return sqlite3.connect(
        name, timeout=PATIENCE_SECONDS, isolation_level=None, check_same_thread=False
    )


def _append(database: sqlite3.Connection, events: Iterable[Event]) -> int:
    first: int = database.execute("SELECT coalesce(max(id), 0) + 1 FROM events").fetchone()[0]
    rows = (event.as_row(id) for id, event in enumerate(events, first))
    database.executemany("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)", rows)
    return first
