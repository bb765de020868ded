"""Argument checks. Each returns a clean value, or raises a ValueError that names the argument."""

import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from gaset_core.geometry import Floats


def finite(name: str, value: object) -> float:
    # float is named first because asking Real is slow, and this runs at every decision.
    if not isinstance(value, (float, Real)) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def non_negative(name: str, value: object, at_most: float = math.inf) -> float:
    number = finite(name, value)
    if not 0 <= number <= at_most:
        allowed = "0 or more" if at_most == math.inf else f"from 0 to {at_most:g}"
        raise ValueError(f"{name} must be {allowed}, not {number:g}")
    return number


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be above 0, not {number:g}")
    return number


def whole(name: str, value: object, at_least: int = 0) -> int:
    if not isinstance(value, Integral) or int(value) < at_least:
        raise ValueError(f"{name} must be a whole number, {at_least} or more, not {value!r}")
    return int(value)


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value


def array(name: str, values: ArrayLike, axes: int, length: int | None = None) -> Floats:
    """A read-only copy, so that the caller is free to change the original."""
    try:
        copy = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a {axes}-D array of numbers") from error
    if copy.ndim != axes or copy.size == 0:
        raise ValueError(f"{name} must be a non-empty {axes}-D array, not of shape {copy.shape}")
    if length is not None and len(copy) != length:
        raise ValueError(f"{name} has length {len(copy)}, but must have length {length}")
    if np.count_nonzero(np.isfinite(copy)) < copy.size:
        raise ValueError(f"{name} contains NaN or infinity")
    copy.setflags(write=False)
    return copy
