"""One geometry for every kind of stream, so that one set of constants serves them all.

Cosine and exact mismatch come with a scale: 0 is the same, and 1 is unrelated. Squared mismatch
has none, and a vector's length matters to it, so the first few rows set its units.
"""

import numpy as np

from gaset_core.geometry import ROUNDING, ROUNDING_32, Floats, Keys, fingerprint
from gaset_core.library import Library

MEASURED = 32  # the questions, and the entries, that set the units of squared mismatch
LABEL_WIDTH = 256  # labels become one-hot vectors this wide; any more share a place
DAMPING = 0.1  # keeps a guess that is already close to the answer served from being flung far
LONGEST = 100.0  # in length units; a longer question counts as this long


class Metric:
    """Distances between questions and between answers, on one scale for every stream."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self.kinds: list[int] = []  # by key; entries with the same answer are of one kind
        self._kind_of_answer: dict[bytes, int] = {}
        self._lengths: list[float] = []  # of the first questions
        self._length_unit = 1.0
        self.loss_unit = 1.0  # the mismatch to expect at distance 1

    @property
    def squared(self) -> bool:
        return self._library.mismatch == "squared"

    @property
    def echoes(self) -> bool:
        """Whether a question's direction can stand as part of a guess at its answer."""
        return self._library.mismatch == "cosine" and self._library.shared_space

    @property
    def distinct_answers(self) -> int:
        return len(self._kind_of_answer)

    def register(self, key: int) -> None:
        """Take note of the library's newest entry."""
        library = self._library
        answers = library.answer_directions if library.mismatch == "cosine" else library.answers
        answer = fingerprint(answers.filled[key])
        self.kinds.append(self._kind_of_answer.setdefault(answer, len(self._kind_of_answer)))
        if self.squared and key < MEASURED:
            self.measure(library.lengths.filled.item(key))

    def measure(self, length: float) -> None:
        """Let one of the first questions or entries adjust the units."""
        library = self._library
        if len(self._lengths) < MEASURED:
            self._lengths.append(length)
            self._length_unit = max(self._lengths) or 1.0
        if len(library) > 1:
            keys = np.arange(min(len(library), MEASURED))
            directions, lengths = library.directions.filled[keys], library.lengths.filled[keys]
            distance = float(self.distances(directions @ directions.T, lengths, lengths.T).mean())
            loss = float(library.between(keys, keys).mean())
            if distance > ROUNDING_32 and loss > ROUNDING**2:
                self.loss_unit = loss / distance

    def distances(self, cosines: Floats, these: Floats, those: Floats | float) -> Floats:
        """Between questions, from their cosines and their lengths.

        It is 1 − cosine, or for squared mismatch ½‖x − f‖², which is the same at length 1.
        """
        distances = 1 - cosines
        np.abs(distances, out=distances)  # rounding can take a cosine past 1
        if not self.squared:
            return distances
        longest, unit = LONGEST * self._length_unit, self._length_unit
        these, those = np.minimum(these, longest) / unit, np.minimum(those, longest) / unit
        squares: Floats = distances * these * those + (these - those) ** 2 / 2
        return squares

    def points(self, keys: Keys) -> Floats:
        """These entries' answers, (n, k), as vectors whose average means something."""
        library = self._library
        if library.mismatch == "cosine":
            return library.answer_directions.filled.take(keys, axis=0).astype(np.float32)
        if self.squared:
            return library.answers.filled.take(keys, axis=0)
        points = np.zeros((len(keys), LABEL_WIDTH), np.float32)
        points[np.arange(len(keys)), [self.kinds[key] % LABEL_WIDTH for key in keys.tolist()]] = 1
        return points

    def mismatch(self, guess: Floats, points: Floats) -> Floats:
        """Of each of n answers, in loss units, if `guess` is the mean of the answer wanted."""
        if not self.squared:
            cosines: Floats = points.dot(guess)
            return 1 - cosines
        gaps = points - guess
        squares: Floats = np.vecdot(gaps, gaps) / self.loss_unit
        return squares

    def corrected(self, guess: Floats, served: Floats, surprise: float) -> Floats:
        """Move a guess towards the answer served, if that did better than expected, or away."""
        towards = served - guess
        room = float(towards.dot(towards)) * (2 / self.loss_unit if self.squared else 1)
        step = min(max(surprise / (room + DAMPING), -1), 1)
        return guess + step * towards
