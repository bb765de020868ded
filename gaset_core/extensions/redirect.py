"""For a live assistant, which may serve another entry than the one that its policy chose."""

from dataclasses import replace

import numpy as np

from gaset_core.policy import Decision


def redirect(decision: Decision, key: int) -> Decision | None:
    """The same decision, with this entry as the one reused. None if it was no candidate."""
    candidates = decision.candidates
    if candidates is None or key not in candidates.keys:
        return None
    candidates = candidates.take(np.argsort(candidates.keys != key, kind="stable"))
    key, estimate, lcb, ucb = candidates.first()
    return replace(decision, key=key, estimate=estimate, lcb=lcb, ucb=ucb, candidates=candidates)
