"""What a study shows, in words. Every claim is computed."""

from collections.abc import Iterable, Sequence

from gaset.studies.intervals import Interval, with_margin
from gaset.studies.regret.experiment import PAPER, PAPER_SLOPES, Cell, Curve, Size
from gaset.style.formatting import counted

COLUMNS = (
    "Numbers in a question (d)",
    "Our slope",
    "Theory’s limit",
    "Paper’s slope",
    "Times the best cost",
)


def finding(curves: Sequence[Curve]) -> str:
    if not curves:
        return "No run has finished yet."
    if trapped := [curve for curve in curves if curve.trapped]:
        runs = sum(len(curve.epochs) for curve in curves)
        return (
            f"The agent is trapped in {sum(curve.trapped for curve in trapped)} of "
            f"{counted(runs, 'run')}: too cautious to learn, it pays for nearly every answer."
        )
    if not (ratios := [curve.ratio.mean for curve in curves if curve.ratio]):
        return "When new answers are free, the agent pays no more than the best library would."
    lead = "In one trial, the" if min(len(curve.epochs) for curve in curves) == 1 else "The"
    cost = f"{lead} agent pays {_span(ratios)} times what it would if it knew every question ahead."
    slopes = {curve: curve.slope for curve in curves if curve.slope}
    if len(slopes) < len(curves):
        return (
            f"{cost} No slope can be fitted {_where(c for c in curves if c not in slopes)}: that "
            "needs two horizons or more, and regret above 0 at each."
        )
    if above := [curve for curve, slope in slopes.items() if slope.low > curve.theory]:
        place = "" if len(above) == len(curves) else f" {_where(above)}"
        return f"{cost} That extra cost grows faster than the paper’s theory allows{place}."
    if any(slope.mean > curve.theory for curve, slope in slopes.items()):
        return f"{cost} That extra cost grows about as fast as the paper’s theory allows."
    unsure = [curve for curve, slope in slopes.items() if slope.high > curve.theory]
    doubt = f", though not clearly {_where(unsure)}" if unsure else ""
    return (
        f"{cost} Its extra cost per question shrinks as more arrive, as fast as the paper’s theory "
        f"predicts{doubt}."
    )


def reason(curves: Sequence[Curve]) -> str:
    meaning = "What it pays beyond the best library in hindsight is called its regret."
    if not (factors := [2**curve.slope.mean for curve in curves if curve.slope]):
        return meaning
    return (
        f"{meaning} Twice the questions bring {_span(factors)} times the regret; an agent that "
        "learned nothing would double it."
    )


def table(curves: Sequence[Curve]) -> list[tuple[str, ...]]:
    """A row of `COLUMNS` for each curve."""
    return [
        (
            str(curve.dimension),
            _figure(curve.slope),
            f"{curve.theory:.3f}",
            str(PAPER_SLOPES.get(curve.dimension, "–")),
            _figure(curve.ratio),
        )
        for curve in curves
    ]


def trap(cells: Sequence[Cell]) -> str:
    """For one dimension's grid."""
    if not cells:
        return ""
    trapped = [cell for cell in cells if cell.trapped]
    when = " in one trial" * (min(cell.epochs for cell in cells) == 1)
    if not trapped:
        return (
            f"None of the {len(cells)} settings traps the agent{when}. It pays "
            f"{_span(cell.ratio for cell in cells)} times the best library’s cost."
        )
    sentence = (
        f"{len(trapped)} of {len(cells)} settings trap the agent{when}, each with α at least "
        f"{min(cell.alpha / cell.cost for cell in trapped):.2g} × c. There it pays "
        f"{_span(cell.ratio for cell in trapped)} times the best library’s cost"
    )
    free = [cell.ratio for cell in cells if not cell.trapped]
    return f"{sentence}; elsewhere, {_span(free)} times." if free else f"{sentence}."


def learning(curves: Sequence[Curve]) -> str:
    if not curves:
        return ""
    errors = _listed(f"{curve.mean('metric_error')[-1].mean:.0%}" for curve in curves)
    questions = counted(curves[0].first.snapshots[-1], "question")
    when = " of one trial" * (min(len(curve.epochs) for curve in curves) == 1)
    return f"After {questions}{when}, the estimate of W is off by {errors} {_where(curves)}."


def extent(size: Size) -> str:
    return f"{counted(size.epochs, 'trial')} of {counted(size.length, 'question')}"


def standing(size: Size) -> str:
    """How a study's size stands to the paper's."""
    if size == PAPER:
        return f"The paper’s set-up: {extent(size)}."
    return f"{extent(size)}, where the paper has {PAPER.epochs} of {PAPER.length:,}."


def _figure(value: Interval | None) -> str:
    return with_margin(value, 2) if value else "–"


def _where(curves: Iterable[Curve]) -> str:
    return f"in {_listed(str(curve.dimension) for curve in curves)} dimensions"


def _listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    low, high = (f"{value:,.{0 if value >= 10 else 1}f}" for value in (ordered[0], ordered[-1]))
    return low if low == high else f"{low} to {high}"
