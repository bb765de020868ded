"""Refusals that are meant for the user's eyes."""

LONGEST_QUOTE = 120


class InputError(ValueError):
    """The message is one line that names the cause and the remedy."""


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


def quoted(text: object) -> str:
    """Mark foreign text in a message: one short line in curly quotes, to be shown as typed."""
    printable = "".join(c if c.isprintable() else " " for c in str(text)[: 10 * LONGEST_QUOTE])
    line = " ".join(printable.replace("“", '"').replace("”", '"').split())
    return f"“{shortened(line, LONGEST_QUOTE)}”"
