"""What it adds to an upload to notice an FAQ, narrow vectors and vectors that hold their answers.

    python -m benchmarks.noticing

Each upload has 2,000 rows and an empty cache, and is read, embedded, raced and given its first map.
"""

import os
import tempfile
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import pandas as pd

from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset.web.player.payload import scene_of
from gaset_io import arrange, sample
from gaset_io.embed import embed
from gaset_io.readers import File, read_files

ROWS, REPEATS = 2000, 3
NOTICING = ("without_answers", "_centres", "is_faq")
spent: list[float] = []


def timed(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        start = time.perf_counter()
        result = function(*arguments)
        spent.append(time.perf_counter() - start)
        return result

    return call


def uploads() -> dict[str, File]:
    samples = [sample.text(name) for name in ("maternal", "helpdesk")]
    pairs = [pair for each in samples for pair in zip(each.questions, each.answers, strict=True)]
    table = pd.DataFrame(pairs[:ROWS], columns=["question", "answer"])
    questions, answers, both = (
        embed(list(texts))[0].tolist()
        for texts in (table.question, table.answer, table.question + " " + table.answer)
    )
    tables = {
        "Text alone": table,
        "Vectors of the questions": table.assign(embedding=questions),
        "Vectors of the pairs": table.assign(embedding=both),
        "Vectors of each": table.assign(question_embedding=questions, answer_embedding=answers),
    }
    return {name: File("log.csv", t.to_csv(index=False).encode()) for name, t in tables.items()}


def added(file: File) -> tuple[float, float]:
    """The upload's seconds without the noticing, and the share that it adds."""
    with tempfile.TemporaryDirectory() as os.environ["GASET_CACHE_DIR"]:
        spent.clear()
        start, settings = time.perf_counter(), Settings(source="upload", cost=0.5, map="pca")
        source = load_source(settings, read_files([file]))
        run_race(settings, source), scene_of(source, settings)
        rest = time.perf_counter() - start - sum(spent)
    return rest, sum(spent) / rest


def main() -> None:
    for name in NOTICING:
        setattr(arrange, name, timed(getattr(arrange, name)))
    for kind, file in uploads().items():
        seconds, share = map(median, zip(*(added(file) for _ in range(REPEATS)), strict=True))
        print(f"{kind:<26}{seconds:5.1f} s, and noticing adds {share:.0%}")


if __name__ == "__main__":
    main()
