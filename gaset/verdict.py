"""What a race shows, in words. Every claim is computed, and a loss is called a loss."""

import math

import numpy as np

from gaset.formatting import amount, counted, percent
from gaset.race import Race

RIVALS = {"threshold": "the threshold’s", "best": "the best threshold’s"}


def finding(race: Race) -> str:
    agent, baseline, cost = race.agent.trace, race.baseline.trace, race.settings.cost
    rival = RIVALS.get(race.settings.baseline, "chance’s")
    if _spends_the_same(race):
        ours, theirs, measure = agent.mismatch, baseline.mismatch, "mismatch"
        bought = f"the same {counted(agent.created, 'new answer')}"
        context = f"with {bought if agent.created else 'no new answers on either side'}"
    else:
        ours, theirs, measure = agent.total(cost), baseline.total(cost), "total cost"
        context = f"over {counted(len(agent), 'question')}"
    if math.isclose(ours, theirs, rel_tol=1e-9, abs_tol=1e-9):
        return f"A tie: {context}, the agent’s {measure} equals {rival}."
    if ours < theirs:
        gap = percent(1 - ours / theirs)
        return f"{context.capitalize()}, the agent’s {measure} is {gap} lower than {rival}."
    if theirs == 0:
        return f"The agent loses: {context}, its {measure} is {amount(ours)} and {rival} is 0."
    gap = percent(ours / theirs - 1)
    return f"The agent loses: {context}, its {measure} is {gap} higher than {rival}."


def reason(race: Race) -> str:
    """Where the difference comes from."""
    agent, baseline, cost = race.agent.trace, race.baseline.trace, race.settings.cost
    if not _spends_the_same(race):
        hindsight = race.settings.baseline == "best"
        return (
            f"It spends {amount(agent.spent(cost))} on new answers against "
            f"{amount(baseline.spent(cost))}, and its mismatch is {amount(agent.mismatch)} "
            f"against {amount(baseline.mismatch)}."
            + (" The threshold was tuned in hindsight, on this very run." if hindsight else "")
        )
    if agent.created == len(agent):
        return "Both paid for every question, so nothing was reused."
    if agent.mismatch == baseline.mismatch == 0:
        return "Every reuse served the right answer, on both sides."
    between = race.mismatch_by_timing_alone
    return (
        "Mismatch is how far a reused answer is from the right one. "
        f"Choosing when to pay {_effect(baseline.mismatch - between)}, and choosing which entry "
        f"to reuse {_effect(between - agent.mismatch)}."
    )


def _spends_the_same(race: Race) -> bool:
    """With a cost column, as many new answers need not cost as much."""
    return race.settings.baseline == "matched" and not np.ptp(race.source.stream.prices)


def _effect(saving: float) -> str:
    if abs(saving) < 0.005:
        return "made no difference"
    return f"{'cut it by' if saving > 0 else 'raised it by'} {amount(abs(saving))}"
