"""The source that a page shows. It is loaded again only when its own settings change."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import TypeVar
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.runs.loading import SOURCE_FIELDS, load_source
from gaset.settings import Settings
from gaset.settings.presets import OPENING
from gaset.settings.sources import SOURCES
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress
from gaset_io.embedders import DEFAULT, EMBEDDERS, Embedder
from gaset_io.errors import InputError
from gaset_io.locks import one_at_a_time
from gaset_io.pair_vectors import without_answers
from gaset_io.source import Source
from gaset_io.vectors import with_all_vectors
from gaset_ui.shared import embedding, faq, notices, state, uploads

T = TypeVar("T")

# Visitors with the same settings hold one source between them, and it goes when the last does.
_in_use: "WeakValueDictionary[Hashable, Source]" = WeakValueDictionary()


@dataclass(frozen=True)
class _Loaded:
    settings: Settings
    upload: Dataset | None
    source: Source


def with_upload(settings: Settings) -> tuple[Settings, Dataset | None]:
    """For a link to an upload that this visitor lacks, the opening sample, and a notice."""
    if settings.source != "upload":
        return settings, None
    if upload := uploads.current():
        return settings, upload.dataset
    st.info(
        "Upload a file of questions and answers; a link never carries one. "
        "Until then, this is a model-written sample.",
        icon=":material/upload_file:",
    )
    return replace(settings, source=OPENING.source, embedder=Settings.embedder), None


def current_source(settings: Settings, slot: DeltaGenerator) -> Source:
    """`slot` is where progress shows. After a failure there is a message, and still a source."""
    settings, dataset = with_upload(settings)

    def load(embedder: Embedder, progress: Progress) -> Source:
        if dataset is not None:  # it is this visitor's alone
            return load_source(settings, dataset, progress, embedder=embedder)
        return _shared_source(settings, embedder, progress)

    key = (dataset and dataset.digest, settings.only(SOURCE_FIELDS))
    outcome = _attempt("source", key, settings, slot, load)
    if isinstance(outcome, InputError):
        loaded = _stand_in(settings, slot)
        embedding.explain(outcome, settings, "source", _meanwhile(loaded, settings))
    else:
        loaded = _Loaded(settings, dataset, outcome)
        if dataset is not None:
            faq.open_with_visitors(outcome)
    st.session_state["last_source"] = loaded
    return loaded.source


def shown(settings: Settings) -> tuple[Settings, Dataset | None]:
    """What `load_source` takes to give the last `current_source`, which may be a stand-in."""
    loaded: _Loaded = st.session_state["last_source"]
    fields = {name: getattr(loaded.settings, name) for name in SOURCE_FIELDS}
    return replace(settings, **fields), loaded.upload


def fully_embedded(dataset: Dataset, settings: Settings, slot: DeltaGenerator) -> Dataset | None:
    """Vectors for every row, or None and a message. Its buttons need a call on each rerun."""

    def embed_all(embedder: Embedder, progress: Progress) -> Dataset:
        checked, _ = without_answers(dataset, settings.vectors_of, embedder, progress)
        return with_all_vectors(checked, embedder, progress)

    key = dataset.digest, settings.embedder, settings.vectors_of
    outcome = _attempt("embedded", key, settings, slot, embed_all)
    if isinstance(outcome, InputError):
        embedding.explain(outcome, settings, "embedded")
        return None
    return outcome


def _attempt(
    memory: str,
    key: Hashable,
    settings: Settings,
    slot: DeltaGenerator,
    work: Callable[[Embedder, Progress], T],
) -> T | InputError:
    """A failure is remembered too, or every click would wait for the same one."""

    def attempt() -> T | InputError:
        try:
            result = work(embedding.visitors_embedder(settings), notices.progress_bar(slot))
        except InputError as error:
            error.__cause__ = error.__context__ = None
            return error.with_traceback(None)  # its frames hold whole data sets
        embedding.withdraw_consent()
        for other in ("source", "embedded"):
            if isinstance(state.recall(other), InputError):
                state.forget(other)  # the texts that it waited for may now be cached
        return result

    outcome = state.remember(memory, (key, hash(embedding.key_for(settings))), attempt)
    slot.empty()
    return outcome


def _shared_source(settings: Settings, embedder: Embedder, progress: Progress) -> Source:
    key = (settings.only(SOURCE_FIELDS), embedder.name)
    with one_at_a_time(key, progress):
        source = _in_use.get(key) or load_source(settings, None, progress, embedder=embedder)
        _in_use[key] = source
    return source


def _stand_in(wanted: Settings, slot: DeltaGenerator) -> _Loaded:
    """The source from before, or else a sample. A file that was removed does not linger."""
    last: _Loaded | None = st.session_state.get("last_source")
    if last and (last.upload is None or uploads.current()):
        return last
    is_sample = SOURCES[wanted.source].kind == "sample"
    plain = Settings(source=wanted.source if is_sample else OPENING.source)
    return _Loaded(plain, None, _shared_source(plain, DEFAULT, notices.progress_bar(slot)))


def _meanwhile(loaded: _Loaded, wanted: Settings) -> str:
    if loaded.upload is not None:
        return "Until then, this is the run from before."
    if loaded.settings.source == wanted.source and loaded.settings.embedder != wanted.embedder:
        return f"Until then, the embedder is {EMBEDDERS[loaded.settings.embedder].label}."
    if SOURCES[loaded.settings.source].kind == "sample":
        return f"Until then, this is a model-written sample: {loaded.source.name}."
    return f"Until then, this is the run from before, on {loaded.source.name}."
