"""The agent's mismatch against fixed-p's, for as many new answers, over ten seeds.

Usage: python -m benchmarks.against_chance SOURCE, with any source that `gaset compare` takes.
"""

import sys

import numpy as np

from gaset_ui.cli import find_source
from gaset_ui.race import load_source, run_race
from gaset_ui.settings import Settings

SEEDS = 10
STUDENT_T = 2.262  # 95%, for nine degrees of freedom
COSTS = (0.5, 2.0, 10.0)


def main() -> None:
    name, upload = find_source(sys.argv[1:] or [Settings.source])
    for cost in COSTS:
        savings, shares = [], []
        for seed in range(SEEDS):
            settings = Settings(source=name, cost=cost, seed=seed)
            race = run_race(settings, load_source(settings, upload))
            savings.append(1 - race.agent.trace.mismatch / race.baseline.trace.mismatch)
            shares.append(race.agent.trace.creates.mean())
        margin = STUDENT_T * np.std(savings, ddof=1) / SEEDS**0.5
        print(
            f"c = {cost:g}: pays for {np.mean(shares):.0%} of questions; "
            f"mismatch lower by {np.mean(savings):.1%} ± {margin:.1%}"
        )


if __name__ == "__main__":
    main()
