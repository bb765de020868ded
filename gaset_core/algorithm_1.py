"""Algorithm 1 of Xu, Jain, Wilder and Singh (ICLR 2026, arXiv 2509.25777), with its line numbers.

Copy this file, change it, and race it:  gaset compare synthetic --rule mine.py --baseline paper
"""

import numpy as np

from gaset_core.geometry import Floats
from gaset_core.simple import SimplePolicy

LAMBDA = 1.0
WIDEST = 32  # Σ is d² by d²


class Algorithm1(SimplePolicy):
    """The paper's doubly-optimistic rule, as it is printed.

    `simulate` is the loop: it brings each x (lines 2, 3), tosses the coin (8), and then pays for
    a new entry (9 to 12) or reuses the chosen one (14 to 16).
    """

    sigma: Floats
    b: Floats

    def choose(self, x: Floats, entries: Floats) -> tuple[int, float]:
        if len(x) > WIDEST:
            fast = "the fast agent, DoublyOptimistic (--rule paper)"
            raise ValueError(f"{len(x)} dimensions are too many for Algorithm1. Use {fast}")
        if not hasattr(self, "sigma"):  # line 1, now that d is known
            self.sigma, self.b = LAMBDA * np.eye(len(x) ** 2), np.zeros(len(x) ** 2)

        phis = np.array([phi(x, f) for f in entries])  # line 4
        solved = np.linalg.solve(self.sigma, phis.T).T  # φᵀΣ⁻¹
        delta = self.alpha * np.sqrt((solved * phis).sum(axis=1))  # line 5: Δ
        mean = solved @ self.b  # line 5: the estimated mismatch
        lower, upper = mean - delta, mean + delta

        best = int(lower.argmin())  # line 7: optimistic about reuse
        chance = upper[best] / self.cost if self.cost else 1  # line 8: and about paying
        return best, float(np.clip(chance, 0, 1))

    def learn(self, x: Floats, f: Floats, loss: float) -> None:
        self.sigma += np.outer(phi(x, f), phi(x, f))  # line 17
        self.b += loss * phi(x, f)


def phi(x: Floats, f: Floats) -> Floats:
    """φ = Vec[(x − f)(x − f)ᵀ], in which the mismatch (x − f)ᵀ W (x − f) is linear."""
    return np.outer(x - f, x - f).ravel()
