"""The paper's claims about Figure 2, for its estimators and for their cosine term alone.

Usage: python -m benchmarks.paper_claims SOURCE [--epochs N] [--estimators NAME ...]
"""

import argparse
from dataclasses import replace

import joblib
import numpy as np

from gaset.commands import source_options
from gaset.studies.intervals import mean_interval, with_margin
from gaset.studies.tradeoff import sweep, words
from gaset.studies.tradeoff.curves import Tradeoff
from gaset_core.estimators import ESTIMATORS
from gaset_core.estimators.base import SHORTLIST
from gaset_core.estimators.linear import LinearEstimator
from gaset_core.geometry import Floats, Keys
from gaset_core.library import Library

COMPARED = ("cosine_alone", "squared_linear", "neural", "squared_linear_literal")
CLAIMED_SPENDS = (0.02, 0.4, 0.7)  # as shares of always creating
SPECTRUM = np.linspace(0.05, 0.95, 19)


class CosineAlone(LinearEstimator):
    """w·δ: what is left of `squared_linear` or `neural` without its correction."""

    def prior(self, size: int) -> Floats:
        return np.ones(size)

    def features(self, question: Floats, library: Library) -> tuple[Keys, Floats]:
        keys, distances = library.nearest(question, SHORTLIST)
        return keys, distances[:, None]


def mismatch_at(tradeoff: Tradeoff, policy: str, spends: Floats) -> Floats:
    """Each epoch's curve, read off at each spend: (spends, epochs)."""
    lines = [tradeoff.line(policy, epoch) for epoch in tradeoff.epochs(policy)]
    return np.transpose([np.interp(spends, *line) for line in lines])


def left_at_claimed_spends(tradeoff: Tradeoff, policy: str) -> str:
    readings = map(mean_interval, mismatch_at(tradeoff, policy, np.array(CLAIMED_SPENDS)))
    pairs = zip(readings, CLAIMED_SPENDS, strict=True)
    return ", ".join(f"{words.share(left)} at {spend:.0%}" for left, spend in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    source_options.configure(parser)
    parser.add_argument("--epochs", type=int, default=sweep.EPOCHS)
    parser.add_argument("--estimators", nargs="+", default=COMPARED)
    arguments = parser.parse_args()
    settings, upload, _ = source_options.load(arguments)
    ESTIMATORS["cosine_alone"] = CosineAlone
    for name in arguments.estimators:
        with joblib.parallel_config("threading", n_jobs=1):  # a worker would lack CosineAlone
            chosen = replace(settings, estimator=name)
            tradeoff = sweep.fill(Tradeoff(), chosen, upload, ["paper"], arguments.epochs)
        gaps = mismatch_at(tradeoff, "paper", SPECTRUM) - mismatch_at(tradeoff, "fixed", SPECTRUM)
        wins = sum(mean_interval(gap).high < 0 for gap in gaps)
        area = tradeoff.area_ratio("paper")
        print(
            f"{name}: area ratio {with_margin(area) if area else 'undefined'}; "
            f"significantly below fixed-p at {wins} of {len(SPECTRUM)} spends; "
            f"mismatch left {left_at_claimed_spends(tradeoff, 'paper')}",
            flush=True,
        )
    print(f"fixed-p: mismatch left {left_at_claimed_spends(tradeoff, 'fixed')}")


if __name__ == "__main__":
    main()
