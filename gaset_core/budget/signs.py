"""The signs that reusing the chosen entry would be wrong."""

import math

import numpy as np

from gaset_core.chooser import Choice, Chooser
from gaset_core.chooser.memory import NOBODY
from gaset_core.chooser.neighbours import Neighbours
from gaset_core.chooser.ranking import MISFIT, SUITED
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.library import Library

NEAR = 0.02  # added to a distance or a mismatch before its logarithm is taken
LOCAL = 0.15  # a neighbour this much further than the nearest counts 1/e as much
CLEAR = 0.3  # a lead counts for no more than this, which is also the lead over no rival at all

# Each sign, with its weight in the log-odds of a wrong reuse until outcomes have been seen.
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


class Signs:
    """A group is a leader, and the later entries whose answers are within the tolerance of its."""

    def __init__(self, library: Library, chooser: Chooser, tolerance: float) -> None:
        self._library, self._memory, self._metric = library, chooser.memory, chooser.metric
        self._tolerance = tolerance
        self._leaders: list[int] = []  # by kind of answer
        self._sizes: dict[int, int] = {}  # by leader; these two leave out groups of one
        self._sums: dict[int, Floats] = {}  # of the group's questions

    def add(self, key: int, nearby: Keys | None) -> None:
        """Put a new entry in the group of the same answer, of one that is `nearby`, or its own."""
        if self._metric.kinds[key] == len(self._leaders):
            self._leaders.append(key)
            if nearby is not None:
                leaders = np.array(self._leaders_of(nearby.tolist()))
                losses = self._library.mismatches(key, leaders)
                if losses.min() <= self._tolerance:
                    self._leaders[-1] = leaders.item(losses.argmin())
        if self._leaders_of([key]) != [key]:
            self.suited(key, self._question(key))

    def suited(self, key: int, question: Floats) -> None:
        """Take note of a question that wants this entry's answer."""
        (leader,) = self._leaders_of([key])
        question = question if self._metric.squared else unit(question)
        self._sums[leader] = self._sum(leader) + question.astype(np.float32)
        self._sizes[leader] = self._sizes.get(leader, 1) + 1

    def read(self, choice: Choice) -> Floats:
        """In the order of `PRIOR`. A lead is over the best rival: an answer that differs."""
        around, candidates, guess = choice
        library, metric, keys = self._library, self._metric, candidates.keys
        is_rival = library.between(keys[:1], keys)[0] > self._tolerance
        is_rival[0] = False
        rivals = is_rival.nonzero()[0].tolist()
        leaders = self._leaders_of(keys.tolist())

        def lead(values: list[float]) -> float:
            nearest_rival = min((values[rival] for rival in rivals), default=math.inf)
            return max(min(nearest_rival - values[0], CLEAR), -CLEAR)

        voters = around.entries.tolist() + self._memory.well_served_by[around.rated].tolist()
        voters = self._leaders_of(voters)
        votes: dict[int, float] = {}
        for voter, weight in zip(voters, guess.votes.tolist(), strict=True):
            votes[voter] = votes.get(voter, 0) + weight
        allies = {leader for leader, rival in zip(leaders, is_rival, strict=True) if not rival}
        against = max((votes.get(leaders[rival], 0) for rival in rivals), default=0)

        distances = around.to_entries[around.entries]
        closeness = np.exp((distances[0] - distances) / LOCAL)
        lonely = [voter not in self._sizes for voter in voters[: len(distances)]]
        estimates = (candidates.estimate / metric.loss_unit).tolist()
        to_centres = self._to_centres(around, leaders).tolist()
        return np.array(
            [
                1,
                math.log(candidates.features.item(0, SUITED) + NEAR),
                math.log(max(estimates[0], 0) + NEAR),
                lead(estimates),
                sum(votes.get(ally, 0) for ally in allies) - against,
                min(to_centres[0], 2),
                lead(to_centres),
                lead(candidates.features[:, MISFIT].tolist()) if rivals else 0,
                1 / self._sizes.get(leaders[0], 1),
                closeness.dot(lonely) / closeness.sum(),
            ]
        )

    def _to_centres(self, around: Neighbours, leaders: list[int]) -> Floats:
        sums = np.array([self._sum(leader) for leader in leaders])
        lengths = np.sqrt(np.vecdot(sums, sums))
        cosines = sums.dot(around.direction) / np.where(lengths > 0, lengths, 1)
        sizes = [self._sizes.get(leader, 1) for leader in leaders]
        return self._metric.distances(cosines, lengths / sizes, around.length)

    def _leaders_of(self, keys: list[int]) -> list[int]:
        leaders, kinds = self._leaders, self._metric.kinds
        return [NOBODY if key == NOBODY else leaders[kinds[key]] for key in keys]

    def _sum(self, leader: int) -> Floats:
        return self._sums[leader] if leader in self._sums else self._question(leader)

    def _question(self, key: int) -> Floats:
        direction: Floats = self._library.directions.filled[key]
        return direction * self._library.lengths.filled[key] if self._metric.squared else direction
