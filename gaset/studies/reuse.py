"""How much reuse a source allows, before any policy runs on it."""

from dataclasses import dataclass

import numpy as np

from gaset_core.geometry import MISMATCHES, Floats, Keys, cosine_mismatch
from gaset_core.library import REPEAT
from gaset_io.source import FEW_QUESTIONS, Source

MOST_ROWS = 2000  # every pair is compared
CLOSE = 0.1  # a mismatch this small is, in effect, the same answer
LITTLE, WEAK, STRONG = 0.1, 0.2, 0.5
_BLOCK = 100


@dataclass(frozen=True, eq=False)
class Reuse:
    """Each question, against all that came before it. The arrays run parallel to `rows`."""

    source: Source
    rows: Keys
    nearest: Keys  # the earlier row with the nearest question
    distance: Floats  # to that question
    mismatch: Floats  # of reusing its answer
    least: Floats  # mismatch of the best earlier answer
    blind: Floats  # mismatch of an earlier answer picked at random, on average

    @property
    def repeats(self) -> float:
        return float(np.mean(self.distance < REPEAT))

    @property
    def reusable(self) -> float:
        return float(np.mean(self.least <= CLOSE))

    @property
    def correlation(self) -> float | None:
        """Spearman's, of distance and mismatch. None where one of them never varies."""
        ranks = [_ranks(values) for values in (self.distance, self.mismatch)]
        return np.asarray(np.corrcoef(ranks)).item(1) if all(map(np.ptp, ranks)) else None


def measure(source: Source) -> Reuse:
    stream = source.stream
    first = max(stream.starters, 1)
    rows = np.arange(first, min(len(stream.questions), first + MOST_ROWS))
    if not len(rows):  # a single question has nothing before it
        return Reuse(source, rows, rows, *np.empty((4, 0)))
    blocks = []
    for block in np.split(rows, range(_BLOCK, len(rows), _BLOCK)):
        end, each = block[-1], np.arange(len(block))
        earlier = np.arange(end) < block[:, None]
        distances = cosine_mismatch(stream.questions[block], stream.questions[:end])
        mismatches = MISMATCHES[stream.mismatch](stream.answers[block], stream.answers[:end])
        nearest = np.where(earlier, distances, np.inf).argmin(axis=1)
        least = mismatches.min(axis=1, where=earlier, initial=np.inf)
        blind = mismatches.mean(axis=1, where=earlier)
        blocks.append((nearest, distances[each, nearest], mismatches[each, nearest], least, blind))
    return Reuse(source, rows, *map(np.concatenate, zip(*blocks, strict=True)))


def _ranks(values: Floats) -> Floats:
    """Ties share their mean rank."""
    _, inverse, counts = np.unique(values.round(6), return_inverse=True, return_counts=True)
    ranks: Floats = (counts.cumsum() - (counts - 1) / 2)[inverse]
    return ranks


def finding(reuse: Reuse, whose: str) -> tuple[str, str]:
    """The page's sentence, and its detail."""
    count = len(reuse.rows)
    if not count:
        return "One question has nothing to reuse.", "Raise the length, or add starting entries."
    what = {
        "answers": "want an answer close to an earlier one",
        "labels": "have the label of an earlier one",
        "questions": "are close to an earlier one",
    }[reuse.source.basis]
    sentence = f"{reuse.reusable:.0%} of {count:,} questions in {whose} {what}."
    return sentence, (
        f"Reusing the nearest earlier question’s answer leaves a mismatch of "
        f"{reuse.mismatch.mean():.2f} on average, against {reuse.blind.mean():.2f} for one picked "
        "at random."
    )


def method(reuse: Reuse) -> str:
    starters = reuse.source.stream.starters
    start = f"The run’s library starts with {starters:,} of the rows. " if starters else ""
    return f"{start}The figures above compare each question with every row before it."


def strength(reuse: Reuse) -> str:
    if reuse.source.basis == "questions":
        return "By definition"
    if (correlation := reuse.correlation) is None:
        return "Cannot tell"
    word = "Well" if correlation >= STRONG else "Fairly" if correlation >= WEAK else "Poorly"
    return f"{word} · {correlation:.2f}".replace("-", "−")


def caution(reuse: Reuse) -> str | None:
    """Why there may be little to gain."""
    if len(reuse.rows) < FEW_QUESTIONS:
        return f"**Too few to tell.** With under {FEW_QUESTIONS} questions, this is mostly luck."
    nearest, blind = reuse.mismatch.mean(), reuse.blind.mean()
    if blind <= CLOSE / 10:
        reason = "Nearly every question wants the same answer, so any rule reuses well."
    elif nearest > (1 - LITTLE) * blind:
        reason = (
            "A similar question’s answer is hardly better than one picked at random. Check the "
            "columns, or try another embedder."
        )
    elif reuse.reusable < LITTLE:
        reason = "Few questions come back, so most reused answers will be only roughly right."
    elif nearest > CLOSE and (reuse.correlation or 0) < WEAK:
        reason = "Distance says little about when reuse goes wrong, so no rule will pay wisely."
    else:
        return None
    return f"**There may be little to gain.** {reason}"
