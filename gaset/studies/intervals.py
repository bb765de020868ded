"""Means over epochs, with 95% intervals by Student's t."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Interval:
    """A mean with its 95% confidence interval."""

    mean: float
    margin: float | None  # half its width; None from one epoch, which shows no spread

    @property
    def low(self) -> float:
        return self.mean - (self.margin or 0)

    @property
    def high(self) -> float:
        return self.mean + (self.margin or 0)


def mean_interval(samples: ArrayLike) -> Interval:
    """`samples` is (epochs,). For a paired comparison, pass the differences."""
    from scipy.special import stdtrit  # slow to import, and a sweep's workers never need it

    values = np.asarray(samples, dtype=np.float64)
    count, mean = len(values), float(values.mean())
    if count < 2:
        return Interval(mean, None)
    return Interval(mean, float(stdtrit(count - 1, 0.975) * values.std(ddof=1) / count**0.5))


def ratio_interval(tops: ArrayLike, bottoms: ArrayLike) -> Interval:
    """The ratio of the means of paired samples, each (epochs,), by the delta method."""
    top, bottom = np.asarray(tops, dtype=np.float64), np.asarray(bottoms, dtype=np.float64)
    ratio = top.mean() / bottom.mean()
    return Interval(float(ratio), mean_interval((top - ratio * bottom) / bottom.mean()).margin)


def with_margin(value: Interval, digits: int = 3) -> str:
    margin = "" if value.margin is None else f" ± {value.margin:.{digits}f}"
    return f"{value.mean:.{digits}f}{margin}"


def spread(name: str, value: Interval | None) -> dict[str, float | None]:
    known = value is not None and value.margin is not None
    return {
        name: value.mean if value else None,
        f"{name}_low": value.low if value and known else None,
        f"{name}_high": value.high if value and known else None,
    }
