"""Reasons to buy an answer, whatever the rule says. Each is a key of `words.OVERRULED`."""

from typing import Literal

from gaset.live.contents import Entry
from gaset.live.contrasts import contrast
from gaset.live.grammar import is_alike
from gaset.live.guardrails.presets import Preset
from gaset.live.near_misses import Embed, inside_template, near_miss
from gaset.rules.explanation import Why

Safeguards = bool | Literal["all"]  # True leaves out the tests for near misses

# In cosine distance; nothing that was written further away is reused.
FARTHEST, FARTHEST_WITH_ALL = 0.4, 0.5


def objection(
    question: str, best: Entry, why: Why, safeguards: Safeguards, preset: Preset, embed: Embed
) -> str:
    """What the safeguards have against reusing this entry, if anything."""
    if (why.distance or 0) > (FARTHEST_WITH_ALL if safeguards == "all" else FARTHEST):
        return "far"
    found = contrast(question, best.question)
    if safeguards != "all":
        return found
    alike = is_alike(question, best.question)
    # In a free rewording a "not" says little: "My card is broken", "Why isn't my card working?"
    if found == "number" or (found and (alike or preset.is_strict)):
        return found
    if why.create and not (alike or inside_template(question, best.question)):
        return ""  # it is bought anyway, and nobody will wonder why
    return near_miss(question, best.question, embed, strict=preset.is_strict)
