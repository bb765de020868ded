"""Many independent runs, on all cores through joblib. Every experiment comes through here.

All visitors share one pool of workers, and aborting a joblib call would kill it for all of them.
So a sweep stops by handing out no more tasks, and by asking those under way to give up.
"""

import os
import threading
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future, wait
from contextvars import ContextVar
from functools import partial
from itertools import takewhile
from pathlib import Path
from tempfile import gettempdir
from time import monotonic
from typing import Any, TypeVar
from uuid import uuid4

import joblib
from joblib.externals.loky import BrokenProcessPool
from joblib.parallel import get_active_backend

from gaset import rules
from gaset.rules.own import RuleFile
from gaset.runs.cache import Cache
from gaset_io.errors import InputError

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

SECONDS_BETWEEN_LOOKS = 0.2
IDLE_WORKER_SECONDS = 60


def run(
    tasks: Mapping[K, partial[T]],
    watch: Callable[[dict[K, T]], None] = lambda results: None,
    cache: Cache | None = None,
    is_kept: Callable[[K], bool] = lambda name: True,
) -> dict[K, T]:
    """Each task's result, by its name. Tasks start in the order given, unless they are cached.

    A task is a `partial` of a module-level function whose arguments determine its result.
    `watch` gets the results so far, in this thread, five times a second. Whatever it raises stops
    the sweep; finished tasks stay cached, if `is_kept` allows.
    Inside `joblib.parallel_config`, that back end and its `n_jobs` are used.
    """
    found = {name: cache.find(task) for name, task in tasks.items() if cache and is_kept(name)}
    results: dict[K, T] = {name: result for name, result in found.items() if result is not None}
    names = [name for name in tasks if name not in results]

    def arrive(index: int, result: T) -> None:
        if cache and is_kept(names[index]):
            cache.keep(tasks[names[index]], result)
        results[names[index]] = result

    if names:
        batch = _Batch([tasks[name] for name in names], arrive)
        try:
            while wait([batch.ended], SECONDS_BETWEEN_LOOKS).not_done:
                watch(results.copy())
            batch.ended.result()
        except (BrokenProcessPool, MemoryError) as error:
            raise InputError(
                "A worker stopped, probably for lack of memory. Try again with fewer questions."
            ) from error
        finally:
            batch.stop()
    return {name: results[name] for name in tasks}


def checkpoint(*_progress: object) -> None:
    """Ends the calling task if its sweep has stopped. Pass it as a long run's progress callback."""
    if (signal := _signal.get()) and monotonic() >= signal.due:
        signal.due = monotonic() + SECONDS_BETWEEN_LOOKS
        if signal.file.exists():
            raise _StoppedError


class _StoppedError(Exception):
    pass


class _Signal:
    """A file, since its appearance reaches other processes under any back end on this machine."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.due = 0.0


_signal: ContextVar[_Signal | None] = ContextVar("signal", default=None)


class _Batch:
    """Waits for joblib in a thread of its own, so that the caller stays free to stop it."""

    def __init__(self, tasks: list[partial[T]], arrive: Callable[[int, T], None]) -> None:
        self.ended: Future[None] = Future()
        self._stop_file = Path(gettempdir(), f"gaset-stop-{uuid4().hex}")
        backend, jobs = get_active_backend()  # read here, as the choice belongs to this thread
        parallel = joblib.Parallel(
            n_jobs=jobs or -1,
            backend=backend,
            return_as="generator_unordered" if backend.supports_return_generator else "list",
            batch_size=1,
            pre_dispatch="n_jobs",  # a short queue, so that visitors take turns
            max_nbytes=None,  # an upload's vectors are not written to disk
            idle_worker_timeout=IDLE_WORKER_SECONDS,
        )
        threading.Thread(target=self._work, args=(parallel, tasks, arrive), daemon=True).start()

    def stop(self) -> None:
        if not self.ended.done():
            self._stop_file.touch()
            self.ended.add_done_callback(lambda _: self._stop_file.unlink(missing_ok=True))

    def _work(
        self, parallel: Any, tasks: list[partial[T]], arrive: Callable[[int, T], None]
    ) -> None:
        shared = self._stop_file, list(rules.FILES.values()), os.getpid()
        wanted = takewhile(lambda _: not self._stop_file.exists(), enumerate(tasks))
        calls = (joblib.delayed(_attempt)(*numbered, *shared) for numbered in wanted)
        try:
            failures = []
            for index, result, failure in parallel(calls):
                if failure is None:
                    arrive(index, result)
                else:
                    failures.append(failure)
                    self.stop()
            for failure in failures:
                if not isinstance(failure, _StoppedError):
                    raise failure
            self.ended.set_result(None)
        except BaseException as error:
            self.ended.set_exception(error)


def _attempt(
    index: int, task: partial[T], stop_file: Path, files: list[RuleFile], caller: int
) -> tuple[int, T | None, Exception | None]:
    """Runs in a worker. A failure is returned, since raising it would abort the shared pool."""
    token = _signal.set(_Signal(stop_file))
    try:
        checkpoint()
        if os.getpid() != caller:  # the caller's own process has them, and perhaps newer
            rules.install(files)
        return index, task(), None
    except Exception as error:
        return index, None, error
    finally:
        _signal.reset(token)
