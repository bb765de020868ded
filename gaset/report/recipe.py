"""What a reader needs to make the same report again."""

import shlex
from collections.abc import Sequence
from pathlib import PurePath

from gaset.parameters import as_text
from gaset.rules import RULES
from gaset.settings import PARAMETERS, Settings, to_query
from gaset.studies.tradeoff.money import Money
from gaset_io.readers import Choices
from gaset_io.source import Source

SYNTHETIC_ONLY = ("shape", "dimension", "noise")
UNNAMED_FILE = "YOUR_FILE"


def table(settings: Settings, source: Source, rules: list[str]) -> dict[str, str]:
    """The settings in plain words, defaults included."""
    stream = source.stream
    rows: dict[str, object] = {
        "Questions": f"{len(stream):,}",
        "Starting entries": f"{stream.starters:,}",
        "Seed": settings.seed,
        "Reuses with feedback": f"{settings.feedback:.0%}",
    }
    for name in rules:
        rule = RULES[name]
        resolved = rule.resolve(settings, stream)
        for setting in rule.settings:
            owner = f"{rule.name}: " * (setting in rule.more_settings)
            if setting != rule.swept:
                rows[owner + PARAMETERS[setting].label] = getattr(resolved, setting)
    if settings.source == "synthetic":
        rows |= {name.capitalize(): getattr(settings, name) for name in SYNTHETIC_ONLY}
    else:
        rows["Order"] = settings.order
    yes_or_no = {"true": "yes", "false": "no"}
    shown = {name: yes_or_no.get(as_text(value), as_text(value)) for name, value in rows.items()}
    return shown | ({"Embedder": source.embedder} if source.embedder else {})


def file_arguments(files: Sequence[str], choices: Choices, library: Sequence[str]) -> list[str]:
    """How an upload was read, as a command's arguments."""

    def name(path: str) -> str:  # without its folder, which may name its owner
        bare = PurePath(path).name
        return f"./{bare}" if bare.startswith("-") else bare

    options = {
        **{f"{role}_column": column or "none" for role, column in choices.columns.items()},
        "sheet": choices.sheet,
        "header": {True: "yes", False: "no", None: None}[choices.header],
        "encoding": choices.encoding,
        "dates": {True: "day-first", False: "month-first", None: None}[choices.day_first],
    }
    return [
        *map(name, files),
        *(f"--starting-library={name(path)}" for path in library),
        *(f"--{key.replace('_', '-')}={value}" for key, value in options.items() if value),
    ]


def command(
    files: list[str], settings: Settings, money: Money, epochs: int, with_text: bool
) -> str:
    values = to_query(settings)
    values.pop("source", None)
    values |= {
        "cost": as_text(settings.cost),  # or it would follow the prices
        "price": as_text(money.prices.new),
        "wrong": as_text(money.prices.wrong),
        "currency": money.currency,
        "epochs": str(epochs),
    }
    data = [settings.source]
    if settings.source == "upload":
        data = files if with_text else [UNNAMED_FILE]
        values["order"] = settings.order  # or a time column would choose it
    parts = ["gaset", "report", *data]
    for name, value in values.items():
        parts += [f"--{name}"] if getattr(Settings, name, None) is False else [f"--{name}", value]
    parts += ["--both-rules"] * (len(money.rules) > 1) + ["--no-text"] * (not with_text)
    return shlex.join(parts)
