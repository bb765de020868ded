"""A log as Savings runs it: every row, in its own order."""

from dataclasses import replace

from gaset.runs.loading import SOURCE_FIELDS
from gaset.scoring.rewording import STRICT_BY_WORDS
from gaset.settings import Settings
from gaset.settings.sources import SOURCES
from gaset_core import Stream
from gaset_io.dataset import Dataset
from gaset_io.readers.limits import ROWS
from gaset_io.source import Source
from gaset_io.tfidf import has_long_answers

FIELDS = (*SOURCE_FIELDS, "tolerance", "max_wrong")  # all that a result depends on


def whole_log(
    settings: Settings, upload: Dataset | None, names_tolerance: bool = False
) -> tuple[Settings, Dataset | None]:
    """What `load_source` takes to give every row, in time order if the log has times.

    The library starts empty, unless the data brings a starting library or the user sets one.
    Long answers are compared by their words, unless a tolerance was named, whose scale is meaning.
    """
    settings = replace(settings.only(FIELDS), visitors=0)  # only real questions show a saving
    if settings.source == "synthetic":  # it has no end
        return settings, None
    upload = upload and upload.timed()
    if upload and upload.times is not None:
        settings = replace(settings, order="time")
    if not (upload.faqs if upload else SOURCES[settings.source].kind == "sample"):
        settings = replace(settings, starters=settings.starters or 0)
    if not names_tolerance and settings.tolerance == Settings.tolerance:
        if settings.compare_by == "auto" and upload and has_long_answers(upload):
            settings = replace(settings, compare_by="words")
        by_words = settings.compare_by == "words"
        settings = replace(settings, tolerance=STRICT_BY_WORDS if by_words else Settings.tolerance)
    return replace(settings, length=ROWS.most), upload


def opening_of(source: Source, length: int) -> Source:
    """The starting entries, and the first questions to arrive."""
    rows = slice(source.stream.starters + length)

    def first(stream: Stream) -> Stream:
        return Stream(
            stream.questions[rows],
            stream.answers[rows],
            starters=stream.starters,
            mismatch=stream.mismatch,
            shared_space=stream.shared_space,
            prices=stream.prices[:length],
        )

    return replace(
        source,
        stream=first(source.stream),
        unscaled=source.unscaled and first(source.unscaled),
        questions=source.questions[rows],
        answers=source.answers[rows],
        topics=source.topics and source.topics[rows],
        rows=source.rows[rows],
        anchors=None if source.anchors is None else source.anchors[rows],
        numbers=source.row_numbers[rows],
        positions=None if source.positions is None else source.positions[rows],
    )
