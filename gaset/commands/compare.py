"""`gaset compare`: the Playground's race."""

import argparse
import sys
from typing import Any

from gaset.commands import options, source_options
from gaset.rules import settings_of_rules
from gaset.runs import verdict
from gaset.runs.race import Lane, Race, run_race
from gaset.scoring import tolerance
from gaset.style.formatting import amount
from gaset.style.story import retold
from gaset_io.errors import InputError

# Scripts may match on these, so they stay as released, whatever the pages call a policy.
JSON_NAMES = {
    "Paper’s agent": "Doubly-optimistic agent",
    "Look-ahead": "Look-ahead agent",
    "Error budget": "Error-budget agent",
    "Fixed-p": "Chance: fixed p = {:.3g}",
    "Threshold": "Cosine threshold {:g}",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_race(parser)
    source_options.configure(parser)


def add_race(parser: argparse.ArgumentParser) -> None:
    options.add_settings(parser, ["rule", *settings_of_rules(), "feedback", "tolerance"])
    options.add_settings(parser, ["baseline", "p", "threshold"])


def race_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    values = options.given_settings(arguments)
    for option, baseline in (("p", "fixed"), ("threshold", "threshold")):
        if option in values and values.setdefault("baseline", baseline) != baseline:
            raise InputError(f"--{option} goes with the {baseline} baseline only. Leave it out.")
    return values


def run(arguments: argparse.Namespace) -> None:
    settings, _, source = source_options.load(arguments, **race_settings(arguments))
    race = run_race(settings, source)
    if race.number_warning:
        options.say(race.number_warning, sys.stderr)
    options.show(as_json(race) if arguments.json else as_table(race))


def as_json(race: Race) -> dict[str, Any]:
    scores = {
        side: {
            "name": _released_name(race, lane),
            **race.tally(lane)._asdict(),
            "mismatch": lane.trace.mismatch,
            "total": lane.trace.total(race.settings.cost),
        }
        for side, lane in race.lanes.items()
    }
    return {
        **scores,
        "questions": len(race.source.stream),
        "starters": race.source.stream.starters,
        "tolerance": race.settings.tolerance,
        "finding": verdict.finding(race),
        "trapped": race.is_trapped,
        "faq": race.source.faq,
        "narrow": race.source.narrow,
        "vectors_hold_answers": race.source.vectors_hold_answers,
    }


def _released_name(race: Race, lane: Lane) -> str:
    is_best = lane is race.baseline and race.settings.baseline == "best"
    released = "Best threshold: {:g}" if is_best else JSON_NAMES.get(lane.record.name)
    return released.format(lane.setting) if released else lane.label


def as_table(race: Race) -> str:
    rows = [["", "Paid", "Right", "Wrong", "Mismatch", *["Total cost"] * (race.cost is not None)]]
    for lane in race.lanes.values():
        counts = race.tally(lane)
        cells = [f"{n:,} ({share:.0%})" for n, share in zip(counts, counts.shares, strict=True)]
        totals = [] if race.cost is None else [lane.trace.total(race.cost)]
        rows.append([lane.label, *cells, *map(amount, (lane.trace.mismatch, *totals))])
    width = max(26, *(len(name) for name, *_ in rows))
    table = [f"{name:<{width}}" + "".join(f"{cell:>14}" for cell in cells) for name, *cells in rows]
    notes = (
        verdict.reason(race),
        tolerance.meaning(race.source, race.settings.tolerance),
        verdict.sources_of_the_gap(race),
    )
    lines = [verdict.finding(race), "", *table, "", *filter(None, notes), *race.source.remarks]
    if race.source.faq and not race.source.simulated:
        lines.insert(1, "To simulate people who ask about this FAQ, add --visitors 1000.")
    if race.is_trapped:
        cure = f"{'--learn, or ' * race.could_learn_more}a lower --alpha"
        lines.append(f"The agent is too cautious, and nearly always creates. Try {cure}.")
    return retold("\n".join([*lines, race.source.credit]).rstrip(), race.source.story)
