"""The record of the error budget."""

import numpy as np

from gaset.rules.explanation import COIN, Explanation, Line, Why
from gaset.rules.record import Rule
from gaset.scoring.tally import tolerance_on
from gaset.settings import Settings
from gaset.style.colours import PURPLE
from gaset.style.formatting import counted, exactly, percent
from gaset_core import ErrorBudget, Stream, Trace
from gaset_core.geometry import Floats

RISK, VERDICT = "Risk", "Against the budget"


def build(settings: Settings, stream: Stream | None) -> ErrorBudget:
    tolerance = tolerance_on(stream, settings.tolerance) if stream else settings.tolerance
    return ErrorBudget(settings.max_wrong, tolerance, settings.coin_seed)


def explain(trace: Trace, costs: Floats, _: float) -> Explanation:
    room = "The budget has room for {left:whole} more wrong."
    repeat = "{risk:percent} that this exact repeat wants another answer, by those checked so far."
    check = "safe enough, but checked with a chance of {chance:percent}: {action}"
    return Explanation(
        [
            Line(RISK, f"{repeat} {room}", trace.ucb[:, 0] == 0),  # only a repeat has no bounds
            Line(RISK, f"{{risk:percent}} that a reuse is wrong. {room}"),
        ],
        [
            Line(COIN, "none needed: {action}", np.isnan(trace.estimate[:, 0])),
            Line("Spot check", check, trace.spot_check),
            Line(VERDICT, "no room for a wrong answer, so {action}", trace.budget_left < 1),
            Line(VERDICT, "above the {limit:percent} allowed now, so {action}", trace.creates),
            Line(VERDICT, "within the {limit:percent} allowed now, so {action}"),
        ],
        {
            "risk": trace.risk,
            "limit": trace.risk_limit,
            "chance": trace.probability,
            "left": np.floor(trace.budget_left),
        },
    )


def is_hard(settings: Settings) -> bool:
    """Whether every reuse is rated, and truly. Only synthetic streams have noisy feedback."""
    return settings.feedback == 1 and not (settings.source == "synthetic" and settings.noise)


def guarantee(settings: Settings) -> str:
    limit = exactly(settings.max_wrong)
    if is_hard(settings):
        return f"Every reuse gets feedback, so {limit} wrong is a hard limit."
    why = "Feedback is noisy" if settings.feedback == 1 else "Some reuses get no feedback"
    why = why if settings.feedback else "No reuse gets feedback"
    return f"{why}, so the limit of {limit} wrong is kept with high probability, not for certain."


def facts(settings: Settings) -> list[str]:
    return [
        "The error budget is GASet’s extension. It reuses the answers that are least likely to be "
        "wrong, and pays for a few of those as spot checks. It does not use c.",
        guarantee(settings),
    ]


def justify(why: Why) -> str:
    left, limit = int(why.budget_left or 0), percent(why.risk_limit or 0)
    if not left:
        return "the budget has no room for a wrong answer now. Each question adds a little room."
    room = f"The budget has room for {counted(left, 'more wrong answer')}."
    if why.probability == 1:
        return f"that is above the risk that the budget allows now, {limit}. {room}"
    check = " This purchase is a spot check, to learn how often such reuses are wrong." * why.create
    return f"that is within what the budget allows now, {limit}.{check} {room}"


RULE = Rule(
    name="Error budget",
    in_a_sentence="the error budget",
    summary="The error budget, GASet’s extension, reuses the safest answers, and keeps the share "
    "of wrong ones under a limit.",
    caveat=lambda _: "GASet’s extension. A hard limit only if every reuse gets feedback.",
    colour=PURPLE,
    marker="cross",
    swept="max_wrong",
    symbol="limit",
    grid=(0.01, 0.02, 0.05, 0.1, 0.2, 0.4),
    main_settings=("max_wrong",),
    more_settings=("tolerance",),
    build=build,
    explain=explain,
    facts=facts,
    justify=justify,
)
