"""What the app does, without Streamlit. `Assistant` is public, and every other name is internal."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gaset.live.assistant import Assistant

__all__ = ["Assistant"]


def __getattr__(name: str) -> object:
    """On first use, so that a command which needs no assistant starts sooner."""
    if name != "Assistant":
        raise AttributeError(f"module 'gaset' has no attribute {name!r}")
    from gaset.live.assistant import Assistant

    return Assistant
