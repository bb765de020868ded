"""Lesson 4: the two bounds, and the agent with one dropped or both swapped."""

from dataclasses import dataclass, replace

import numpy as np

from gaset.formatting import compared
from gaset.lessons.lesson import Control, Frame, Lesson
from gaset.lessons.pictures.markup import BILL_KEY, Bar, bars, card, tag, text
from gaset.lessons.runs import source_of
from gaset.settings import Settings
from gaset_core import DoublyOptimistic, Trace, simulate
from gaset_core.agent import creation_chance
from gaset_core.estimators.base import SHORTLIST, Prediction
from gaset_core.geometry import Floats
from gaset_core.library import smallest

SETTINGS = Settings(cost=1.0, alpha=0.3, length=150)
STREAMS = 5
CLOSE = 0.02  # a smaller gap is within what another order of questions would change
SHOWN = 3  # candidates
RANKS = ("lowest", "second lowest", "second highest", "highest")
WHY = {
    "lower": "Chosen: it might be the best",
    "estimate": "Chosen: it looks the best",
    "upper": "Chosen: it is the safest",
}
ENDS = {"lower": "lower bound", "estimate": "best guess", "upper": "upper bound"}


@dataclass(frozen=True)
class Variant:
    """Which of a prediction's three figures does each of the two jobs."""

    name: str
    chooses_by: str
    pays_by: str


PAPER = Variant("Both bounds", "lower", "upper")
VARIANTS = (
    PAPER,
    Variant("Drop the lower", "estimate", "upper"),
    Variant("Drop the upper", "lower", "estimate"),
    Variant("Swap them", "upper", "lower"),
)


class Rewired(DoublyOptimistic):
    def __init__(self, variant: Variant, settings: Settings) -> None:
        super().__init__(settings.cost, settings.alpha, seed=settings.coin_seed)
        self.variant = variant

    def _weigh(self, question: Floats, cost: float) -> tuple[Prediction, float]:
        loss = self.estimator.predict(question, self._library, self.alpha)
        best = loss.take(smallest(getattr(loss, self.variant.chooses_by), SHORTLIST))
        return best, creation_chance(float(getattr(best, self.variant.pays_by)[0]), cost)


def runs() -> dict[Variant, list[Trace]]:
    traces: dict[Variant, list[Trace]] = {variant: [] for variant in VARIANTS}
    for seed in range(STREAMS):
        settings = replace(SETTINGS, seed=seed)
        for variant in VARIANTS:
            traces[variant].append(simulate(Rewired(variant, settings), source_of(settings).stream))
    return traces


def frames() -> list[Frame]:
    traces = runs()
    means = {variant: _mean_bill(variant, traces[variant]) for variant in VARIANTS}

    def frame(variant: Variant) -> Frame:
        rows = [replace(means[v], classes="paper" if v == variant else "plain") for v in VARIANTS]
        totals = card(
            f"Total cost, averaged over {STREAMS} runs",
            bars(rows, max(row.total for row in rows)),
            key=BILL_KEY,
            classes="narrow",
        )
        paper = Frame(
            variant.name,
            _one_decision(traces[PAPER][0], variant) + totals,
            *_findings(variant, traces, means),
            SETTINGS,
            "Open the first run in the Playground",
        )
        other = "Open the paper’s rule on the first run in the Playground"
        return paper if variant == PAPER else replace(paper, link=other)

    return [frame(variant) for variant in VARIANTS]


def _mean_bill(variant: Variant, traces: list[Trace]) -> Bar:
    spent, mismatch = np.mean([(t.spent(SETTINGS.cost), t.mismatch) for t in traces], axis=0)
    return Bar(variant.name, spent, mismatch, note="the paper’s rule" if variant == PAPER else "")


def _findings(
    variant: Variant, traces: dict[Variant, list[Trace]], means: dict[Variant, Bar]
) -> tuple[str, str]:
    ours, paper = means[variant], means[PAPER]
    if variant == PAPER:
        bills = list(means.values())
        mismatch = RANKS[sum(other.mismatch < paper.mismatch for other in bills)]
        total = RANKS[sum(other.total < paper.total for other in bills)]
        return (
            f"Of the four rules, using both bounds gives the {mismatch} mismatch and the {total} "
            "total cost.",
            "The bounds are insurance, paid for in new answers. The paper’s long-run guarantee "
            "needs them; a short run may not.",
        )
    wins = sum(
        one.total(SETTINGS.cost) < other.total(SETTINGS.cost)
        for one, other in zip(traces[variant], traces[PAPER], strict=True)
    )
    size = "Little changes: the" if abs(ours.total / paper.total - 1) <= CLOSE else "The"
    return (
        f"{size} agent buys {compared(ours.spent, paper.spent, 'fewer')} answers, and people get "
        f"{compared(ours.mismatch, paper.mismatch)} mismatch.",
        f"In all, that costs {compared(ours.total, paper.total)} than the paper’s rule. It is the "
        f"cheaper of the two in {wins} of {STREAMS} runs, each of {SETTINGS.length} questions.",
    )


