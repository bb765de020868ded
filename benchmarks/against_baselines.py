"""Both rules against the best cosine threshold, and the paper's against fixed-p.

Usage: python -m benchmarks.against_baselines SOURCE, with any source that `gaset compare` takes.
The threshold is chosen in hindsight, for each c and each seed.
"""

import argparse
import sys
from collections import defaultdict

import numpy as np

from gaset.batched import THRESHOLDS, fixed_outcomes, threshold_outcomes
from gaset.commands import options, source_options
from gaset.studies.intervals import mean_interval
from gaset_core import DoublyOptimistic, Lookahead, Stream, Trace, simulate
from gaset_core.baselines import matching_probability
from gaset_io.errors import InputError

COSTS = (0.3, 1.0, 3.0, 10.0)
SEEDS = 3
PAPER = "The paper's rule"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    source_options.configure(parser)
    parser.add_argument("--costs", nargs="+", type=float, default=COSTS, help="each above 0")
    parser.add_argument("--seeds", type=int, default=SEEDS, help="how many, counting from --seed")
    arguments = parser.parse_args()
    if arguments.seeds < 1 or not all(0 < cost < np.inf for cost in arguments.costs):
        parser.error("--seeds and --costs must be above 0")
    first = options.given_settings(arguments).get("seed", 0)

    ratios, below_chance = defaultdict(list), []
    for seed in range(first, first + arguments.seeds):
        arguments.seed = str(seed)
        stream = source_options.load(arguments)[2].stream
        thresholds = threshold_outcomes(stream, THRESHOLDS)
        for cost in arguments.costs:
            best = min(outcome.total(cost) for outcome in thresholds)
            traces = play(stream, cost, seed)
            for name, trace in traces.items():
                ratios[name].append(trace.total(cost) / best if best else np.nan)
            below_chance.append(mismatch_saved(traces[PAPER], stream, seed))

    print(row("c", [f"{cost:g}" for cost in arguments.costs]), " geometric mean, 95% interval")
    print("Total cost over the best threshold's")
    for name, values in ratios.items():
        table = np.reshape(values, (arguments.seeds, -1))
        overall = mean_interval(np.exp(np.log(table).mean(axis=1)))
        margin = "" if overall.margin is None else f" ± {overall.margin:.3f}"
        cells = [f"{ratio:.2f}" for ratio in table.mean(axis=0)]
        print(row(f"  {name}", cells), f" {overall.mean:.3f}{margin}")
    print("Mismatch below that of fixed-p with as many new answers")
    shares = np.reshape(below_chance, (arguments.seeds, -1)).mean(axis=0)
    print(row(f"  {PAPER}", [f"{share:.0%}" for share in shares]))


def play(stream: Stream, cost: float, seed: int) -> dict[str, Trace]:
    estimator = "quadratic" if stream.mismatch == "squared" else "calibrated"
    return {
        PAPER: simulate(DoublyOptimistic(cost, estimator=estimator, seed=seed), stream),
        "Look-ahead": simulate(Lookahead(cost, len(stream)), stream),
        "Look-ahead, no feedback": simulate(Lookahead(cost, len(stream)), stream, feedback=0),
        "Look-ahead, no horizon": simulate(Lookahead(cost), stream),
    }


def mismatch_saved(trace: Trace, stream: Stream, seed: int) -> float:
    probability = matching_probability(trace.created, stream, seed)
    chance = fixed_outcomes(stream, [probability], seed)[0].mismatch
    return 1 - trace.mismatch / chance if chance else 0.0


def row(label: str, cells: list[str]) -> str:
    return f"{label:<26}" + "".join(f"{cell:>7}" for cell in cells)


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
