"""How much reuse a source allows, before any policy runs on it."""

from dataclasses import dataclass

import numpy as np

from gaset.scoring.rewording import is_reworded
from gaset.scoring.tally import tolerance_on
from gaset.settings import Settings
from gaset.style.formatting import opening
from gaset_core.geometry import MISMATCHES, ROUNDING_32, Floats, Keys, cosine_mismatch
from gaset_io.source import FEW_QUESTIONS, Source

MOST_ROWS = 2000  # every pair is compared
LITTLE, WEAK, STRONG, NEXT_TO_NONE = 0.1, 0.2, 0.5, 0.01
SIMULATED = "Open the Playground, where simulated visitors ask about them"
_BLOCK = 100


@dataclass(frozen=True, eq=False)
class Reuse:
    """Each question, against all that came before it. The arrays run parallel to `rows`."""

    source: Source
    tolerance: float  # the most mismatch that a right answer has
    rows: Keys
    nearest: Keys  # the earlier row with the nearest question
    distance: Floats  # to that question
    mismatch: Floats  # of reusing its answer
    least: Floats  # mismatch of the best earlier answer
    blind: Floats  # mismatch of an earlier answer picked at random, on average

    @property
    def repeats(self) -> float:
        return float(np.mean(self.distance < ROUNDING_32))

    @property
    def reusable(self) -> float:
        return float(np.mean(self.least <= self.tolerance))

    @property
    def correlation(self) -> float | None:
        """Spearman's, of distance and mismatch. None where one of them never varies."""
        ranks = [_ranks(values) for values in (self.distance, self.mismatch)]
        return np.asarray(np.corrcoef(ranks)).item(1) if all(map(np.ptp, ranks)) else None


def measure(source: Source, tolerance: float = Settings.tolerance) -> Reuse:
    stream = source.stream
    tolerance = tolerance_on(stream, tolerance)
    first = max(stream.starters, 1)
    rows = np.arange(first, min(len(stream.questions), first + MOST_ROWS))
    if not len(rows):  # a single question has nothing before it
        return Reuse(source, tolerance, rows, rows, *np.empty((4, 0)))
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
    return Reuse(source, tolerance, rows, *map(np.concatenate, zip(*blocks, strict=True)))


def _ranks(values: Floats) -> Floats:
    """Ties share their mean rank."""
    _, inverse, counts = np.unique(values.round(6), return_inverse=True, return_counts=True)
    ranks: Floats = (counts.cumsum() - (counts - 1) / 2)[inverse]
    return ranks


def finding(reuse: Reuse, whose: str, skipped: int = 0) -> tuple[str, str]:
    """What kind of data it is and where to go next, then a count of its rows.

    `skipped` rows of the file were not read.
    """
    source = reuse.source
    if not len(reuse.rows):
        return "One question has nothing to reuse.", "Raise the length, or add starting entries."
    if source.collisions:
        return f"The embedder cannot tell the texts in {whose} apart.", "Choose another embedder."
    if source.stream.mismatch == "squared":
        kind = "has points, and no text. Open the Playground to watch the race"
    elif source.basis == "questions":
        kind = "has questions alone, with no answers to check a reuse against. " + (
            SIMULATED if source.faq else "Open Savings, where a short review settles the saving"
        )
    elif source.faq:
        kind = f"is an FAQ: its answers seldom recur. {SIMULATED}"
    elif is_reworded(source):
        kind = (
            "is a reworded log: its answers recur, but in other words each time. Open Savings, "
            "where a short review settles the saving"
        )
    else:
        kind = f"is a log: its {source.basis} recur. Open Savings to see what reuse would save"
    subject = opening(whose) if whose.startswith("this ") else whose  # a file keeps its name
    return f"{subject} {kind}.", _other_rows(reuse, skipped)


def next_page(source: Source) -> str:
    """The one that `finding` names."""
    return "playground" if source.faq or source.stream.mismatch == "squared" else "savings"


def _other_rows(reuse: Reuse, skipped: int) -> str:
    """What became of each row."""
    first, used = int(reuse.rows[0]), len(reuse.source.questions)
    unseen = reuse.source.left_out + used - first - len(reuse.rows)
    fates = (
        (skipped, "was skipped", "were skipped"),
        (first, "starts the library", "start the library"),
        (len(reuse.rows), "arrives as a question", "arrive as questions"),
        (unseen, "is not in this sample", "are not in this sample"),
    )
    *most, last = (
        f"{count:,} {one if count == 1 else many}" for count, one, many in fates if count
    )
    rows = skipped + used + reuse.source.left_out
    return f"Of the {rows:,} rows, {', '.join(most)}{' and ' * bool(most)}{last}."


def strength(reuse: Reuse) -> str:
    if reuse.source.basis == "questions":
        return "By definition"
    if (correlation := reuse.correlation) is None:
        return "Cannot tell"
    word = "Well" if correlation >= STRONG else "Fairly" if correlation >= WEAK else "Poorly"
    return f"{word} · {correlation:.2f}".replace("-", "−")


def caution(reuse: Reuse) -> str | None:
    """Why there may be little to gain."""
    if reuse.source.collisions or reuse.source.faq:  # the headline says why
        return None
    if len(reuse.rows) < FEW_QUESTIONS:
        return f"Too few to tell. With under {FEW_QUESTIONS} questions, this is mostly luck."
    nearest, blind = reuse.mismatch.mean(), reuse.blind.mean()
    if blind <= NEXT_TO_NONE:
        reason = "Nearly every question wants the same answer, so any rule reuses well."
    elif nearest > (1 - LITTLE) * blind:
        reason = (
            "A similar question’s answer is hardly better than one picked at random. Check the "
            "columns, or try another embedder."
        )
    elif reuse.reusable < LITTLE:
        reason = "Few questions come back, so most reused answers will be only roughly right."
    elif nearest > reuse.tolerance and (reuse.correlation or 0) < WEAK:
        reason = "Distance says little about when reuse goes wrong, so no rule will pay wisely."
    else:
        return None
    return f"There may be little to gain. {reason}"
