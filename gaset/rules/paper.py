"""The record of the paper's rule."""

from dataclasses import replace

import numpy as np

from gaset.rules.explanation import CHANCE, Explanation, Line, by_coin, free, misfit_warning
from gaset.rules.record import Rule
from gaset.settings import Settings
from gaset.style.colours import BLUE
from gaset.style.formatting import percent
from gaset_core import DoublyOptimistic, Stream, Trace
from gaset_core.estimators import ESTIMATORS
from gaset_core.geometry import Floats
from gaset_io.errors import InputError


def resolve(settings: Settings, stream: Stream) -> Settings:
    if settings.estimator == "auto":
        is_squared = stream.mismatch == "squared"
        return replace(settings, estimator="quadratic" if is_squared else "calibrated")
    try:
        ESTIMATORS[settings.estimator].check_dimension(stream.questions.shape[1])
    except ValueError as error:
        raise InputError(str(error)) from error
    return settings


def build(settings: Settings, stream: Stream | None) -> DoublyOptimistic:
    estimator = "calibrated" if stream is None else resolve(settings, stream).estimator
    cost, alpha, seed = settings.cost, settings.alpha, settings.coin_seed
    return DoublyOptimistic(cost, alpha, estimator, seed, settings.learn, ridge=settings.ridge)


def explain(trace: Trace, costs: Floats, _: float) -> Explanation:
    upper = trace.ucb[:, 0]
    ratio = upper / np.where(costs > 0, costs, np.nan)
    formula = "upper bound on the average ÷ c = {upper} ÷ {cost:plain} = {ratio}"
    capped = Line(CHANCE, f"{formula}, capped at 1", ratio > 1)
    raised = Line(CHANCE, f"{formula}, raised to 0", ratio < 0)
    lines = free(costs), capped, raised, Line(CHANCE, formula)
    return by_coin(trace, *lines, upper=upper, cost=costs, ratio=ratio)


def facts(settings: Settings) -> list[str]:
    learning = ", and learns from new answers too" * settings.learn
    return [f"The agent uses the {settings.estimator.replace('_', ' ')} estimator{learning}."]


def caveat(settings: Settings) -> str:
    if settings.estimator == "calibrated" or (
        settings.estimator == "auto" and settings.source != "synthetic"
    ):
        return "The paper’s rule, with our estimator."
    is_ours = settings.estimator in ("squared_linear", "neural")
    return f"The paper’s rule and estimator{', adapted' * is_ours}."


RULE = Rule(
    name="Paper’s agent",
    in_a_sentence="the paper’s agent",
    summary="The paper’s agent learns how well a reuse will do, and pays more often when it could "
    "do badly.",
    caveat=caveat,
    colour=BLUE,
    main_settings=("cost", "alpha"),
    more_settings=("estimator", "learn", "ridge"),
    pays_when_free=True,
    resolve=resolve,
    build=build,
    explain=explain,
    facts=facts,
    live_warning=lambda s: misfit_warning(s.cost, f"{percent(1 - 1 / max(s.cost, 1))} of the time"),
)
