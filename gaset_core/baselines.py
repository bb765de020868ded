"""Policies to race against. All reuse the nearest question by cosine, and learn nothing."""

from abc import abstractmethod

import numpy as np

from gaset_core import checks
from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.geometry import Floats
from gaset_core.policy import CoinPolicy
from gaset_core.stream import Stream


class NearestByCosine(CoinPolicy):
    """The base class of the baselines, which always choose the nearest stored question."""

    _keeps = "directions"

    def _weigh(self, question: Floats, cost: float) -> tuple[Prediction, float]:
        keys, distances = self._library.nearest(question, SHORTLIST)
        candidates = Prediction(keys, distances, np.zeros(len(keys)), distances[:, None])
        return candidates, self._chance(float(distances[0]))

    @abstractmethod
    def _chance(self, nearest: float) -> float:
        """The chance of creating, given the distance to the nearest entry."""


class FixedProbability(NearestByCosine):
    """The paper's baseline, fixed-p: create with the same chance, whatever the question.

    Parameters:
        probability: The chance of creating.
        seed: Fixes the coin.

    >>> policy = FixedProbability(0.1)
    >>> trace = simulate(policy, synthetic_stream(length=300))
    >>> policy
    <FixedProbability(probability=0.1): entries=33, asked=300>
    """

    _shown = ("probability",)

    def __init__(self, probability: float, seed: int = 0) -> None:
        super().__init__(seed)
        self.probability = checks.non_negative("probability", probability, at_most=1)

    def _chance(self, nearest: float) -> float:
        return self.probability


class Threshold(NearestByCosine):
    """A semantic cache: create when the nearest question is too far away.

    Parameters:
        distance: The greatest cosine distance at which it reuses.

    >>> policy = Threshold(0.2)
    >>> key = policy.add(question=[1, 0], answer=[1, 1])
    >>> policy.decide([1, 0.1]).create, policy.decide([0, 1]).create
    (False, True)
    >>> policy
    <Threshold(distance=0.2): entries=1, asked=2>
    """

    _shown = ("distance",)

    def __init__(self, distance: float) -> None:
        super().__init__(seed=0)
        self.distance = checks.non_negative("distance", distance)

    def _chance(self, nearest: float) -> float:
        return float(nearest > self.distance)


def matching_probability(creations: int, stream: Stream, seed: int) -> float:
    """The p nearest to the creation rate at which fixed-p creates exactly `creations` times.

    The seed fixes the coins, so p only has to fall between two neighbouring ones.
    """
    forced = int(stream.starters == 0)  # an empty library creates, whatever the coin says
    coins = np.sort(np.random.default_rng(seed).random(len(stream))[forced:])
    chosen = creations - forced
    lowest = np.nextafter(coins[chosen - 1], 1) if chosen else 0.0
    highest = coins[chosen] if chosen < len(coins) else 1.0
    return float(np.clip(chosen / max(len(coins), 1), lowest, highest))
