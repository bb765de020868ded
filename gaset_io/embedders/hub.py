"""Models from Hugging Face, each at one revision, so that stored vectors keep their meaning."""

import errno
import logging
import os
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gaset_io.connections import causes, certificate_fault
from gaset_io.embedders.base import EmbedderUnavailable
from gaset_io.progress import Progress, no_progress, report_download

SECONDS_BETWEEN_REPORTS = 0.2
ABANDONED_AFTER_SECONDS = 3600


@dataclass(frozen=True, eq=False)
class Model:
    title: str  # as it reads in a sentence
    repository: str
    revision: str
    sizes: dict[str, int]  # of each file, in bytes

    @property
    def folder(self) -> str:
        return f"models--{self.repository.replace('/', '--')}"


_downloads: dict[Model, "_Download"] = {}
_guard = threading.Lock()


def fetch(model: Model, progress: Progress = no_progress) -> dict[str, str]:
    """The path of each file. One that is missing or cut short is downloaded."""
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")  # the client reads this at import
    paths = {name: path for name in model.sizes if (path := _whole_copy(model, name))}
    if len(paths) == len(model.sizes):
        return paths
    with _guard:
        if model not in _downloads or not _downloads[model].is_alive():
            _downloads[model] = _Download(model)
            _downloads[model].start()
        download = _downloads[model]
    while download.is_alive():
        download.join(SECONDS_BETWEEN_REPORTS)
        report_download(progress, model.title, download.received, sum(model.sizes.values()))
    if download.fault:
        raise EmbedderUnavailable(f"Could not download {model.title}: {download.fault}.")
    return download.paths


@contextmanager
def opening(model: Model) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # the libraries' errors share no narrower base, and name paths
        raise EmbedderUnavailable(
            f"Could not open {model.title} ({type(error).__name__}). Delete the folder "
            f"{model.folder} from Hugging Face’s cache, so that it is downloaded again."
        ) from error


def open_tokenizer(path: str, most_tokens: int) -> Any:
    import tokenizers

    tokenizer = tokenizers.Tokenizer.from_file(path)
    tokenizer.padding = None
    tokenizer.truncation = tokenizers.Truncation(most_tokens + 1)  # one over, to notice a cut
    return tokenizer.compile()


def tokenize(
    tokenizer: Any, texts: Sequence[str], most_tokens: int
) -> tuple[list[list[int]], list[bool]]:
    """Each text's tokens, and whether it was cut. One that was cut keeps its closing token."""
    whole = [list(tokenizer.encode(text).ids) for text in texts]
    kept = [[*ids[:-1][: most_tokens - 1], ids[-1]] for ids in whole]
    return kept, [len(ids) > most_tokens for ids in whole]


class _Download(threading.Thread):
    """It goes on when a watcher gives up, so that the next one need not start it anew."""

    def __init__(self, model: Model) -> None:
        super().__init__(daemon=True)
        self._model = model
        self.received = 0
        self.paths: dict[str, str] = {}
        self.fault = ""

    def run(self) -> None:
        logging.getLogger("huggingface_hub").setLevel(logging.ERROR)  # we report failures ourselves
        try:
            _remove_abandoned(self._model)
            for name in self._model.sizes:
                self.paths[name] = _whole_copy(self._model, name) or self._transfer(name)
                self.received = sum(self._model.sizes[each] for each in self.paths)
        except Exception as error:  # its errors share no narrower base
            self.fault = _cause(error)

    def _transfer(self, name: str) -> str:
        import huggingface_hub as client
        from huggingface_hub.utils.tqdm import tqdm

        download, before = self, self.received

        class Meter(tqdm):
            """The client may make two, for bytes received and bytes written. The faster counts."""

            def __init__(self, **_: object) -> None:
                super().__init__(disable=True)  # type: ignore[no-untyped-call]

            def update(self, n: float | None = 1) -> None:
                self.n += n or 0
                download.received = max(download.received, before + int(self.n))

            def set_postfix_str(self, *_: object, **__: object) -> None:
                """Nothing is drawn."""

        repository, revision = self._model.repository, self._model.revision
        # This fails at once with no network, where the download would try again for half a minute.
        client.get_hf_file_metadata(client.hf_hub_url(repository, name, revision=revision))
        is_cut_short = _cached(self._model, name) is not None
        client.hf_hub_download(
            repository, name, revision=revision, force_download=is_cut_short, tqdm_class=Meter
        )
        if path := _whole_copy(self._model, name):
            return path
        raise _WrongContent


class _WrongContent(Exception):
    pass


def _cached(model: Model, name: str) -> str | None:
    from huggingface_hub import try_to_load_from_cache

    with suppress(OSError):
        path = try_to_load_from_cache(model.repository, name, revision=model.revision)
        return path if isinstance(path, str) else None
    return None


def _whole_copy(model: Model, name: str) -> str | None:
    path = _cached(model, name)
    return path if path and Path(path).stat().st_size == model.sizes[name] else None


def _remove_abandoned(model: Model) -> None:
    """What a process that was stopped left behind."""
    from huggingface_hub import constants

    for partial in Path(constants.HF_HUB_CACHE, model.folder).glob("blobs/*.incomplete"):
        with suppress(OSError):
            if time.time() - partial.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                partial.unlink()


def _cause(error: Exception) -> str:
    """In our own words, since the client's name the folders of this machine."""
    if fault := certificate_fault(error):
        return f"Hugging Face answered, but {fault}"
    if isinstance(error, _WrongContent):
        return "what arrived is not the published file. Try again"
    for each in causes(error):
        if status := getattr(getattr(each, "response", None), "status_code", None):
            return f"Hugging Face answered {status}. Try again later"
        if isinstance(each, OSError) and (each.filename or each.errno == errno.ENOSPC):
            reason = str(each.strerror).lower()
            return f"it cannot be saved ({reason}). Make room, or set HF_HOME to another folder"
    return "Hugging Face could not be reached. Check the connection, and try again"
