"""Ridge regression that learns one observation at a time, or all of them again."""

import numpy as np

from gaset_core.geometry import ROUNDING, Floats

AT_ONCE = 4  # from this many rows on, one solve is quicker than an update for each


def penalised(gram: Floats, penalty: float) -> Floats:
    """gram + penalty · I. A penalty lost in rounding would leave it singular, so it has a floor."""
    return gram + max(penalty, ROUNDING * float(gram.trace())) * np.eye(len(gram))


def sherman_morrison(weights: Floats, inverse: Floats, features: Floats, losses: Floats) -> None:
    """Σ += φφᵀ and b += lφ for each row, applied in place to Σ⁻¹b and Σ⁻¹."""
    for row, loss in enumerate(losses.tolist()):
        phi = features[row]
        spread = inverse.dot(phi)
        scale = 1 + abs(float(phi.dot(spread)))
        weights += spread * ((loss - float(phi.dot(weights))) / scale)
        inverse -= spread[:, None] * spread / scale


class Ridge:
    """The posterior of weights whose prior is N(prior, I / strength)."""

    def __init__(self, prior: Floats, strength: float) -> None:
        self._prior, self._strength = prior, strength
        self.weights = prior.copy()
        self._inverse: Floats = np.eye(len(prior)) / strength  # Σ⁻¹

    def deviation(self, features: Floats) -> Floats:
        """√(φᵀΣ⁻¹φ) for each row of `features`, (n, m)."""
        variances = np.einsum("mn,mn->n", self._inverse.dot(features.T), features.T)
        deviations: Floats = np.sqrt(np.abs(variances))
        return deviations

    def learn(self, features: Floats, losses: Floats) -> None:
        if len(losses) < AT_ONCE:
            sherman_morrison(self.weights, self._inverse, features, losses)
            return
        spread = features.dot(self._inverse)  # Woodbury's identity: the same, for all the rows
        gain = np.linalg.solve(spread.dot(features.T) + np.eye(len(losses)), spread)
        self.weights += (losses - features.dot(self.weights)).dot(gain)
        change = spread.T.dot(gain)
        self._inverse -= (change + change.T) / 2

    def start_again(self, features: Floats, losses: Floats, weight: float) -> None:
        """Forget all else, and learn from rows that each count as `weight` observations."""
        self._inverse = np.linalg.inv(penalised(weight * features.T @ features, self._strength))
        unexplained = losses - features @ self._prior
        self.weights = self._prior + self._inverse @ (weight * unexplained @ features)
