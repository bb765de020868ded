"""Slow work that many threads want at once is done by the first, while the others wait."""

import threading
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from weakref import WeakValueDictionary

from gaset_io.progress import Progress

SECONDS_BETWEEN_TRIES = 0.5

_locks: "WeakValueDictionary[Hashable, threading.Lock]" = WeakValueDictionary()
_guard = threading.Lock()


@contextmanager
def one_at_a_time(work: Hashable, progress: Progress) -> Iterator[None]:
    """Progress is reported while waiting, since that is what lets a caller give up."""
    with _guard:
        lock = _locks.setdefault(work, threading.Lock())
    while not lock.acquire(timeout=SECONDS_BETWEEN_TRIES):
        progress(0, "Waiting for this data, which is already being loaded")
    try:
        yield
    finally:
        lock.release()
