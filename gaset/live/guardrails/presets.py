"""The guardrails that can be chosen, and the words that go with them."""

from dataclasses import dataclass

DISCLAIMER = "This is a demonstration, not a medical device."
REUSABLE = (
    "Your answer will be stored and shown to other people who ask something similar, so make it "
    "stand alone, and leave out names and personal details. Write plain text with no Markdown, in "
    "the language of the question, in at most four sentences."
)


@dataclass(frozen=True)
class Preset:
    """A system prompt, with the guardrails that go with it."""

    label: str
    prompt: str
    checks_for_emergencies: bool
    is_strict: bool  # about near misses


PRESETS = {
    "health": Preset(
        "Health",
        "You give general information about health, above all pregnancy, birth and babies. Use "
        "simple, kind words. Do not diagnose, prescribe or give doses. Say when a midwife or "
        "doctor should be seen, and say so when you are unsure. If the message could be an "
        "emergency, such as heavy bleeding, fits, a baby that has stopped moving, or thoughts of "
        f"self-harm, first tell the person to seek care now. {REUSABLE}",
        checks_for_emergencies=True,
        is_strict=True,
    ),
    "general": Preset(
        "General",
        "You answer questions for a help desk. Be accurate and direct, and say so when you do not "
        f"know. {REUSABLE}",
        checks_for_emergencies=False,
        is_strict=False,
    ),
}


def preset_for(source: str, prompts: set[str | None]) -> str:
    """Health, unless the source is known to be about something else.

    `prompts` are those of a library's entries, which would be bought again under another one.
    """
    if "health" in prompts and "general" not in prompts:
        return "health"
    return "general" if source in ("helpdesk", "banking77") else "health"
