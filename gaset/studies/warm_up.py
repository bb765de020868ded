"""Fills the cache with what the pages open on, in a process that runs only on an idle core."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache

THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def work() -> None:
    """The slowest pages first. The imports are here so that they too run at low priority."""
    import joblib
    import sklearn.cluster  # noqa: F401  (a run would import it, and SciPy, later)

    from gaset.runs import race
    from gaset.runs.cache import SHARED
    from gaset.settings.presets import OPENING
    from gaset.studies.regret import experiment as regret
    from gaset.studies.savings import plan as savings
    from gaset.studies.tradeoff import sweep

    _end_with_the_server()
    with joblib.parallel_config("sequential"):
        for warm in (savings.warm, sweep.warm, regret.warm, race.warm):
            warm(OPENING, SHARED)


@cache
def start() -> subprocess.Popen[bytes] | None:
    """Once in a server's life. `GASET_WARM_UP=0` turns it off."""
    if os.environ.get("GASET_WARM_UP") == "0":
        return None
    environment = dict.fromkeys(THREAD_LIMITS, "1") | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with suppress(OSError):
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            env=os.environ | environment,
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),  # Windows
        )
        threading.Thread(target=process.wait, daemon=True).start()  # leaves no zombie
        return process
    return None


def _give_way() -> None:
    with suppress(AttributeError, OSError):  # each system has only some of these
        os.nice(19)
        os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def _end_with_the_server() -> None:
    """Import first: on Windows, NumPy's and SciPy's libraries hang while stdin is being read.

    See https://github.com/numpy/numpy/issues/24290. For any library that loads later, the pipe is
    also moved off stdin.
    """
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(pipe, 1)  # returns when the server's end closes, however that ended
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


if __name__ == "__main__":
    _give_way()
    with suppress(KeyboardInterrupt):
        work()
