"""What a reader needs to make the same report again."""

import re
import shlex
from dataclasses import asdict

from gaset.rules import RULES
from gaset.settings import MOST_QUESTIONS, PARAMETERS, Settings, to_query
from gaset.settings.parameters import as_text, flag
from gaset.studies.review import sheet
from gaset.studies.savings.result import Savings
from gaset.studies.tradeoff.money import PricedSweep
from gaset.style.formatting import exactly
from gaset_io.embedders.hashing import Hashing
from gaset_io.source import Source

SYNTHETIC_ONLY = ("shape", "dimension", "noise")
UNNAMED_FILE = "YOUR_FILE"
DEFAULT_OUTPUT = "gaset-report.html"
PLAIN = re.compile(r"[\w./:=+-]+")  # needs no quotes
SPECIAL = re.compile(r'["$`\\!%]')  # means something inside double quotes, in some shell


def table(settings: Settings, source: Source, rules: list[str]) -> dict[str, str]:
    """The settings in plain words, defaults included."""
    stream = source.stream
    rows: dict[str, object] = {
        "Questions": f"{len(stream):,}",
        "Starting entries": f"{stream.starters:,}",
        "Limit on wrong answers": exactly(settings.max_wrong),
        "Tolerance": settings.tolerance,
        "Seed": settings.seed,
        "Reuses with feedback": f"{settings.feedback:.0%}",
    }
    for name in rules:
        rule = RULES[name]
        resolved = rule.resolve(settings, stream)
        for setting in rule.settings:
            owner = f"{rule.name}: " * (setting in rule.more_settings)
            if setting not in (rule.swept, "tolerance"):
                rows[owner + PARAMETERS[setting].label] = getattr(resolved, setting)
    if settings.source == "synthetic":
        rows |= {name.capitalize(): getattr(settings, name) for name in SYNTHETIC_ONLY}
    else:
        rows["Order"] = settings.order
    yes_or_no = {"true": "yes", "false": "no"}
    shown = {name: yes_or_no.get(as_text(value), as_text(value)) for name, value in rows.items()}
    return shown | ({"Embedder": source.embedder} if source.embedder else {})


def savings_command(files: list[str], savings: Savings, with_text: bool) -> list[str]:
    settings = savings.settings
    values = _options(settings, savings, with_text) | {"max_wrong": as_text(settings.max_wrong)}
    if settings.length > MOST_QUESTIONS:  # every row, which is the command's default
        del values["length"]
    if settings.source == "upload":
        values["order"] = settings.order
    values["report"] = DEFAULT_OUTPUT
    return _command("savings", files, settings, values, with_text)


def sweep_command(
    files: list[str], study: PricedSweep, savings: Savings, with_text: bool
) -> list[str]:
    settings, money = study.settings, study.money
    values = _options(settings, savings, with_text)
    values |= {
        "cost": as_text(settings.cost),  # or it would follow the prices
        "wrong": as_text(money.prices.wrong),
        "epochs": str(len(study.tradeoff.epochs(settings.rule))),
    }
    if savings.settings.length == settings.length:  # or the savings would be on every row
        values["length"] = str(settings.length)
    if settings.source == "upload" and settings.order == savings.settings.order:
        values["order"] = settings.order  # or a time column would choose it
    command = _command("report", files, settings, values, with_text)
    return command + ["--both-rules"] * (len(money.rules) > 1)


def as_typed(command: list[str]) -> dict[str, str]:
    """One line for every shell or, where their quoting differs, one for each kind."""
    if not any(SPECIAL.search(part) for part in command):
        return {"": " ".join(part if PLAIN.fullmatch(part) else f'"{part}"' for part in command)}
    return {"": shlex.join(command), "In cmd.exe on Windows:": " ".join(map(_for_cmd, command))}


def _for_cmd(part: str) -> str:
    if PLAIN.fullmatch(part):
        return part
    escaped = re.sub(r'(\\+)(?=["%]|$)', r"\1\1", part).replace('"', '""')
    return f'"{escaped}"'.replace("%", '"^%"')  # quotes do not stop %NAME% from expanding


def _options(settings: Settings, savings: Savings, with_text: bool) -> dict[str, str]:
    values = to_query(settings) | {"tolerance": as_text(settings.tolerance)}
    if not savings.plan.is_named:  # to name it would stop the ratings from choosing it
        del values["tolerance"]
    if savings.has_verdicts:
        values["ratings"] = savings.ratings_file if with_text else sheet.FILE_NAME
    if savings.source.embedder == Hashing.name:  # "auto" falls back on it when a download fails
        values["embedder"] = Hashing.kind
    return values | {name: as_text(value) for name, value in asdict(savings.pricing).items()}


def _command(
    name: str, files: list[str], settings: Settings, values: dict[str, str], with_text: bool
) -> list[str]:
    values = {option: value for option, value in values.items() if option != "source"}
    data = [settings.source]
    if settings.source == "upload":
        data = files if with_text else [UNNAMED_FILE]
    parts = ["gaset", name, *data]
    for option, value in values.items():
        parts += (
            [flag(option)] if getattr(Settings, option, None) is False else [flag(option), value]
        )
    return parts + ["--no-text"] * (not with_text)
