"""How slow work reports to whoever is watching. They stop it by raising from the call."""

from collections.abc import Callable

Progress = Callable[[float, str], None]  # the share done, and what is being done


def no_progress(share: float, doing: str) -> None:
    """For callers with nobody watching."""


def report_download(progress: Progress, name: str, received: int, size: int) -> None:
    done = min(received, size)
    progress(done / size, f"Downloading {name}: {done / 1e6:.1f} of {size / 1e6:.1f} MB")
