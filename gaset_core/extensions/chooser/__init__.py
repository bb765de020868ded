"""Which entry to reuse. Look-ahead and the error budget both choose here."""

from typing import NamedTuple

from gaset_core.estimators.base import Prediction
from gaset_core.extensions.chooser.gaussian_process import Posterior
from gaset_core.extensions.chooser.memory import Memory
from gaset_core.extensions.chooser.metric import Metric
from gaset_core.extensions.chooser.neighbours import Neighbours, find_neighbours
from gaset_core.extensions.chooser.ranking import Ranker
from gaset_core.geometry import Floats
from gaset_core.library import Library


class Choice(NamedTuple):
    """The ranked entries for one question, with the evidence for that ranking."""

    around: Neighbours
    candidates: Prediction  # best first
    posterior: Posterior


class Chooser:
    """A model that ranks the entries by how well their answers should suit a question."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self.metric = Metric(library)
        self.memory = Memory(self.metric)
        self.ranker = Ranker(library, self.memory, self.metric)

    def add(self, key: int) -> None:
        """Take note of the library's newest entry."""
        self.metric.register(key)
        self.ranker.add(key)

    def choose(self, question: Floats, alpha: float, *, all_past: bool = False) -> Choice:
        """`all_past` asks for the distance to each remembered question, even if none is rated."""
        around = find_neighbours(question, self._library, self.memory, self.metric, all_past)
        return Choice(around, *self.ranker.predict(around, alpha))

    def remember(self, choice: Choice) -> int:
        """Keep the question, and return its turn, by which the ranker will know its outcome."""
        self.memory.add(choice.around.direction, choice.around.length, choice.posterior.mean)
        return self.memory.seen - 1
