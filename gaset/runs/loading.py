"""From settings to a source. Pages and commands both come through here."""

from dataclasses import replace

from gaset.settings import Settings
from gaset.settings.sources import SOURCES
from gaset_core import Stream, synthetic_stream
from gaset_io.arrange import from_dataset
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress, no_progress
from gaset_io.embedders import DEFAULT, Automatic, Embedder, make_embedder
from gaset_io.sampling import Sampling
from gaset_io.source import Source, from_synthetic

SOURCE_FIELDS = (
    *("source", "seed", "epoch", "length", "starters", "start", "order", "embedder"),
    *("shape", "dimension", "noise", "compare_by", "visitors", "wording", "vectors_of"),
)


def load_source(
    settings: Settings,
    upload: Dataset | None = None,
    progress: Progress = no_progress,
    *,
    embedder: Embedder | None = None,
    mirror: str | None = None,
) -> Source:
    """Unless `embedder` brings a key and consent, no text is sent anywhere.

    Once one epoch has been loaded, the others find all their vectors in the cache.
    """
    if settings.source == "synthetic":
        return from_synthetic(draw_stream(settings), settings.shape, settings.coin_seed)

    embedder = embedder or make_embedder(settings.embedder)
    if settings.source == "upload" and upload is not None:
        dataset = upload
    else:
        if isinstance(embedder, Automatic):  # the samples and the public sets are in English
            embedder = DEFAULT
        read = SOURCES[Settings.source if settings.source == "upload" else settings.source].read
        assert read is not None
        dataset = read(embedder, progress, mirror)
    plan = Sampling(
        settings.length,
        starting_entries(settings, dataset),
        settings.starts_by,
        settings.order,
        settings.seed,
        settings.epoch,
        settings.visitors,
        settings.wording,
    )
    by_words = settings.compare_by == "words"
    source = from_dataset(dataset, plan, embedder, progress, by_words, settings.vectors_of)
    return replace(source, story=settings.story)


def draw_stream(settings: Settings) -> Stream:
    return synthetic_stream(
        settings.shape,
        dimension=settings.dimension,
        length=settings.length,
        noise=settings.noise,
        seed=settings.coin_seed,  # the seed itself in epoch 0
        starters=settings.starting_entries,
    )


def starting_entries(settings: Settings, dataset: Dataset | None) -> int:
    """Unless the user says how many, a data set's own starting library starts whole."""
    if dataset and dataset.faqs and settings.starters is None and settings.starts_by != "kmeans":
        return dataset.faqs
    return settings.starting_entries
