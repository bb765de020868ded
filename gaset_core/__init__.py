"""Reuse an answer, or pay for a new one: the policies, and a simulator to compare them.

Start at `algorithm_1.py`. The names in `__all__` are public. Everything else may change.
"""

from gaset_core.agent import DoublyOptimistic
from gaset_core.algorithm_1 import Algorithm1
from gaset_core.baselines import FixedProbability, Threshold
from gaset_core.extensions.budget import ErrorBudget
from gaset_core.extensions.lookahead import Lookahead
from gaset_core.policy import Decision
from gaset_core.simple import SimplePolicy
from gaset_core.simulate import simulate
from gaset_core.stream import Stream
from gaset_core.synthetic import synthetic_stream
from gaset_core.trace import Trace

__all__ = [
    "Algorithm1",
    "Decision",
    "DoublyOptimistic",
    "ErrorBudget",
    "FixedProbability",
    "Lookahead",
    "SimplePolicy",
    "Stream",
    "Threshold",
    "Trace",
    "simulate",
    "synthetic_stream",
]
