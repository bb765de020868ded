"""Entries that give the same answer, and the questions that are known to want it."""

import numpy as np

from gaset_core.extensions.chooser.memory import NOBODY
from gaset_core.extensions.chooser.metric import Metric
from gaset_core.extensions.chooser.neighbours import Neighbours
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.library import Library


class Groups:
    """A group is known by its first entry, the leader. The rest are within the tolerance of it."""

    def __init__(self, library: Library, metric: Metric, tolerance: float) -> None:
        self._library, self._metric, self._tolerance = library, metric, tolerance
        self._leaders: list[int] = []  # by kind of answer
        # By leader. The first two leave out a group of one, which on a long log is most of them.
        self._sizes: dict[int, int] = {}
        self._sums: dict[int, Floats] = {}  # of its questions
        self._unconfirmed: dict[int, int] = {}  # reuses since it last gained a question

    def add(self, key: int, nearby: Keys | None) -> None:
        """Put a new entry in the group of the same answer, of one that is `nearby`, or its own."""
        if self._metric.kinds[key] == len(self._leaders):
            self._leaders.append(key)
            if nearby is not None:
                leaders = self.leaders(nearby.tolist())
                losses = self._library.mismatches(key, leaders)
                if losses.min() <= self._tolerance:
                    self._leaders[-1] = leaders[losses.argmin()]
        if self.leaders([key]) != [key]:
            self.suited(key, self._question(key))

    def suited(self, key: int, question: Floats) -> None:
        """Take note of a question that is known to want this entry's answer."""
        (leader,) = self.leaders([key])
        question = question if self._metric.squared else unit(question)
        self._sums[leader] = self._sum(leader) + question.astype(np.float32)
        self._sizes[leader] = self._sizes.get(leader, 1) + 1
        self._unconfirmed.pop(leader, None)

    def reused(self, key: int) -> None:
        (leader,) = self.leaders([key])
        self._unconfirmed[leader] = self._unconfirmed.get(leader, 0) + 1

    def unverified_rate(self, key: int) -> float:
        """The answer's reuses since it was last confirmed, for each question known to want it."""
        (leader,) = self.leaders([key])
        return self._unconfirmed.get(leader, 0) / self._sizes.get(leader, 1)

    def leaders(self, keys: list[int]) -> list[int]:
        leaders, kinds = self._leaders, self._metric.kinds
        return [NOBODY if key == NOBODY else leaders[kinds[key]] for key in keys]

    def sizes(self, leaders: list[int]) -> Keys:
        return np.array([self._sizes.get(leader, 1) for leader in leaders])

    def to_centres(self, around: Neighbours, leaders: list[int]) -> Floats:
        """The distance from a question to the mean of each group's questions."""
        sums = np.array([self._sum(leader) for leader in leaders])
        lengths = np.sqrt(np.vecdot(sums, sums))
        cosines = sums.dot(around.direction) / np.where(lengths > 0, lengths, 1)
        return self._metric.distances(cosines, lengths / self.sizes(leaders), around.length)

    def _sum(self, leader: int) -> Floats:
        return self._sums[leader] if leader in self._sums else self._question(leader)

    def _question(self, key: int) -> Floats:
        direction: Floats = self._library.directions.filled[key]
        return direction * self._library.lengths.filled[key] if self._metric.squared else direction
