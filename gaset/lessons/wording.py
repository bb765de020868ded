"""Phrases that the lessons share."""

from gaset.formatting import amount, percent
from gaset_core import Trace

CLOSE = 0.02  # a smaller gap is within what another order of questions would change


def compared(ours: float, theirs: float, less: str = "less", more: str = "more") -> str:
    """Fits before a noun, as in "12% less mismatch". `theirs` must be above 0."""
    if ours == theirs:
        return f"no {more}"
    return f"{percent(abs(ours / theirs - 1))} {less if ours < theirs else more}"


def is_close(ours: float, theirs: float) -> bool:
    return abs(ours - theirs) <= CLOSE * theirs


def bill(trace: Trace, cost: float) -> str:
    return (
        f"{amount(trace.spent(cost))} for new answers + {amount(trace.mismatch)} of mismatch "
        f"= {amount(trace.total(cost))}"
    )
