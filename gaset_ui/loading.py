"""From settings to a source. Pages and commands both come through here."""

from dataclasses import replace

from gaset_core import synthetic_stream
from gaset_io import public, sample
from gaset_io.arrangement import Arrangement
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress, no_progress
from gaset_io.embedders import DEFAULT, Embedder, make_embedder
from gaset_io.source import Source, from_dataset, from_synthetic
from gaset_ui.settings import Settings
from gaset_ui.story import story_of

SOURCE_FIELDS = (
    *("source", "seed", "epoch", "length", "starters", "start", "order", "embedder"),
    *("shape", "dimension", "noise"),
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
        stream = synthetic_stream(
            settings.shape,
            dimension=settings.dimension,
            length=settings.length,
            noise=settings.noise,
            seed=settings.coin_seed,  # the seed itself in epoch 0
            starters=settings.starting_entries,
        )
        return from_synthetic(stream, settings.shape, settings.coin_seed)

    embedder = embedder or make_embedder(settings.embedder)
    if settings.source in public.SETS:
        dataset = public.load(settings.source, progress, mirror)
    elif settings.source == "upload" and upload is not None:
        dataset = upload
    else:
        name = settings.source if settings.source in sample.SAMPLES else Settings.source
        dataset = sample.load(name) if embedder.name == DEFAULT.name else sample.text(name)
    plan = Arrangement(
        settings.length,
        starting_entries(settings, dataset),
        settings.starts_by,
        settings.order,
        settings.seed,
        settings.epoch,
    )
    source = from_dataset(dataset, plan, embedder, progress)
    return replace(source, story=story_of(settings.source))


def starting_entries(settings: Settings, dataset: Dataset | None) -> int:
    """Unless the user says how many, a data set's own starting library starts whole."""
    if dataset and dataset.faqs and settings.starters is None and settings.starts_by != "kmeans":
        return dataset.faqs
    return settings.starting_entries
