"""`gaset compare`: the Playground's race."""

import argparse
from typing import Any

from gaset import verdict
from gaset.commands import options, source_options
from gaset.formatting import amount
from gaset.race import Race, run_race
from gaset.rules import settings_of_rules
from gaset.story import retold
from gaset_io.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_settings(parser, ["rule", *settings_of_rules(), "feedback"])
    options.add_settings(parser, ["baseline", "p", "threshold"])
    source_options.configure(parser)


def run(arguments: argparse.Namespace) -> None:
    values = options.given_settings(arguments)
    for option, baseline in (("p", "fixed"), ("threshold", "threshold")):
        if option in values and values.setdefault("baseline", baseline) != baseline:
            raise InputError(f"--{option} goes with the {baseline} baseline only. Leave it out.")
    settings, _, source = source_options.load(arguments, **values)
    race = run_race(settings, source)
    options.show(as_json(race) if arguments.json else as_table(race))


def as_json(race: Race) -> dict[str, Any]:
    scores = {
        side: {
            "name": lane.name,
            "created": lane.trace.created,
            "mismatch": lane.trace.mismatch,
            "total": lane.trace.total(race.settings.cost),
        }
        for side, lane in race.lanes.items()
    }
    return {
        **scores,
        "questions": len(race.source.stream),
        "starters": race.source.stream.starters,
        "finding": verdict.finding(race),
        "trapped": race.is_trapped,
    }


def as_table(race: Race) -> str:
    row = "{:<26}{:>12}{:>12}{:>12}".format
    lines = [verdict.finding(race), "", row("", "New answers", "Mismatch", "Total cost")]
    for lane in race.lanes.values():
        mismatch, total = lane.trace.mismatch, lane.trace.total(race.settings.cost)
        lines.append(row(lane.name, f"{lane.trace.created:,}", *map(amount, (mismatch, total))))
    lines += ["", verdict.reason(race), *race.source.remarks]
    if race.is_trapped:
        cure = f"{'--learn, or ' * race.could_learn_more}a lower --alpha"
        lines.append(f"The agent is too cautious, and nearly always creates. Try {cure}.")
    return retold("\n".join([*lines, race.source.credit]).rstrip(), race.source.story)
