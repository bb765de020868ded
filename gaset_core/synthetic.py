"""Streams that obey the paper's model exactly: mismatch is (x − f)ᵀ W (x − f)."""

import numpy as np

from gaset_core import checks
from gaset_core.geometry import Floats, Keys, unit
from gaset_core.stream import Stream

SHAPES = ("ball", "sphere", "clusters", "shifting")
CLUSTERS = 10
CLUSTER_REACH = 0.85  # centres lie within this radius, and questions within 1
CLUSTER_SPREAD = 0.08  # the typical distance from a centre

# Each use of chance has its own generator, so that a longer stream continues a shorter one (up
# to its shift, if any), and none shares its numbers with a policy's coin.
_METRIC, _DIRECTIONS, _RADII, _CENTRES, _MEMBERS, _NOISE = range(1, 7)


def synthetic_stream(
    shape: str = "ball",
    *,
    dimension: int = 2,
    length: int = 2000,
    noise: float = 0.05,
    seed: int = 0,
    starters: int = 1,
) -> Stream:
    """`length` questions, uniform in the unit ball, on its sphere, or in uneven clusters.

    With "shifting", new clusters take the place of the old ones half-way through.
    The first starting entry is the paper's all-ones vector; any more are drawn like questions.
    `noise` is the standard deviation of the Gaussian noise on feedback.
    """
    checks.one_of("shape", shape, SHAPES)
    checks.whole("dimension", dimension, at_least=1)
    checks.whole("length", length, at_least=1)
    checks.non_negative("noise", noise)
    checks.whole("seed", seed)
    checks.whole("starters", starters)

    questions = _draw(shape, starters + length, dimension, seed)
    if starters:
        questions[0] = 1
    return Stream(
        questions,
        questions @ metric_factor(dimension, seed),
        starters=starters,
        mismatch="squared",
        shared_space=False,
        noise=_generator(seed, _NOISE).normal(0, noise, length),
    )


def metric_factor(dimension: int, seed: int) -> Floats:
    """A random L, (d, d), such that W = L Lᵀ has Frobenius norm 1."""
    factor = _generator(seed, _METRIC).normal(size=(dimension, dimension))
    scaled: Floats = factor / np.sqrt(np.linalg.norm(factor @ factor.T))
    return scaled


def cluster_members(count: int, seed: int, shape: str = "clusters") -> Keys:
    """Each row's cluster. The k-th most popular is drawn in proportion to 1 / k.

    The clusters that follow a shift are numbered after those that came before it.
    """
    popularity = 1 / np.arange(1, CLUSTERS + 1)
    members = _generator(seed, _MEMBERS).choice(CLUSTERS, count, p=popularity / popularity.sum())
    if shape == "shifting":
        members[count // 2 :] += CLUSTERS
    return members


def _draw(shape: str, count: int, dimension: int, seed: int) -> Floats:
    gaussian = _generator(seed, _DIRECTIONS).normal(size=(count, dimension))
    if shape == "sphere":
        return unit(gaussian)
    if shape == "ball":
        return _into_ball(gaussian, _generator(seed, _RADII))
    generator = _generator(seed, _CENTRES)
    early, late = (
        _into_ball(generator.normal(size=(CLUSTERS, dimension)), generator) for _ in range(2)
    )
    centres = CLUSTER_REACH * np.vstack([early, late])[cluster_members(count, seed, shape)]
    points = centres + gaussian * CLUSTER_SPREAD / dimension**0.5
    inside: Floats = points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1)
    return inside


def _into_ball(gaussian: Floats, generator: np.random.Generator) -> Floats:
    count, dimension = gaussian.shape
    points: Floats = unit(gaussian) * generator.random((count, 1)) ** (1 / dimension)
    return points


def _generator(seed: int, purpose: int) -> np.random.Generator:
    return np.random.default_rng([seed, purpose])
