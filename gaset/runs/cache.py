"""The one cache of results. A key covers a result's data and settings, and the cache adds the code.

It only saves time, so work goes on without it if a file is damaged or cannot be written.
"""

import dataclasses
import hashlib
import io
import pickle
import sys
import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar, cast
from uuid import uuid4
from weakref import WeakKeyDictionary

import joblib
from cachetools import LRUCache

import gaset_core
import gaset_io
from gaset_core import Stream
from gaset_io.locations import cache_folder
from gaset_io.source import Source

T = TypeVar("T")

FORMAT_VERSION = 1
FOLDER = f"results-v{FORMAT_VERSION}"
REVIEWS = f"reviews-v{FORMAT_VERSION}"  # runs on files that were named on the command line
MEMORY_BYTES = 16 * 2**20
MOST_FILES, MOST_BYTES = 10_000, 200 * 2**20  # some twenty full sweeps; the oldest go first
WRITES_BETWEEN_PRUNINGS = 200
PACKAGES = (str(Path(__file__).parents[1]), *gaset_io.__path__, *gaset_core.__path__)
LIBRARIES = ("numpy", "scipy", "scikit-learn")
ARRAY_PARTS = ("dtype", "ndarray", "scalar", "_reconstruct", "_frombuffer")

_digests: WeakKeyDictionary[Stream | Source, str] = WeakKeyDictionary()


def digest(key: object) -> str:
    """By content. A key is a plain value, an array, a `Stream`, a `partial` or a tuple of them."""
    if isinstance(key, Stream | Source):
        if key not in _digests:  # large, read-only and in many keys: so hashed once
            _digests[key] = digest(_given(key))
        return _digests[key]
    if isinstance(key, partial):
        return digest((key.func, key.args, key.keywords))
    if isinstance(key, dict):
        return digest(tuple(sorted(key.items())))
    return str(joblib.hash([*map(digest, key)] if isinstance(key, tuple) else key, "sha1"))


def _given(key: Stream | Source) -> dict[str, Any]:
    """Without cached properties, which are there or not by chance."""
    return {name: value for name, value in vars(key).items() if not _is_cached(type(key), name)}


def _is_cached(owner: type, name: str) -> bool:
    return isinstance(getattr(owner, name, None), cached_property)


def code_digest() -> str:
    """Of all the code that a run could call."""
    code = hashlib.sha256(" ".join([sys.version, *map(version, LIBRARIES)]).encode())
    for package in PACKAGES:
        for file in sorted(Path(package).rglob("*.py")):
            code.update(file.read_bytes())
    return code.hexdigest()[:32]


class Cache:
    """Results in memory: numbers, text, arrays, and lists, dicts and dataclasses of them.

    Each reader gets a copy. The least recently used go first.
    """

    def __init__(self, most_bytes: int = MEMORY_BYTES) -> None:
        self._kept: LRUCache[str, bytes] = LRUCache(most_bytes, getsizeof=len)
        self._lock = threading.Lock()

    def find(self, key: object) -> Any:
        """The result, or None."""
        if stored := self._read(digest(key)):
            with suppress(TypeError, EOFError, pickle.UnpicklingError):
                return _Reader(io.BytesIO(stored)).load()
        return None

    def keep(self, key: object, result: object) -> None:
        stored = pickle.dumps(result)
        _Reader(io.BytesIO(stored)).load()  # refuses now what could not be read later
        self._write(digest(key), stored)

    def fetch(self, key: object, compute: Callable[[], T]) -> T:
        if (result := self.find(key)) is None:
            self.keep(key, result := compute())
        return cast(T, result)

    def _read(self, name: str) -> bytes | None:
        with self._lock:
            return self._kept.get(name)

    def _write(self, name: str, stored: bytes) -> None:
        with self._lock, suppress(ValueError):  # one that is larger than the whole cache
            self._kept[name] = stored


class DiskCache(Cache):
    """A cache that is also on disk, for the next start. Never give it an upload's results.

    Each result has a file of its own, so no process ever waits for another's lock.
    """

    def __init__(self, folder: str = FOLDER) -> None:
        super().__init__()
        self._folder, self._code, self._writes = folder, code_digest(), 0

    def _read(self, name: str) -> bytes | None:
        with suppress(OSError, zlib.error):
            return super()._read(name) or zlib.decompress(self._file(name).read_bytes())
        return None

    def _write(self, name: str, stored: bytes) -> None:
        super()._write(name, stored)
        with suppress(OSError):
            if code_digest() != self._code:  # a worker that started since has run the new code
                return
            file = self._file(name)
            file.parent.mkdir(0o700, parents=True, exist_ok=True)
            draft = file.with_name(uuid4().hex)
            draft.write_bytes(zlib.compress(stored))
            draft.replace(file)
            self._writes += 1
            if (self._writes - 1) % WRITES_BETWEEN_PRUNINGS == 0:
                _prune(file.parent)

    def _file(self, name: str) -> Path:
        return cache_folder() / self._folder / f"{self._code}-{name}"


def _prune(folder: Path) -> None:
    facts = {file: file.stat() for file in folder.iterdir()}
    used = 0
    for place, file in enumerate(sorted(facts, key=lambda file: -facts[file].st_mtime_ns)):
        used += facts[file].st_size
        if place >= MOST_FILES or used > MOST_BYTES:
            file.unlink()


class _Reader(pickle.Unpickler):
    """It builds only arrays and our own records, so a file in the cache cannot run code."""

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        found = vars(sys.modules[module]).get(name) if module in sys.modules else None
        is_record = dataclasses.is_dataclass(found) or hasattr(found, "_fields")
        if name in ARRAY_PARTS if package == "numpy" else is_record and package.startswith("gaset"):
            return super().find_class(module, name)
        raise TypeError(f"A cached result cannot hold a {module}.{name}.")


SHARED = DiskCache()  # made on import, so that its digest is of the code that was loaded
