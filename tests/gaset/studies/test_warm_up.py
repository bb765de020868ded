import subprocess
import sys
from dataclasses import replace

import joblib
import psutil

from gaset.rules import RULES
from gaset.runs import race, sweeps
from gaset.runs.cache import DiskCache
from gaset.runs.loading import load_source
from gaset.settings.presets import OPENING
from gaset.studies import warm_up
from gaset.studies.tradeoff import sweep
from gaset.studies.tradeoff.curves import Tradeoff
from tests.gaset.runs.test_sweeps import wait_until

SHORT = replace(OPENING, length=6)


def test_what_was_warmed_is_not_run_again(monkeypatch):
    jumped, source = replace(SHORT, cost=7.0), load_source(SHORT)
    fresh = race.run_race(jumped, source).agent.trace
    with joblib.parallel_config("sequential"):
        for warm in (sweep.warm, race.warm):
            warm(SHORT, DiskCache())
    monkeypatch.delattr(race, "simulate")
    monkeypatch.delattr(sweeps, "_Batch")
    swept = sweep.fill(Tradeoff(), SHORT, None, list(RULES), 3, cache=DiskCache())
    assert swept.epochs(*RULES) == [0, 1, 2]
    warmed = race.run_race(jumped, source, warmed=DiskCache()).agent.trace
    assert warmed.losses.tolist() == fresh.losses.tolist()


def test_it_gives_way_and_ends_with_the_server_unless_it_is_off(monkeypatch):
    start = warm_up.start.__wrapped__
    assert start() is None
    monkeypatch.delenv("GASET_WARM_UP")
    with start() as process:  # leaving closes the pipe, as the server's end does
        wait_until(lambda: psutil.Process(process.pid).nice() == 19)
    assert process.returncode == 0


def test_nothing_waits_on_the_pipe_before_the_imports_or_on_stdin_after_them():
    script = """if True:
        import os, runpy, stat, sys, threading
        del os.nice  # so that it is not starved by the other tests

        def start(thread):
            is_piped = stat.S_ISFIFO(os.fstat(0).st_mode)
            print({"numpy", "scipy.linalg"} <= sys.modules.keys(), is_piped, flush=True)
            os._exit(0)

        threading.Thread.start = start
        runpy.run_module("gaset.studies.warm_up", run_name="__main__")
    """
    done = subprocess.run([sys.executable, "-c", script], input="", capture_output=True, text=True)
    assert done.stdout == "True False\n", done.stderr
