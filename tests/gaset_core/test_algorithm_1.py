"""The quadratic agent against the paper's pseudocode, written out line by line."""

import numpy as np
import pytest

from gaset_core import DoublyOptimistic, simulate, synthetic_stream
from gaset_core.synthetic import metric_factor


def algorithm_1(contexts, w, noise, c, alpha, lam, seed):
    d = contexts.shape[1]
    coins = np.random.default_rng(seed)
    sigma, b, library = lam * np.eye(d * d), np.zeros(d * d), [np.ones(d)]
    for x, n in zip(contexts, noise, strict=True):
        phis, means, lowers, uppers = [], [], [], []
        for f in library:
            phi = np.outer(x - f, x - f).ravel()
            delta = alpha * np.sqrt(phi @ np.linalg.inv(sigma) @ phi)
            mean = phi @ np.linalg.inv(sigma) @ b
            phis.append(phi)
            means.append(mean)
            lowers.append(mean - delta)
            uppers.append(mean + delta)
        chosen = int(np.argmin(lowers))
        z = coins.random() < min(1, uppers[chosen] / c)
        mismatch = 0
        if z:
            library.append(x)
        else:
            mismatch = (x - library[chosen]) @ w @ (x - library[chosen])
            sigma = sigma + np.outer(phis[chosen], phis[chosen])
            b = b + (mismatch + n) * phis[chosen]
        yield z, chosen, means[chosen], lowers[chosen], uppers[chosen], mismatch


@pytest.mark.parametrize(
    ("shape", "d", "c", "alpha", "lam"),
    [
        ("ball", 2, 1, 0.1, 1),
        ("sphere", 3, 0.7, 0.1, 1),
        ("clusters", 4, 2, 0.3, 0.2),
        ("ball", 3, 0.5, 0, 5),
    ],
)
def test_every_step_agrees(shape, d, c, alpha, lam):
    stream = synthetic_stream(shape, dimension=d, length=300, seed=d)
    factor = metric_factor(d, seed=d)
    trace = simulate(DoublyOptimistic(c, alpha, "quadratic", seed=7, ridge=lam), stream)

    steps = algorithm_1(stream.questions[1:], factor @ factor.T, stream.noise, c, alpha, lam, 7)
    for t, (creates, chosen, *numbers) in enumerate(steps):
        assert (trace.creates[t], trace.candidates[t, 0]) == (creates, chosen)
        ours = trace.estimate[t, 0], trace.lcb[t, 0], trace.ucb[t, 0], trace.losses[t]
        assert ours == pytest.approx(numbers, abs=1e-9)
    assert 5 < trace.created < 250


def test_too_much_caution_never_learns_unless_it_learns_from_creation():
    stream = synthetic_stream(dimension=4, length=600)
    assert simulate(DoublyOptimistic(1, 1, "quadratic"), stream).created == 600
    cured = DoublyOptimistic(1, 1, "quadratic", learn_from_creation=True)
    assert simulate(cured, stream).created < 150


def test_more_than_32_dimensions_are_refused():
    agent = DoublyOptimistic(1, estimator="quadratic")
    with pytest.raises(ValueError, match=r"32 dimensions.*calibrated"):
        agent.add(np.ones(33), np.ones(33))
    assert agent.add(np.ones(32), np.ones(32)) == 0
