"""Lesson 4: the two bounds, and the agent with one dropped or both swapped."""

from dataclasses import replace

import numpy as np

from gaset.scoring.tally import Tally, tally, wrong_reuses
from gaset.style.formatting import compared
from gaset.web.lessons import cases
from gaset.web.lessons.cases import (
    ASKERS,
    CASES,
    COST,
    PAPER,
    RUNS,
    VARIANTS,
    Case,
    Rewired,
    Variant,
)
from gaset.web.lessons.lesson import Control, Frame, Lesson
from gaset.web.lessons.pictures.markup import card, legend, shares_bar, tag, text
from gaset.web.lessons.pictures.svg import STAR, WIDTH, crosses, dots, drawing, stamps
from gaset.web.lessons.runs import SAMPLE, agent_run, does, source_of
from gaset_core import Trace, simulate

SHORT_RUN = replace(SAMPLE, cost=1.0, length=300)
NEITHER = Variant("Neither", "estimate", "estimate")
RUNS_SHOWN, SPACING = 20, 23
ENDS = {"lower": "lower bound", "estimate": "best guess", "upper": "upper bound"}
POINTS = {
    cases.NO_LOWER: "Without the lower bound, the right entry never gets a turn.",
    cases.NO_UPPER: "Without the upper bound, doubt no longer leads to a new answer.",
    cases.SWAPPED: "It avoids what is untried, and hopes for the best from what it knows.",
}


def frames() -> list[Frame]:
    traces = {(case, v): cases.runs(case, v) for case in CASES for v in VARIANTS}

    def counts(variant: Variant, cases: tuple[Case, ...] = CASES) -> Tally:
        each = [
            tally(trace, stream, SAMPLE.tolerance)
            for case, stream in ((case, case.stream) for case in cases)
            for trace in traces[case, variant]
        ]
        return Tally(*np.sum(each, axis=0).tolist())

    def total(variant: Variant) -> float:
        return sum(trace.total(COST) for case in CASES for trace in traces[case, variant])

    def frame(variant: Variant) -> Frame:
        cards = (
            card(
                f"{case.title}: {ASKERS} people ask “{case.question}”",
                _first_decision(case, traces[case, variant][0], variant),
                _askers(case, traces[case, variant]),
                shares_bar(counts(variant, (case,))),
                classes="paper",
            )
            for case in CASES
        )
        finding = f"Over both cases, the agent {does(counts(variant))}."
        if variant == PAPER:
            detail = _on_a_short_run()
        else:
            times = counts(variant).wrong / counts(PAPER).wrong
            detail = (
                f"{POINTS[variant]} That is {times:.1f} times the wrong answers of both bounds, at "
                f"{compared(total(variant), total(PAPER))} total cost."
            )
        link = "Open the paper’s rule on the help desk in the Playground"
        return Frame(variant.name, "".join(cards), finding, detail, SHORT_RUN, link)

    return [frame(variant) for variant in VARIANTS]


def _on_a_short_run() -> str:
    run = SHORT_RUN
    bare = simulate(Rewired(NEITHER, run.cost, run.alpha, run.coin_seed), source_of(run).stream)
    cost = compared(bare.total(run.cost), agent_run(run).total(run.cost))
    return (
        "These cases are made up to need the bounds; a short run may not. In one run of "
        f"{len(bare)} help desk questions, using neither costs {cost}."
    )


def _first_decision(case: Case, trace: Trace, variant: Variant) -> str:
    figures = {"lower": trace.lcb[0], "estimate": trace.estimate[0], "upper": trace.ucb[0]}

    def candidate(key: int, entry: cases.Entry) -> str:
        rank = trace.candidates[0].tolist().index(key)
        at = {end: float(values[rank]) for end, values in figures.items()}
        jobs = {variant.chooses_by: "chooses", variant.pays_by: "pays"} if rank == 0 else {}
        pins = [
            tag("span", f"pin {jobs.get(end, '')}", style=f"left:{value:.1%}")
            for end, value in at.items()
        ]
        span = tag("i", "", style=f"left:{at['lower']:.1%};width:{at['upper'] - at['lower']:.1%}")
        alt = f"Average mismatch from {at['lower']:.2f} to {at['upper']:.2f}"
        return tag(
            "li",
            "chosen" if rank == 0 else "",
            tag("p", "", text("span", "", entry.text), text("small", "", entry.note)),
            tag("div", "range", span, *pins, role="img", aria_label=alt),
        )

    heads = "Entries it could reuse", "Average mismatch of such questions, 0 to 1"
    key = {
        "chooses": f"Chooses by {ENDS[variant.chooses_by]}",
        "pays": f"Pays by {ENDS[variant.pays_by]}: chance {trace.probability[0]:.0%}",
    }
    return (
        tag("p", "caption split", *(text("span", "", head) for head in heads))
        + tag("ul", "candidates", *(candidate(*each) for each in enumerate(case.entries)))
        + legend(key)
    )


def _askers(case: Case, traces: list[Trace]) -> str:
    """A column for each run, from its first asker down to its last."""
    shown, stream = traces[:RUNS_SHOWN], case.stream
    paid = np.array([trace.creates for trace in shown])
    wrong = np.array([wrong_reuses(trace, stream, SAMPLE.tolerance) for trace in shown])
    places = (np.indices(paid.shape).transpose(1, 2, 0) + 0.5) * [WIDTH / RUNS_SHOWN, SPACING]
    picture = drawing(
        f"In {RUNS_SHOWN} runs, {paid.sum()} answers are paid for, and {wrong.sum()} are wrong.",
        dots("fits", places[~paid & ~wrong]),
        stamps("star", 8 * STAR, places[paid]),
        crosses(places[wrong], 10),
        height=ASKERS * SPACING,
    )
    return picture + text(
        "p", "caption", f"A column is one of {RUNS} runs, with its first asker on top"
    )


LESSON = Lesson(
    title="Why two bounds",
    text=(
        "The agent guesses a range for an entry’s <b>average</b> mismatch on such questions. It "
        "chooses by the <b>lower bound</b>, which gives untried entries a turn. It decides on "
        "paying by the <b>upper bound</b>, so doubt leads to a new answer and not to a wrong one."
    ),
    task="Drop each bound. On which side do the crosses grow?",
    words={
        "Bounds": "The ends of a range for the average mismatch of such questions. One "
        "question’s own mismatch often lies outside it.",
        "Doubly optimistic": "Hopeful twice: that an old entry fits, and that a new one is worth "
        "its cost.",
    },
    formula=rf"""
For entry $f$ and questions like $x$, the best guess of the average mismatch is $\bar d$, and the
doubt is $\Delta$.

$$
f^* = \operatorname{{arg}}\min_f\ (\bar d - \Delta) \qquad
P(\text{{pay}}) = \min\left\{{1,\ \frac{{\bar d + \Delta}}{{c}}\right\}}
$$

Dropping a bound puts $\bar d$ in its place. We chose each entry's first guess, doubt and true
mismatch. From there the paper's rule runs and learns, with $c = {COST:g}$. The ranges are those
that the first asker meets, and the shares are over {RUNS} runs.
""",
    control=Control("choice", "The agent’s rule", frames),
)
