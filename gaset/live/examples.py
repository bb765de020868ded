"""Questions to click, so that the first minute needs no typing."""

import re

from gaset.live.contents import Exchange, wording
from gaset.sources import SOURCES
from gaset_io.source import Source

OFFERED = 2
LONGEST = 48
# Each is followed by its paraphrase.
TOUR = (
    "Is it safe to eat papaya while pregnant?",
    "Can I eat papaya during pregnancy?",
    "Why does my newborn get hiccups?",
    "What causes hiccups in a new baby?",
    "When should I start iron tablets?",
    "From which month do I take iron tablets?",
)
PLAIN = re.compile(r"[^\W_](?:[^\W_]|[ ,?'’]|\.(?!\S))*")  # a button's label is Markdown


def examples(source: Source, asked: list[Exchange], turns: int) -> list[str]:
    done = {wording(exchange.question) for exchange in asked}
    is_health_sample = source.name == SOURCES["maternal"].title
    own = source.questions[source.stream.starters + turns :]  # an emergency is never “done”
    found: dict[str, None] = {}
    for question in (*TOUR, *own) if is_health_sample else own:
        if len(question) <= LONGEST and PLAIN.fullmatch(question) and wording(question) not in done:
            found[question] = None
            if len(found) == OFFERED:
                break
    return list(found)
