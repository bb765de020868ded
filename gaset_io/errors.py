"""Refusals that are meant for the user's eyes."""

import re

LONGEST_QUOTE = 120


class InputError(ValueError):
    """The message is one line that names the cause and the remedy."""


class MachineError(InputError):
    """Its message names this machine's folders, which only the machine's owner should see."""

    def __init__(self, message: str, for_strangers: str = "") -> None:
        super().__init__(message)
        self.for_strangers = for_strangers


def without_paths(error: Exception) -> str:
    """A library's own message, with only the last part of each path in it."""
    return re.sub(r"(?:[A-Za-z]:)?(?:[/\\][^/\\:\n'\"]+)+[/\\]", "", str(error))


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


def quoted(text: object) -> str:
    """Mark foreign text in a message: one short line in curly quotes, to be shown as typed."""
    printable = "".join(c if c.isprintable() else " " for c in str(text)[: 10 * LONGEST_QUOTE])
    line = " ".join(printable.replace("“", '"').replace("”", '"').split())
    return f"“{shortened(line, LONGEST_QUOTE)}”"
