"""Compare long answers by their words: TF-IDF, projected at random to a few hundred dimensions.

It is far quicker than an embedder, and tells a rewording from another answer about as well.
Saved libraries hold a TF-IDF model and its vectors, so a change to the recipe needs a new format.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaset_core.geometry import Floats, unit
from gaset_io.dataset import Dataset

WIDTH = 384
COUNTED = 5000  # distinct answers, which is enough to tell the common words from the rare
CHUNK = 20_000  # words projected at once
# Answers are long from this many words in all, if they have this many for each of the questions'.
MANY_WORDS, TIMES_THE_QUESTIONS = 50_000, 2
# Chinese and Japanese go by the character. \w lacks the vowel signs of Indian scripts and Thai.
WORD = re.compile(r"[\u3040-\u9fff]|(?:[^\W\u3040-\u9fff]|[\u0900-\u0963\u0970-\u0eff])+")


@dataclass(frozen=True)
class TfIdf:
    texts: int
    counts: dict[str, int]  # the texts that have each word. A word that is not here counts as 1

    @classmethod
    def of(cls, answers: Sequence[str]) -> "TfIdf":
        distinct = list(dict.fromkeys(answers))
        counted = distinct[:: -(-len(distinct) // COUNTED)]
        counts = Counter(word for text in counted for word in dict.fromkeys(_words(text)))
        return cls(len(counted), {word: count for word, count in counts.items() if count > 1})

    def vectors(self, answers: Sequence[str], width: int) -> Floats:
        """Unit vectors. An answer's does not depend on the others that come with it."""
        from sklearn.feature_extraction.text import CountVectorizer

        reader = CountVectorizer(analyzer=_words, dtype=np.float32)
        weights = reader.fit_transform(answers).tocsc()
        weights.data = 1 + np.log(weights.data)
        words = reader.get_feature_names_out()
        vectors = np.zeros((len(answers), width), np.float32)
        for start in range(0, len(words), CHUNK):
            some = words[start : start + CHUNK]
            counts = np.array([self.counts.get(word, 1) for word in some], np.float32)
            idf = 1 + np.log((1 + self.texts) / (1 + counts))
            vectors += weights[:, start : start + CHUNK] @ (idf[:, None] * codes(some, width))
        return unit(vectors)


def codes(texts: Sequence[str], width: int) -> Floats:
    """Vectors that are the same for the same text, and otherwise all but unrelated."""
    digests = b"".join(
        hashlib.shake_128(text.encode(errors="replace")).digest(width) for text in texts
    )
    return unit(np.frombuffer(digests, np.int8).reshape(-1, width).astype(np.float32) + 0.5)


def has_long_answers(dataset: Dataset) -> bool:
    """Whether they are worded anew, and embedding them would be most of the wait."""
    if dataset.basis != "answers" or (dataset.vectors and dataset.vectors.answers is not None):
        return False
    answers, questions = set(dataset.answers), set(dataset.questions)
    answered, asked = (sum(text.count(" ") + 1 for text in each) for each in (answers, questions))
    is_long = answered >= max(MANY_WORDS, TIMES_THE_QUESTIONS * asked)
    return is_long and len(answers) >= len(dataset) / 2


def _words(text: str) -> list[str]:
    return WORD.findall(text.casefold()) or [text]
