"""What the file says of itself, so that a reader can check its numbers."""

from collections.abc import Collection

from gaset.rules import RULES
from gaset.scoring import tolerance
from gaset.settings import Settings, to_query
from gaset.settings.parameters import flag
from gaset.web.report.recipe import UNNAMED_FILE
from gaset_io.source import Source

BASELINE_OF = {"p": "fixed", "threshold": "threshold"}


def facts(settings: Settings, source: Source, runs: int, with_text: bool) -> list[str]:
    stream, rule = source.stream, RULES[settings.rule]
    resolved = rule.resolve(settings, stream)
    sample = f", drawn from {len(stream) + source.left_out:,}, so it shows fewer repeats"
    found = [
        f"GASet ran all {runs} settings beforehand, once each, with seed {settings.seed}. Another "
        "seed gives other numbers.",
        f"Questions: {len(stream):,}{sample * bool(source.left_out)}. "
        f"Starting entries: {stream.starters:,}.",
        "The text of the questions and answers is left out." * (not with_text),
        *source.remarks,
        *source.warnings,
        tolerance.meaning(source, settings.tolerance),
        # The error budget's facts name its limit, which a slider changes here.
        *(rule.facts(resolved) if "cost" in rule.settings else [rule.caveat(settings)]),
        f"The map is a picture only: decisions use all {stream.questions.shape[1]:,} dimensions.",
    ]
    return [fact for fact in found if fact]


def command(settings: Settings, sliders: Collection[str]) -> str:
    """It prints the same race, once the page has added the sliders' values."""
    is_upload = settings.source == "upload"
    values = to_query(settings) | ({"order": settings.order} if is_upload else {})
    words = ["gaset compare", UNNAMED_FILE if is_upload else settings.source]
    for name, value in values.items():
        is_unused = BASELINE_OF.get(name, settings.baseline) != settings.baseline
        if name not in ("source", "map", *sliders) and not is_unused:
            words += [flag(name), *[value] * (getattr(Settings, name) is not False)]
    return " ".join(words)
