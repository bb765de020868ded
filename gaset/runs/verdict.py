"""What a race shows, in words. Every claim is computed, and a loss is called a loss."""

import math

import numpy as np

from gaset.rules import Rule
from gaset.rules.budget import is_hard
from gaset.runs.race import Race, keeps_limit
from gaset.scoring.tally import Tally, tally
from gaset.settings import Settings
from gaset.style.formatting import amount, compared, counted, exactly, opening, percent, share
from gaset_io.source import Source

FEW = 0.02  # of the rows: with more texts that share a vector, no figure is worth giving
NOTABLE = 0.02
DIFFERING_NUMBERS = "many reuses that count as right differ in a number"
NO_VERDICT = (
    "No verdict: the embedder gives different texts the same vector, so it cannot tell right "
    "answers from wrong ones."
)
OPENERS = {
    "win": "{where}{pause} {agent}",
    "tie": "a tie {where}: {agent}",
    "loss": "{agent} loses {where}: it",
}
REUSE_COSTS = {
    "cosine": "about 1 for an unrelated one",
    "exact": "1 for a wrong one",
    "squared": "the mismatch of each reuse",
}
NOTHING_RECURS = "Nothing recurs in an FAQ, so no policy has much to reuse."


def finding(race: Race) -> str:
    """The headline: the agent's shares, the baseline's, and whatever would undo them."""
    if is_blind(race.source):
        return no_verdict(race.source)
    ours = race.tally(race.agent)
    paid, right, _ = _shares(race, ours)
    where = on_visitors(race.source) or "in this run"
    opener = OPENERS[outcome(race)].format(
        where=where, agent=race.agent.record.in_a_sentence, pause="," * race.source.simulated
    )
    own = (
        f"{opening(opener)} paid for {paid} of the answers, reused {right} rightly and got "
        f"{_wrong(race)[0]} wrong{_against_the_limit(race)}."
    )
    return " ".join(filter(None, [caveat(race.source), own, _baseline(race), _objections(race)]))


def on_visitors(source: Source) -> str:
    """What every headline says of simulated questions. For real ones it is empty."""
    return f"on {counted(len(source.stream), 'simulated visitor')}" * source.simulated


def no_verdict(source: Source) -> str:
    return NO_VERDICT.replace(":", f" {on_visitors(source)}:") if source.simulated else NO_VERDICT


def is_blind(source: Source) -> bool:
    return source.collisions > FEW * len(source.questions)


def caveat(source: Source) -> str:
    """What a headline starts with when a few texts share a vector. Otherwise it is empty."""
    count = source.collisions
    return f"This result is in doubt, since {count:,} different texts share a vector." * (count > 0)


def outcome(race: Race) -> str:
    """One of OPENERS. At the same spend fewer wrong answers win; else, what the rule seeks."""
    ours, theirs = (race.tally(lane) for lane in race.lanes.values())
    if _spends_the_same(race):
        gap = float(ours.wrong - theirs.wrong)
    elif race.cost is not None:
        totals = [lane.trace.total(race.cost) for lane in race.lanes.values()]
        gap = 0 if _same(*totals) else totals[0] - totals[1]
    elif keeps_limit(ours, race.settings) and keeps_limit(theirs, race.settings):
        gap = theirs.right - ours.right
    else:
        gap = ours.wrong - theirs.wrong
    return "tie" if gap == 0 else "win" if gap < 0 else "loss"


def reason(race: Race) -> str:
    """The line under the headline: what the run cost, and what it was told."""
    if race.source.faq and not race.source.simulated:
        first = NOTHING_RECURS
    elif race.cost is None:
        first = f"Never paying gets {_shares(race, _never_paying(race))[-1]} wrong."
    else:
        always, never = map(amount, race.extremes(race.cost).values())
        total = amount(race.agent.trace.total(race.cost))
        reuse = REUSE_COSTS[race.source.stream.mismatch]
        first = (
            f"Counting {race.cost:g} points for a new answer and {reuse}, it cost {total} points; "
            f"always paying costs {always}, and never paying {never}."
        )
    return " ".join(filter(None, [first, feedback_note(race.settings), _stand_in_for_wrong(race)]))


def sources_of_the_gap(race: Race) -> str:
    """For the same spend, why the two mismatches differ. Otherwise it is empty."""
    ours, theirs = (lane.trace.mismatch for lane in race.lanes.values())
    if not _spends_the_same(race) or ours == theirs == 0:
        return ""
    between = race.mismatch_by_timing_alone
    return (
        f"Against fixed-p’s mismatch, choosing when to pay {_effect(theirs - between)}, and "
        f"choosing which entry to reuse {_effect(between - ours)}."
    )


