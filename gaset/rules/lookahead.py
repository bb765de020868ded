"""The record of the look-ahead rule."""

import numpy as np

from gaset.rules.explanation import COIN, Explanation, Line, Why, free, misfit_warning
from gaset.rules.record import Rule
from gaset.settings import Settings
from gaset.style.colours import GREEN
from gaset_core import Lookahead, Stream, Trace
from gaset_core.geometry import Floats


def build(settings: Settings, stream: Stream | None) -> Lookahead:
    horizon = len(stream) if stream and settings.horizon else None
    return Lookahead(settings.cost, horizon, settings.alpha, settings.coin_seed)


def explain(trace: Trace, costs: Floats, _: float) -> Explanation:
    now, later = trace.ucb[:, 0], trace.saving
    worth = Line("Average worth of paying", "mismatch now {now} + saving later {later} = {worth}")
    return Explanation(
        [free(costs), worth],
        [
            Line(COIN, "none needed: {action}", np.isnan(now) | (costs == 0)),
            Line("Against the cost", "above c = {cost:plain}, so {action}", trace.creates),
            Line("Against the cost", "not above c = {cost:plain}, so {action}"),
        ],
        {"now": now, "later": later, "worth": now + later, "cost": costs},
    )


def facts(settings: Settings) -> list[str]:
    return [
        "The agent uses the calibrated estimator, and learns from new answers too.",
        "Look-ahead is GASet’s extension, and has no regret proof. It pays when the upper bound on "
        "the average mismatch of such questions, plus the saving that it expects later, exceeds c. "
        "It "
        f"{'is' if settings.horizon else 'is not'} told how many questions will come.",
    ]


def justify(why: Why) -> str:
    return (
        f"a new answer should save {why.saving:.2f} on later questions. Together that is "
        f"{'more' if why.create else 'no more'} than its cost, {why.cost:g}."
    )


RULE = Rule(
    name="Look-ahead",
    in_a_sentence="look-ahead",
    summary="Look-ahead, GASet’s extension, pays when a new answer would save more than it costs, "
    "now and on later questions.",
    caveat=lambda _: "GASet’s extension. No regret proof.",
    colour=GREEN,
    marker="diamond",
    main_settings=("cost", "alpha"),
    more_settings=("horizon",),
    pays_when_free=True,
    build=build,
    explain=explain,
    facts=facts,
    justify=justify,
    live_warning=lambda settings: misfit_warning(settings.cost, "unless it expects more like it"),
)
