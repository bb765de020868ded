"""How a saved library's age bears on a question: `python -m benchmarks.saved_library`.

It asks the sample's questions over and over, rates half of the reuses, and prints CPU time.
"""

import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from gaset.live.agent import LiveAgent
from gaset.live.contents import Exchange
from gaset.live.guardrails.presets import PRESETS
from gaset.live.library import Library
from gaset.settings import Settings
from gaset_io import sample
from gaset_io.embedders.base import Encoded
from gaset_io.embedders.minilm import MiniLM
from gaset_io.oracles import Person

QUESTIONS = 3000


class ReadyVectors(MiniLM):
    """The sample's own, so that the model's time is left out."""

    def encode(self, texts: Sequence[str]) -> Encoded:
        return np.array([_vectors()[text] for text in texts]), np.zeros(len(texts), bool)


@cache
def _vectors() -> dict[str, object]:
    data = sample.load("maternal")
    assert data.vectors and data.vectors.answers is not None
    vectors = [*data.vectors.questions, *data.vectors.answers]
    return dict(zip([*data.questions, *data.answers], vectors, strict=True))


def ask(agent: LiveAgent, question: str, answer: str) -> Exchange:
    exchange = agent.ask(question, PRESETS["general"])
    assert isinstance(exchange, Exchange)
    return agent.buy(exchange.id, Person(lambda _: answer)) if exchange.waiting else exchange


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def measure(path: Path, settings: Settings, row: tuple[str, str]) -> str:
    agents: list[LiveAgent] = []
    opening = seconds(lambda: agents.append(LiveAgent(Library(path, ReadyVectors()), settings)))
    first, later = (seconds(lambda: ask(agents[0], *row)) for _ in range(2))
    return (
        f"{settings.rule:<10} open {opening:.2f} s, first question {first:.2f} s, "
        f"next {1000 * later:.0f} ms ({first / later:.0f} times less)"
    )


def main() -> None:
    data = sample.load("maternal")
    rows = list(zip(data.questions, data.answers, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "library.sqlite"
        agent = LiveAgent(Library(path, ReadyVectors()), Settings())
        for number, (question, answer) in enumerate(islice(cycle(rows), QUESTIONS)):
            exchange = ask(agent, question, answer)
            if exchange.reused and number % 2:
                agent.rate(exchange.id, float(exchange.reused.answer != answer))
        library = agent.library
        print(
            f"{QUESTIONS:,} questions, {len(library.contents.in_use):,} entries, "
            f"{len(library.events):,} events, {path.stat().st_size / 1e6:.1f} MB"
        )
        for name in ("paper", "lookahead"):
            print(measure(path, Settings(rule=name), rows[0]))


if __name__ == "__main__":
    main()
