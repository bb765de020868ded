"""The figures on the report's first page, which is the one for a meeting."""

import warnings
from collections import Counter
from typing import NamedTuple

import numpy as np

from gaset.scoring.details import details_of
from gaset.studies.savings import words
from gaset.studies.savings.result import Savings
from gaset.style.formatting import exactly, percent, share
from gaset_core.geometry import Keys, unit
from gaset_io.recurrence import AMONG, spread
from gaset_io.source import Source

LISTED, CLUSTERS = 5, 20
END = 0.2  # of the log


class Tile(NamedTuple):
    """One large figure, with its title and a note."""

    title: str
    figure: str
    note: str


class Topic(NamedTuple):
    """A subject, and its share of the saving."""

    name: str
    share: float


def tiles(savings: Savings) -> list[Tile]:
    run, row = savings.lead, words.row(savings, next(iter(savings.runs)))
    basis = "By the audit, a 90% interval" if savings.audit else "An estimate"
    money, limit = row.money, f"The limit is {exactly(savings.comparison.limit)}"
    if words.is_a_range(savings) and (high := savings.generous):
        money += f" to {savings.pricing.money(savings.if_all_right(high))}"
        basis = "An estimate, until a review settles it"
    elif run.wrong_share and not savings.audit:
        most, reused = savings.if_all_right(run), (~run.paid).mean() or 1
        ends = (most * (1 - wrong / reused) for wrong in run.wrong_share[:0:-1])
        basis += f", of {' to '.join(map(savings.pricing.money, ends))}"
    wrong = row.interval or share(row.shares[2]) if savings.is_judged else "Unknown"
    last = max(round(END * run.done), 1)
    average, late = (
        percent(each.mean()) if each.any() else "0%" for each in (~run.paid, ~run.paid[-last:])
    )
    return [
        Tile("Saved a month", money, basis),
        Tile("Wrong answers", wrong, f"{limit}{': ' * bool(row.breach)}{row.breach}"),
        Tile("Reused at the log’s end", late, f"Over its last {last:,}. The average is {average}"),
    ]


def topics(savings: Savings, shown: Source) -> list[Topic]:
    """Those that give most of the saving. `shown` is the log, or a stand-in without its text."""
    run = savings.lead
    asked, served = run.asked[run.right], run.served[run.right]
    if not len(asked):
        return []
    own = shown.answers if shown.basis == "labels" else shown.topics
    if own and len(set(own) - {""}) > 1:
        names = [own[row] or "No topic" for row in asked]
    else:
        names = _by_clusters(shown, asked, served)
    saved: Counter[str] = Counter()
    for name, price in zip(names, run.prices[run.right].tolist(), strict=True):
        saved[name] += price
    return [Topic(name, value / (saved.total() or 1)) for name, value in saved.most_common(LISTED)]


def _by_clusters(source: Source, asked: Keys, served: Keys) -> list[str]:
    """Each cluster of questions is named by the entry that was reused most often in it."""
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning

    directions = unit(source.stream.questions[asked]).astype(np.float32)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        model = KMeans(min(CLUSTERS, len(asked)), n_init=1, random_state=0)
        clusters = model.fit(directions[spread(len(asked), AMONG)]).predict(directions)
    entries = {each: np.bincount(served[clusters == each]).argmax() for each in set(clusters)}
    names = {
        k: f"Like “{details_of(source).as_served(source.questions[row])}”"
        for k, row in entries.items()
    }
    return [names[each] for each in clusters]
