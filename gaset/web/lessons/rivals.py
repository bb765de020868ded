"""Lesson 7: the paper's own test, and a harder one."""

from dataclasses import replace

from gaset.rules import batched
from gaset.rules.batched import Outcome
from gaset.runs.race import run_baseline
from gaset.scoring.tally import Tally
from gaset.settings import Settings
from gaset.studies.tradeoff.words import portion
from gaset.style.formatting import amount, compared
from gaset.web.lessons.lesson import Control, Frame, Lesson
from gaset.web.lessons.pictures.axes import Axes, ticks_to
from gaset.web.lessons.pictures.markup import BILL_KEY, Bar, bars, card
from gaset.web.lessons.pictures.svg import DIAMOND, SQUARE, dots, drawing, label, line, stamps
from gaset.web.lessons.runs import SAMPLE, agent_run, does, source_of, tally_of
from gaset_core import Trace
from gaset_core.geometry import Floats

COSTS = (0.5, 1.0, 2.0, 5.0)
CHANCES = [step / 50 for step in range(51)]


def frames() -> list[Frame]:
    stream = source_of(SAMPLE).stream
    chances = batched.fixed_outcomes(stream, CHANCES, SAMPLE.coin_seed)
    thresholds = batched.threshold_outcomes(stream, batched.THRESHOLDS)
    return [_frame(replace(SAMPLE, cost=cost), chances, thresholds) for cost in COSTS]


def _frame(settings: Settings, chances: list[Outcome], thresholds: list[Outcome]) -> Frame:
    cost, stream = settings.cost, source_of(settings).stream
    trace, ahead = agent_run(settings), agent_run(replace(settings, rule="lookahead"))
    matched = run_baseline(settings, stream, trace.created).trace

    def best(name: str, classes: str, outcomes: list[Outcome]) -> Bar:
        outcome = min(outcomes, key=lambda outcome: outcome.total(cost))
        note = f"tuned in hindsight; {_wrong(outcome.tally)}"
        return Bar(name, cost * outcome.spent, outcome.mismatch, classes, note)

    ours = tally_of(trace, settings)
    agent = Bar("Paper’s agent", trace.spent(cost), trace.mismatch, "paper", _wrong(ours))
    chance = best("Fixed-p", "fixed", chances)
    threshold = best("Threshold", "threshold", thresholds)
    lookahead = Bar(
        "Look-ahead",
        ahead.spent(cost),
        ahead.mismatch,
        "lookahead",
        f"ours, with no regret proof; {_wrong(tally_of(ahead, settings))}",
    )
    everyone = [agent, chance, threshold, lookahead]
    picture = _trade_off(trace, matched, ahead, chances, thresholds) + card(
        "A harder test: the lowest total cost?",
        bars(everyone, max(bar.total for bar in everyone)),
        key=BILL_KEY,
    )
    wins, wins_again = trace.mismatch < matched.mismatch, agent.total < threshold.total
    return Frame(
        f"c = {cost:g}",
        picture,
        f"In this run the agent {'beats' if wins else 'does not beat'} fixed-p at the same spend, "
        f"{'and' if wins == wins_again else 'but'} {'beats' if wins_again else 'loses to'} the "
        f"best threshold in hindsight{_cheaper_extreme(agent, chances, cost)}.",
        f"It {does(ours)}, with {compared(trace.mismatch, matched.mismatch)} mismatch than "
        "fixed-p. "
        f"It costs {compared(agent.total, threshold.total)} than the threshold, and look-ahead "
        f"{compared(lookahead.total, threshold.total)}.",
        settings,
        "Open the race with fixed-p in the Playground",
    )


def _wrong(counts: Tally) -> str:
    return f"{portion(counts.shares[2])} wrong"


def _cheaper_extreme(agent: Bar, chances: list[Outcome], cost: float) -> str:
    total, name = min((chances[0].total(cost), "never"), (chances[-1].total(cost), "always"))
    return f"; even {name} paying is cheaper" if total < agent.total else ""


def _trade_off(
    agent: Trace, matched: Trace, ahead: Trace, chances: list[Outcome], thresholds: list[Outcome]
) -> str:
    worst = max(outcome.mismatch for outcome in chances + thresholds)
    axes = Axes(
        "New answers bought",
        ticks_to(len(agent), 500),
        "Mismatch: lower is better",
        ticks_to(worst, 200),
    )

    def places(*runs: Trace | Outcome) -> Floats:
        return axes.place([run.created for run in runs], [run.mismatch for run in runs])

    (x, above), (_, below) = places(matched, agent)
    picture = drawing(
        f"Mismatch against new answers. With {agent.created:,} each, the agent’s mismatch is "
        f"{amount(agent.mismatch)} and fixed-p’s is {amount(matched.mismatch)}. Look-ahead buys "
        f"{ahead.created:,}, and its mismatch is {amount(ahead.mismatch)}.",
        axes.draw(),
        line("curve dotted threshold", places(*thresholds)),
        line("curve dashed fixed", places(*chances)),
        line("gap glide", places(agent, matched)),
        stamps("mark glide fixed", 5 * SQUARE, places(matched)),
        stamps("mark glide lookahead", 9 * DIAMOND, places(ahead)),
        dots("big glide paper", places(agent)),
        label(f"Fixed-p: {matched.mismatch:.0f}", x + 9, above - 8, "topic start"),
        label(f"Paper’s agent: {agent.mismatch:.0f}", max(x - 12, 120), below + 24, "topic"),
    )
    key = {
        "disc paper": "Paper’s agent",
        "curve dashed fixed": "Fixed-p",
        "curve dotted threshold": "Threshold",
        "diamond lookahead": "Look-ahead",
    }
    return card("The paper’s test: same spend, less mismatch?", picture, key=key)


LESSON = Lesson(
    title="Is it any better?",
    text=(
        "Back to the help desk, with two rivals. <b>Fixed-p</b> pays at random, whatever the "
        "question. A <b>threshold</b> is the rule of lesson 2. The paper’s agent ignores how many "
        "questions are still to come; <b>look-ahead</b>, our extension, takes them into account."
    ),
    task="Change the cost (c). Which test does the agent pass, and where does it lose?",
    words={
        "In hindsight": "Every setting was tried on these very questions, and the best one kept. "
        "Nobody can do that in advance.",
        "Look-ahead": "Pays when a new answer should save more than it costs.",
        "Regret proof": "A guarantee of how far a rule can fall behind the best choices. The "
        "paper’s rule has one.",
    },
    formula=r"""
Fixed-p pays with a fixed probability $p$. Both rivals reuse the most alike entry. Look-ahead pays
when

$$
\text{upper bound} + \text{saving per question} \times \text{questions to come} > c
$$

and here it is told how many will come. The paper bounds its agent's *regret*, the cost above the
best choices in hindsight, as a run grows. That is no promise to beat a tuned rule on one run.
The app’s Trade-off page repeats these tests over many runs.
""",
    control=Control("choice", "Cost of a new answer", frames, start=COSTS.index(1)),
)
