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
    label: str
    prompt: str
    checks_for_emergencies: bool


PRESETS = {
    "health": Preset(
        "Health",
        "You give general information about health, above all pregnancy, birth and babies. Use "
        "simple, kind words. Do not diagnose, prescribe or give doses. Say when a midwife or "
        "doctor should be seen, and say so when you are unsure. If the message could be an "
        "emergency, such as heavy bleeding, fits, a baby that has stopped moving, or thoughts of "
        f"self-harm, first tell the person to seek care now. {REUSABLE}",
        checks_for_emergencies=True,
    ),
    "general": Preset(
        "General",
        "You answer questions for a help desk. Be accurate and direct, and say so when you do not "
        f"know. {REUSABLE}",
        checks_for_emergencies=False,
    ),
}
