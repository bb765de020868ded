"""Synthetic questions in tight groups, far apart, with one answer for each group.

Usage: python -m benchmarks.paraphrases FILE.npz, which the other benchmarks can then read.
"""

import argparse

import numpy as np

from gaset_core.geometry import Floats, unit

DIMENSION = 384
SPREAD = 0.6  # of a question around its group's centre, and of the group's answer


def paraphrases(rows: int, groups: int) -> tuple[Floats, Floats]:
    """Questions and answers, each (rows, DIMENSION), in float32."""
    generator = np.random.default_rng(0)

    def directions(count: int) -> Floats:
        return unit(generator.standard_normal((count, DIMENSION), dtype=np.float32))

    centres, members = directions(groups), generator.integers(groups, size=rows)
    answers = unit(centres + SPREAD * directions(groups))
    return unit(centres[members] + SPREAD * directions(rows)), answers[members]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--rows", type=int, default=1000)
    parser.add_argument("--groups", type=int, default=100)
    arguments = parser.parse_args()
    questions, answers = paraphrases(arguments.rows, arguments.groups)
    np.savez(arguments.file, question_embedding=questions, answer_embedding=answers)


if __name__ == "__main__":
    main()
