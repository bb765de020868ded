"""A map that stands still, as map.js takes it. The player builds its own from the race."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gaset_core import Trace
from gaset_core.geometry import Floats


def plot(positions: Floats, kinds: Sequence[str], **more: Any) -> dict[str, Any]:
    """`positions` are in the unit square. map.js describes the kinds, and what `more` may hold."""
    x, y = positions.astype(float).round(4).T.tolist()
    return {"x": x, "y": y, "kinds": list(kinds), **more}


def plot_of_run(positions: Floats, trace: Trace, **more: Any) -> dict[str, Any]:
    kinds = ["starter"] * trace.starters + np.where(trace.creates, "bought", "reused").tolist()
    shades = [0] * trace.starters + trace.losses.clip(0, 1).round(2).tolist()
    return plot(positions, kinds, shades=shades, **more)
