"""The features from which the risk of reusing the chosen entry is predicted."""

import math

import numpy as np

from gaset_core.extensions.budget.groups import Groups
from gaset_core.extensions.chooser import Choice, Chooser
from gaset_core.extensions.chooser.ranking import MISFIT, SUITED
from gaset_core.geometry import Floats
from gaset_core.library import Library

FAR = 2.0  # only squared mismatch has distances beyond this, and they say no more
NEAR = 0.02  # added to a distance or a mismatch before its logarithm is taken
LOCAL = 0.15  # a neighbour this much further than the nearest counts 1/e as much
CLEAR = 0.3  # a lead counts for no more than this, which is also the lead over no rival at all

# Each feature, with its weight in the log-odds of a wrong reuse until outcomes have been seen.
PRIOR = {
    "constant": 1.5,
    "log distance to the nearest question that the answer suited": 0.2,
    "log estimated mismatch": 0.7,
    "lead in estimated mismatch": -3.0,
    "lead in the neighbours' votes": -3.0,
    "distance to the centre of the answer's questions": 0.5,
    "lead in that distance": -3.5,
    "lead in how well the answer fits the question": -2.0,
    "1 / the number of questions known to want the answer": 0.3,
    "share of neighbours whose answer was wanted only once": 2.5,
}


class Features:
    """The feature extractor for the risk of a reuse."""

    def __init__(self, library: Library, chooser: Chooser, groups: Groups, tolerance: float):
        self._library, self._chooser, self._groups = library, chooser, groups
        self._tolerance = tolerance

    def read(self, choice: Choice) -> Floats:
        """In the order of `PRIOR`. A lead is over the best rival: an answer that differs."""
        around, candidates, posterior = choice
        keys, groups = candidates.keys, self._groups
        leaders = groups.leaders(keys.tolist())
        differs = (self._library.mismatches(keys.item(0), keys) > self._tolerance).tolist()
        rivals = [place for place in range(1, len(keys)) if differs[place]]

        def lead(distances: Floats) -> float:
            values = distances.tolist()
            nearest_rival = min([values[rival] for rival in rivals], default=math.inf)
            return max(min(float(nearest_rival - values[0]), CLEAR), -CLEAR)

        well_served_by = self._chooser.memory.well_served_by[around.rated]
        voters = groups.leaders(around.entries.tolist() + well_served_by.tolist())
        votes = dict.fromkeys(leaders + voters, 0.0)
        for voter, weight in zip(voters, posterior.votes.tolist(), strict=True):
            votes[voter] += weight
        allies = {leader for leader, rival in zip(leaders, differs, strict=True) if not rival}
        against = max([votes[leaders[rival]] for rival in rivals], default=0)

        to_entries = around.to_entries[around.entries]
        closeness = np.exp((to_entries[0] - to_entries) / LOCAL)
        is_lonely = groups.sizes(voters[: len(to_entries)]) == 1
        estimates = candidates.estimate / self._chooser.metric.loss_unit
        to_centres = groups.to_centres(around, leaders)
        return np.array(
            [
                1,
                math.log(min(candidates.features.item(0, SUITED), FAR) + NEAR),
                math.log(min(max(estimates.item(0), 0), FAR) + NEAR),
                lead(estimates),
                sum(votes[ally] for ally in allies) - against,
                min(to_centres.item(0), FAR),
                lead(to_centres),
                lead(candidates.features[:, MISFIT]) if rivals else 0,
                1 / groups.sizes(leaders[:1]).item(),
                closeness.dot(is_lonely) / closeness.sum(),
            ]
        )
