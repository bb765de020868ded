"""The agent against fixed-p with as many new answers, and against the best cosine threshold.

Usage: python -m benchmarks.against_baselines SOURCE, with any source that `gaset compare` takes.
"""

import sys
from dataclasses import replace

import numpy as np

from gaset_core import Threshold, simulate
from gaset_ui.commands.source_options import find_source
from gaset_ui.loading import load_source
from gaset_ui.race import run_race
from gaset_ui.settings import Settings

SEEDS = 10
STUDENT_T = 2.262  # 95%, for nine degrees of freedom
COSTS = (0.5, 2.0, 10.0)
THRESHOLDS = np.linspace(0, 1, 21)


def main() -> None:
    name, upload = find_source(sys.argv[1:] or [Settings.source])
    paid, saved, extra = results = np.zeros((3, len(COSTS), SEEDS))
    for seed in range(SEEDS):
        settings = Settings(source=name, seed=seed)
        source = load_source(settings, upload)
        thresholds = [simulate(Threshold(distance), source.stream) for distance in THRESHOLDS]
        for row, cost in enumerate(COSTS):
            race = run_race(replace(settings, cost=cost), source)
            agent = race.agent.trace
            paid[row, seed] = agent.creates.mean()
            saved[row, seed] = 1 - agent.mismatch / race.baseline.trace.mismatch
            extra[row, seed] = agent.total(cost) / min(t.total(cost) for t in thresholds) - 1

    means, margins = results.mean(axis=2), STUDENT_T * results.std(axis=2, ddof=1) / SEEDS**0.5
    for cost, mean, margin in zip(COSTS, means.T, margins.T, strict=True):
        print(
            f"c = {cost:g}: pays for {mean[0]:.0%}; "
            f"mismatch {mean[1]:.1%} ± {margin[1]:.1%} below fixed-p's; "
            f"total cost {mean[2]:.1%} ± {margin[2]:.1%} above the best threshold's"
        )


if __name__ == "__main__":
    main()
