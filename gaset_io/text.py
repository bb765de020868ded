"""Text that someone typed, or a model wrote, made fit to store."""

import re

from gaset_io.errors import InputError

LONGEST = {"question": 2000, "answer": 20_000, "system prompt": 20_000}  # in characters
CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")  # a terminal obeys some


def printable(text: str) -> str:
    return CONTROLS.sub("", text).strip()


def checked(role: str, text: str) -> str:
    text = printable(text)
    if not text:
        raise InputError(f"The {role} is empty. Type one.")
    if len(text) > LONGEST[role]:
        raise InputError(f"The {role} has {len(text):,} characters. Keep it to {LONGEST[role]:,}.")
    return text