def _against_the_limit(race: Race) -> str:
    if race.cost is not None:
        return ""
    side = "within" if keeps_limit(race.tally(race.agent), race.settings) else "over"
    limit = exactly(race.settings.max_wrong)
    if is_hard(race.settings):
        return f", {side} its hard limit of {limit}"
    return f", {side} its limit of {limit}, which holds only with high probability"


def _rival(race: Race) -> str:
    is_best = race.settings.baseline == "best"
    return "the best threshold in hindsight" if is_best else race.baseline.record.in_a_sentence


def _baseline(race: Race) -> str:
    theirs = race.tally(race.baseline)
    right, wrong = _shares(race, theirs)[1], _wrong(race)[1]
    name = opening(_rival(race))
    if _spends_the_same(race):
        return f"{name} paid as often, and got {wrong} wrong."
    if race.cost is None:
        return f"{name} reused {right} rightly and got {wrong} wrong."
    if isinstance(race.baseline.record, Rule):  # its spend is its own choice, so it is news
        name += f" paid for {_shares(race, theirs)[0]},"
    our_total, total = (lane.trace.total(race.cost) for lane in race.lanes.values())
    if _same(our_total, total):
        cost = "the same"
    else:
        cost = compared(total, our_total) if our_total else "more"
    return f"{name} got {wrong} wrong and cost {cost} in total."


def _objections(race: Race) -> str:
    found = []
    if race.cost is None:
        never = _never_paying(race)
        if race.agent.trace.created > never.created and keeps_limit(never, race.settings):
            found.append("never paying keeps the limit too")
    else:
        total = race.agent.trace.total(race.cost)
        name, cheapest = min(race.extremes(race.cost).items(), key=lambda extreme: extreme[1])
        theirs = race.baseline.trace.total(race.cost)
        if is_notably_below(cheapest, total):
            found.append(f"{name} costs {_less(cheapest, total)}")
        elif outcome(race) != "loss" and is_notably_below(theirs, total):
            found.append(f"{_rival(race)} costs {_less(theirs, total)}")
    if race.number_warning:
        found.append(DIFFERING_NUMBERS)
    link = "And" if outcome(race) == "loss" else "But"
    return f"{link} {', and '.join(found)}." if found else ""


def _less(cheaper: float, total: float) -> str:
    return f"{compared(cheaper, total)} in total" if cheaper else "nothing"


def feedback_note(settings: Settings) -> str:
    feedback = settings.feedback
    if feedback == 1:
        return "The agent is told the true mismatch of every reuse, which few real systems are."
    if feedback == 0:
        return "The agent gets no feedback."
    return f"The agent gets feedback on {exactly(feedback)} of its reuses."


def _stand_in_for_wrong(race: Race) -> str:
    """Where there is no answer to be wrong, the headline's word needs saying."""
    tolerance = f"{race.settings.tolerance:g}"
    if race.source.stream.mismatch == "squared":
        return f"Wrong means a mismatch above {tolerance}."
    if race.source.basis == "questions":
        return f"With no answers to check, wrong means questions over {tolerance} apart."
    return ""


def _shares(race: Race, counts: Tally) -> list[str]:
    """Paid, right and wrong. Beside a limit, whole percentages of wrong answers are too coarse."""
    styles = (percent, percent, share if race.cost is None else percent)
    return [style(n) if n else "none" for style, n in zip(styles, counts.shares, strict=True)]


def _wrong(race: Race) -> list[str]:
    """The agent's and the baseline's. They are counts where rounding would hide who won."""
    tallies = [race.tally(lane) for lane in race.lanes.values()]
    ours, theirs = (_shares(race, each)[-1] for each in tallies)
    if ours == theirs and tallies[0].wrong != tallies[1].wrong:
        return [f"{each.wrong:,}" for each in tallies]
    return [ours, theirs]


def _never_paying(race: Race) -> Tally:
    return tally(race.never_paying, race.source.stream, race.settings.tolerance)


def _spends_the_same(race: Race) -> bool:
    """With a cost column, as many new answers need not cost as much."""
    has_prices = race.cost is not None and np.ptp(race.source.stream.prices)
    return race.settings.baseline == "matched" and not has_prices


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)


def is_notably_below(one: float, other: float) -> bool:
    """A smaller saving would change nobody's decision, so it stays out of a headline."""
    return one < (1 - NOTABLE) * other and not _same(one, other)


def _effect(saving: float) -> str:
    if abs(saving) < 0.005:
        return "made no difference"
    return f"{'cut it by' if saving > 0 else 'raised it by'} {amount(abs(saving))}"
