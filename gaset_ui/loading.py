"""From settings to a source. Pages and commands both come through here."""

from gaset_core import synthetic_stream
from gaset_io import sample
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress, no_progress
from gaset_io.source import Source, from_dataset, from_synthetic
from gaset_ui.settings import Settings

SOURCE_FIELDS = (
    *("source", "seed", "epoch", "length", "starters", "start", "order", "embedder"),
    *("shape", "dimension", "noise"),
)


def load_source(
    settings: Settings, upload: Dataset | None = None, progress: Progress = no_progress
) -> Source:
    if settings.source == "synthetic":
        stream = synthetic_stream(
            settings.shape,
            dimension=settings.dimension,
            length=settings.length,
            noise=settings.noise,
            seed=settings.seed,
            starters=settings.starting_entries,
        )
        return from_synthetic(stream, settings.shape, settings.seed)
    return from_dataset(
        upload if upload and settings.source == "upload" else sample.maternal(),
        length=settings.length,
        starters=settings.starting_entries,
        shuffled=settings.order == "shuffled",
        seed=settings.seed,
        progress=progress,
    )
