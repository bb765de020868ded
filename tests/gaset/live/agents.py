"""An assistant that loads no model, and processes that use one. Run as a module, it kills them."""

import json
import os
import random
import signal
import sys
import time
import zlib
from pathlib import Path

import numpy as np

from gaset import Assistant
from gaset.live.events import Event
from gaset.live.library import Library
from gaset_core.geometry import unit
from gaset_io.embedders import Embedder
from gaset_io.oracles import Person

EXPERT = Person(lambda question: f"An answer to {question}")


class Words(Embedder):
    kind = name = "test words"
    reads = "everything"

    def __init__(self, width=8):
        self.width = width

    def encode(self, texts):
        vectors = np.full((len(texts), self.width), 0.125)
        for vector, text in zip(vectors, texts, strict=True):
            for word in text.lower().split():
                vector[zlib.crc32(word.encode()) % self.width] += 1
        return unit(vectors), np.zeros(len(texts), bool)


def open_agent(path=None, **settings):
    return Assistant(path, embedder=Words(), **{"rule": "paper", "cost": 2} | settings)


def ask(agent, question, oracle=EXPERT, hold=False):
    agent.hold = hold
    exchange = agent.receive(question)
    return agent.buy(exchange.id, oracle) if exchange.waiting else exchange


def answers(path):
    return [entry.answer for entry in Library(path, Words()).contents.in_use]


def start_writer(path, name, count):
    """A child that buys answers and shows each on a pipe. Returns its id, and the pipe."""
    reading, writing = os.pipe()
    if pid := os.fork():
        os.close(writing)
        return pid, os.fdopen(reading)
    try:
        agent = open_agent(path, cost=0)
        for number in range(count):
            os.write(writing, f"{ask(agent, f'{name} {number}').bought.answer}\n".encode())
    finally:
        os._exit(0)


def kill_at_random(folder, kills=100):
    """Every tenth starts a new file, so that some die while they make it."""
    luck, tally = random.Random(0), {"killed": 0, "shown": 0, "lost": 0, "in_a_write": 0}
    started = time.monotonic()
    pid, pipe = start_writer(folder / "pace.sqlite", "pace", 3)
    with pipe:
        pipe.read()
    os.waitpid(pid, 0)
    three_answers = time.monotonic() - started
    for kill in range(kills):
        if kill % 10 == 0:
            path, shown = folder / f"{kill}.sqlite", set()
        pid, pipe = start_writer(path, f"child {kill}", 10**6)
        with pipe:
            if kill % 2:  # however slow the machine, half of them get as far as an answer
                shown.add(pipe.readline().strip())
                tally["shown"] += 1
            time.sleep(luck.uniform(0, three_answers))
            os.kill(pid, signal.SIGKILL)
            tally["killed"] += os.WIFSIGNALED(os.waitpid(pid, 0)[1])
            rest = pipe.read().splitlines()
        shown.update(rest)
        tally["shown"] += len(rest)
        tally["in_a_write"] += Path(f"{path}-journal").exists()
        tally["lost"] += len(shown - set(answers(path)))
    return tally


def kill_in_a_long_write(path):
    """So long that SQLite has written a part of it to the file."""
    if not (pid := os.fork()):
        library = Library(path, Words())
        with library.changing():
            library.record(*[Event("prompt", {"preset": "general", "text": "x" * 10_000})] * 500)
            os.kill(os.getpid(), signal.SIGKILL)
    killed = os.WIFSIGNALED(os.waitpid(pid, 0)[1])
    return {"killed": killed, "journal": Path(f"{path}-journal").exists()}


def write_at_once(folder, each=40):
    path = folder / "both.sqlite"
    shown = []
    for pid, pipe in [start_writer(path, name, each) for name in ("left", "right")]:
        with pipe:
            shown += pipe.read().splitlines()
        os.waitpid(pid, 0)
    return {"shown": sorted(shown), "saved": sorted(answers(path))}


if __name__ == "__main__":  # forking is safe here, where there are no other threads
    print(json.dumps(globals()[sys.argv[1]](Path(sys.argv[2]))))
