"""How a saved library's age bears on a question: `python -m benchmarks.saved_library`.

It asks the sample's questions over and over, rates half of the reuses, and prints CPU time.
"""

import tempfile
import time
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

from benchmarks.opening import ReadyVectors
from gaset import Assistant
from gaset.loading import load_source
from gaset.rules import RULES
from gaset.settings import Settings
from gaset_io.embedders import Embedder

QUESTIONS = 3000


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def measure(path: Path, embedder: Embedder, rule: str, question: str) -> str:
    opened: list[Assistant] = []
    opening = seconds(lambda: opened.append(Assistant(path, embedder=embedder, rule=rule)))
    first, later = (seconds(lambda: opened[0].ask(question)) for _ in range(2))
    return (
        f"{rule:<10} open {opening:.2f} s, first question {first:.2f} s, "
        f"next {1000 * later:.0f} ms ({first / later:.0f} times less)"
    )


def main() -> None:
    data = load_source(Settings())
    embedder = ReadyVectors(data)
    answer_to = dict(zip(data.questions, data.answers, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "library.sqlite"
        assistant = Assistant(path, answer_to.__getitem__, embedder=embedder)
        for number, question in enumerate(islice(cycle(answer_to), QUESTIONS)):
            reply = assistant.ask(question)
            if number % 2:
                assistant.rate(reply, reply.answer == answer_to[question])
        library = assistant.library
        print(
            f"{QUESTIONS:,} questions, {len(library.contents.in_use):,} entries, "
            f"{len(library.events):,} events, {path.stat().st_size / 1e6:.1f} MB"
        )
        for rule in RULES:
            print(measure(path, embedder, rule, data.questions[0]))


if __name__ == "__main__":
    main()
