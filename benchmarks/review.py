"""How true the review's result is, where the truth is known.

    python -m benchmarks.review [LOG.csv ...]

Beside each LOG.csv, LOG.groups gives each row's group of interchangeable answers, a line a row.
The sample `reworded` is always run; its groups are the help desk's canned answers. A simulated
rater answers by the groups. A second errs on one card in twenty, and a third misses three wrong
answers in four. A careful rater then audits each result.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gaset.runs.loading import load_source
from gaset.settings import Settings
from gaset.studies.review.audit import USUAL_SIZE
from gaset.studies.review.ratings import ENOUGH, RIGHT, WRONG
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.plan import BATCH, Plan
from gaset.studies.savings.result import Pricing, Savings
from gaset.studies.savings.runs import Scored
from gaset.studies.savings.study import Study
from gaset_io import sample
from gaset_io.dataset import Dataset
from gaset_io.readers import File, read_files
from tests.app_server import own_folders

# How often each calls a right answer wrong, and a wrong answer right.
RATERS = {"careful": (0, 0), "slipping": (0.05, 0.05), "lenient": (0, 0.75)}


def review(plan: Plan, groups: list[str], rater: str, draw: int, batch: int) -> dict[str, float]:
    random, study = np.random.default_rng(draw), plan.study
    study.settings = replace(study.settings, seed=draw)  # the runs are made, so only the cards move
    while len(plan.ratings) < ENOUGH and (cards := plan.draw(batch)):
        ratings = dict(plan.ratings)
        for (row, served), card in cards.items():
            is_right = groups[row - 1] == groups[served - 1]
            is_right ^= random.random() < RATERS[rater][not is_right]
            ratings[row, served] = replace(card, person=RIGHT if is_right else WRONG)
        plan = replace(plan, ratings=ratings)
    savings = Savings.of(plan, Pricing())
    of_row = np.array(groups)[study.source.row_numbers - 1]

    def truly_wrong(run: Scored) -> float:
        return float(np.mean(of_row[run.asked] != of_row[run.served]))

    def holds(run: Scored) -> bool:
        assert run.wrong_share is not None
        return run.wrong_share.low <= truly_wrong(run) <= run.wrong_share.high

    run, wrong = savings.lead, truly_wrong(savings.lead)
    right = float(np.mean(~run.paid)) - wrong
    frozen = savings.plan.frozen()
    assert frozen is not None
    checked = {
        (a, b): replace(card, person=RIGHT if groups[a - 1] == groups[b - 1] else WRONG)
        for (a, b), card in frozen.cards(USUAL_SIZE).items()
    }
    audit = frozen.audit(checked, USUAL_SIZE, plan.limit)
    return {
        "right": right,
        "claimed": run.tally.shares[1],
        "wrong": wrong,
        "kept the limit": wrong <= plan.limit,
        "interval held": holds(run),
        "the threshold's held": holds(savings.runs["threshold"]),
        "the audit's held": audit.wrong_share.low <= wrong <= audit.wrong_share.high,
        "false claim": bool(audit.within_limit) and wrong > plan.limit,
        "within 3 points": abs(run.tally.shares[1] - right) <= 0.03,
    }


def time_two_calls() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(Path(sys.executable).with_name("gaset")), "review", "reworded"]
        seconds = []
        for _ in range(2):
            start = time.monotonic()
            subprocess.run(
                command, cwd=folder, env=os.environ | own_folders(Path(folder)), check=True
            )
            seconds.append(time.monotonic() - start)
    print(
        f"The first call takes {seconds[0]:.1f} s, {seconds[0] / seconds[1]:.1f} times the second."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", nargs="*", type=Path)
    parser.add_argument("--seeds", type=int, default=5, help="orders of each log")
    parser.add_argument("--draws", type=int, default=20, help="reviews of each order")
    parser.add_argument("--batch", type=int, default=BATCH, help="cards drawn at once")
    parser.add_argument("--calls", action="store_true", help="time two calls of gaset review")
    arguments = parser.parse_args()
    if arguments.calls:
        return time_two_calls()
    logs: dict[str, tuple[Dataset | None, list[str]]] = {
        "reworded": (None, sample.text("helpdesk").answers)
    }
    for log in arguments.logs:
        logs[log.stem] = (
            read_files([File.open(log)]),
            log.with_suffix(".groups").read_text().split(),
        )

    results = []
    for name, (upload, groups) in logs.items():
        for seed in range(arguments.seeds):
            settings, upload = whole_log(Settings("upload" if upload else name, seed=seed), upload)
            study = Study(settings, load_source(settings, upload))
            plan = Plan(study, settings.max_wrong, settings.tolerance).run(reviewing=True)
            for rater in RATERS:
                for draw in range(seed * arguments.draws, (seed + 1) * arguments.draws):
                    result = review(plan, groups, rater, draw, arguments.batch)
                    results.append({"log": name, "rater": rater, **result})
    by_log = pd.DataFrame(results).groupby(["rater", "log"], sort=False)
    table = by_log.mean().assign(worst=by_log["wrong"].max()).sort_index()
    print(f"{arguments.seeds * arguments.draws} reviews of {ENOUGH} cards a row, in percent")
    print((100 * table).round(1).to_string())


if __name__ == "__main__":
    main()