def _one_decision(trace: Trace, variant: Variant) -> str:
    """The question on which the two bounds disagree most clearly about the best entry."""
    every = {"lower": trace.lcb, "estimate": trace.estimate, "upper": trace.ucb}
    safest = trace.ucb[:, :SHOWN].argmin(axis=1), np.arange(len(trace))
    hope = trace.lcb.T[safest] - trace.lcb[:, 0]
    fear = trace.ucb[:, 0] - trace.ucb.T[safest]
    t = int(np.argmax(np.minimum(hope, fear) * (trace.ucb[:, 0] < SETTINGS.cost)))
    figures = {end: values[t, :SHOWN] for end, values in every.items()}
    chosen = int(figures[variant.chooses_by].argmin())
    feared = float(figures[variant.pays_by][chosen])
    low, high = figures["lower"].min(), figures["upper"].max()
    questions = source_of(SETTINGS).questions

    def at(end: str, i: int) -> float:
        return float(0.07 + 0.86 * (figures[end][i] - low) / (high - low))

    def candidate(i: int) -> str:
        entry = questions[trace.entry_rows[trace.candidates[t, i]]]
        width = at("upper", i) - at("lower", i)
        pins = [
            text(
                "span",
                f"pin {end}"
                + " chooses" * (end == variant.chooses_by)
                + " pays" * (end == variant.pays_by and i == chosen),
                f"{figures[end][i]:.2f}".replace("-", "−"),
                style=f"left:{at(end, i):.1%}",
            )
            for end in ENDS
        ]
        alt = ", ".join(f"{name} {figures[end][i]:.2f}" for end, name in ENDS.items())
        span = tag("i", "", style=f"left:{at('lower', i):.1%};width:{width:.1%}")
        return tag(
            "li",
            "chosen" if i == chosen else "",
            tag(
                "p",
                "",
                text("small", "", WHY[variant.chooses_by] * (i == chosen)),
                text("span", "", entry),
            ),
            tag("div", "range", span, *pins, role="img", aria_label=alt),
        )

    chance = creation_chance(feared, SETTINGS.cost)
    return card(
        f"A decision where the bounds disagree: “{questions[trace.starters + t]}”",
        tag(
            "p",
            "caption split",
            text("span", "", "Entries it could reuse"),
            text("span", "", "Mismatch: lower bound, best guess, upper bound"),
        ),
        tag("ul", "candidates", *map(candidate, range(SHOWN))),
        key={
            "chooses": f"Choose the entry with the smallest {ENDS[variant.chooses_by]}",
            "pays": f"Pay by its {ENDS[variant.pays_by]} ÷ c: chance {chance:.0%}",
        },
        classes="paper",
    )


LESSON = Lesson(
    title="Why two bounds",
    text=(
        "The agent cannot know a mismatch in advance, so it guesses a range. It chooses the entry "
        "by the <b>lower bound</b>, which gives untried ones a turn. It decides on paying by that "
        "entry’s <b>upper bound</b>, so doubt leads to a new answer and not to a bad one."
    ),
    task="Drop or swap the bounds. Who gains, and who loses?",
    words={
        "Bounds": "The two ends of the range in which the agent thinks a mismatch lies.",
        "Doubly optimistic": "Hopeful twice: that an old entry fits, and that a new one is worth "
        "its cost.",
    },
    formula=rf"""
For question $x$ and entry $f$, the best guess is $\bar d$ and the doubt is $\Delta$.

$$
f^* = \arg\min_f\ (\bar d - \Delta) \qquad
P(\text{{pay}}) = \min\left\{{1,\ \frac{{\bar d + \Delta}}{{c}}\right\}}
$$

Dropping a bound puts $\bar d$ in its place. These runs have $c = {SETTINGS.cost:g}$ and
$\alpha = {SETTINGS.alpha:g}$, where the usual {Settings.alpha:g} would make the ranges hard to
see. The decision shown is the one in the first run where the two bounds disagree most.
""",
    control=Control("choice", "The agent’s rule", frames),
)
