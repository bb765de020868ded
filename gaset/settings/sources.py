"""One record for each source of questions. The menus, links and commands all read these."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from gaset_io import public, sample
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress
from gaset_io.embedders import DEFAULT, Embedder


@dataclass(frozen=True)
class SourceRecord:
    """A source's title, note and reader."""

    title: str
    kind: str = ""  # "sample" or "public"
    note: str = ""  # under the menu of sources, in Markdown
    # From the embedder, progress and a mirror. A synthetic stream and an upload have none.
    read: Callable[[Embedder, Progress, str | None], Dataset] | None = None
    story: str = "answers"
    starters: int = 12  # this and the next two are what "auto" means for this source
    start: str = "random"
    map: str = "pca"

    @property
    def label(self) -> str:
        return f"{self.title} ({self.kind})" if self.kind else self.title


def _sample(folder: str, title: str, caveat: str, note: str, **more: Any) -> SourceRecord:
    def read(embedder: Embedder, *_: object) -> Dataset:
        dataset = sample.load(folder) if embedder.name == DEFAULT.name else sample.text(folder)
        return replace(dataset, name=title, remarks=(f"This sample is model-written. {caveat}",))

    # A sample ships a t-SNE map, which shows its topics far better than PCA does.
    return SourceRecord(title, "sample", f"Model-written. {note}", read, map="tsne", **more)


def _public(name: str, **more: Any) -> SourceRecord:
    data, load = public.SETS[name], partial(public.load, name)
    credit = f"[{data.makers}]({data.home}) · [{data.licence}]({data.licence_url})"
    return SourceRecord(data.title, "public", credit, lambda _, *rest: load(*rest), **more)


SOURCES = {
    "helpdesk": _sample(
        "helpdesk", "Help desk", "Its shop and customers are made up.", "A made-up online shop."
    ),
    "reworded": _sample(
        "reworded",
        "Help desk, reworded",
        "Its shop is made up, and each reply is put together from a few wordings of its answer.",
        "No two replies alike.",
    ),
    "maternal": _sample(
        "maternal", "Maternal health", "It is not medical advice.", "Not medical advice."
    ),
    "ads": _sample(
        "ads",
        "Adverts",
        "Its visitors and products are made up.",
        "No real people or brands.",
        story="adverts",
    ),
    "synthetic": SourceRecord("Synthetic", starters=1),  # as in the paper
    "medquad": _public("medquad", starters=32, start="kmeans"),  # as many as in the paper
    "vira": _public("vira"),
    "banking77": _public("banking77"),
    "upload": SourceRecord("Your file"),
}
