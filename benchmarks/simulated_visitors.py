"""Simulated visitors beside real ones: python -m benchmarks.simulated_visitors [SOURCE ...]

A real log is cut down to an FAQ, with one question for each answer. Its simulated visitors and its
real ones then meet the error budget, and the paper's rule against fixed-p.
"""

import sys
from dataclasses import replace

import numpy as np

from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset_io.visitors import WORDINGS

SEEDS = range(3)


def shares(settings: Settings) -> list[float]:
    source = load_source(settings)
    budget = run_race(replace(settings, rule="budget", feedback=0), source)
    race = run_race(settings, source)
    return [
        budget.tally(budget.agent).shares[1],
        *(race.tally(lane).shares[2] for lane in (race.agent, race.baseline)),
    ]


def main() -> None:
    print("Source     Visitors  Error budget right  Paper's rule wrong  Fixed-p wrong")
    for name in sys.argv[1:] or ("banking77", "vira"):
        real = Settings(source=name, cost=0.5)
        kinds = {each: replace(real, visitors=real.length, wording=each) for each in WORDINGS}
        for kind, settings in {"real": real, **kinds}.items():
            right, wrong, rival = np.mean(
                [shares(replace(settings, seed=n)) for n in SEEDS], axis=0
            )
            print(f"{name:<11}{kind:<10}{right:>18.0%}{wrong:>20.0%}{rival:>15.0%}")


if __name__ == "__main__":
    main()
