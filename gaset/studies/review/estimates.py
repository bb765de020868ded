"""What a set of ratings says about any run on the same log."""

import numpy as np
from numpy.typing import NDArray

from gaset.studies.review.features import Features
from gaset.studies.review.posterior import Count, Posterior
from gaset.studies.review.ratings import WRONG, Ratings, located
from gaset_core.geometry import Floats, Keys
from gaset_io.source import Source

# A more generous run is wrong more often, even where its features are the same. So a run's count
# grows by this share for each grid step that it lies above the runs that the rated cards came from.
PER_GRID_STEP, MOST_BELOW = 0.08, 3
GOLDEN = (5**0.5 - 1) / 2


class Reuses:
    """Those of one run that a rating could call wrong. Their features are worked out only once."""

    def __init__(
        self, features: Features, asked: Keys, served: Keys, grid_index: int | None
    ) -> None:
        self.grid_index = grid_index  # of its tolerance, if that shaped the run
        self.steps = np.flatnonzero(features.differ(asked, served))
        self.asked, self.served = asked[self.steps], served[self.steps]
        self.cards = features.cards(self.asked, self.served)
        self.levels = features.levels(self.asked, self.served)
        self.questions, self.reused = len(asked), int((asked != served).sum())


class Estimates:
    """An estimator of any run's wrong answers, fitted to one set of ratings."""

    def __init__(self, source: Source, features: Features, ratings: Ratings) -> None:
        rows = located(ratings, source)
        self.ratings = {pair: ratings[pair] for pair in rows}
        asked, served = np.array(list(rows.values()), np.intp).reshape(-1, 2).T
        verdicts = np.array([each.verdict for each in self.ratings.values()], str)
        is_rated, is_wrong = verdicts != "", verdicts == WRONG

        self.drawn = features.cards(asked, served)
        self._rated, self._wrong = self.drawn[is_rated], self.drawn[is_wrong]
        teaches = is_rated & features.differ(asked, served)
        self._posterior = Posterior(
            features.levels(asked[teaches], served[teaches]), is_wrong[teaches]
        )
        self.rated = int(is_rated.sum())
        indices = [
            r.grid_index for r in self.ratings.values() if r.verdict and r.grid_index is not None
        ]
        self._grid_index = float(np.mean(indices)) if indices else None

    def count(self, reuses: Reuses) -> Count:
        is_rated, is_wrong = self._known(reuses)
        # One verdict may cover many reuses, but it is only one piece of evidence.
        firsts = np.flatnonzero(is_rated)[np.unique(reuses.cards[is_rated], return_index=True)[1]]
        evidence = reuses.levels[:, firsts], int(is_wrong[firsts].sum())
        above = (
            0.0
            if self._grid_index is None or reuses.grid_index is None
            else reuses.grid_index - self._grid_index
        )
        factor = np.exp(PER_GRID_STEP * max(above, -MOST_BELOW))
        unrated = reuses.levels[:, ~is_rated]
        return self._posterior.count(unrated, int(is_wrong.sum()), *evidence, factor)

    def risks(self, reuses: Reuses) -> Floats:
        """For each question of the run, the chance that it got a wrong answer. They add up to the
        mean of `count`."""
        is_rated, is_wrong = self._known(reuses)
        unrated, count = self._posterior.risks(reuses.levels) * ~is_rated, self.count(reuses)
        if (wanted := count.mean - count.known) <= unrated.sum():
            unrated *= wanted / (unrated.sum() or 1)
        else:  # the chances of being right shrink instead, so that no risk passes 1
            right = ~is_rated - unrated
            unrated = ~is_rated - right * (count.unknown - wanted) / right.sum()
        risks = np.zeros(reuses.questions)
        risks[reuses.steps] = unrated + is_wrong
        return risks

    def candidates(self, reuses: Reuses, random: np.random.Generator) -> Keys:
        """Places in `reuses`, in an order in which to rate them. Doubtful ones tell more.

        Steps of the golden ratio spread any few of them evenly from the safest to the riskiest.
        """
        risks = self._posterior.risks(reuses.levels)
        by_risk = np.lexsort((random.random(len(risks)), risks))
        odds = np.sqrt(risks * (1 - risks))[by_risk].cumsum()
        shares = (random.random() + GOLDEN * np.arange(len(risks))) % 1
        spread = by_risk[np.searchsorted(odds, shares * odds[-1:])]
        return np.concatenate([spread, by_risk[::-1]])  # so that none is left out in the end

    def _known(self, reuses: Reuses) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        return np.isin(reuses.cards, self._rated), np.isin(reuses.cards, self._wrong)
