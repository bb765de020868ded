"""Small differences that change what a question means, and hardly move its vector."""

import re
import unicodedata

from gaset.live.wording import UNIT_WITH_CASE, folded

_COUNTS = (
    "two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen twenty"
)
_ORDINALS = "second third fourth fifth sixth seventh eighth ninth tenth"
_OTHERS = (
    "zero half twice thirty forty fifty sixty seventy eighty ninety hundred thousand million "
    "billion dozen monday tuesday wednesday thursday friday saturday sunday january february march "
    "april june july august september october november december"
)
# "One", "first" and "may" are left out, since they are seldom numbers.
NUMBER_WORDS = {
    **{word: str(value) for value, word in enumerate(_COUNTS.split(), 2)},
    **{word: str(value) for value, word in enumerate(_ORDINALS.split(), 2)},
    **{word: word for word in _OTHERS.split()},
}
_DIGIT = r"[\d²³¹¼-¾⁰-₉⅐-↋①-⑳零二两三四五六七八九十百千万]"
NUMBER = re.compile(
    rf"\d*{UNIT_WITH_CASE}"
    rf"|(?:(?<!\w)[-−.]|[$€£¥₹]|\b[a-z]+-?(?=\d))?{_DIGIT}"  # with its sign, currency or letters
    rf"(?:{_DIGIT}|[a-z%]|[.,:](?=\d)| ?[-−+*/^×÷=<>] ?(?=\d))*"
    rf"|\b(?:{'|'.join(NUMBER_WORDS)})(?=s?\b)"
)
ORDINAL_ENDING = re.compile(r"(?<=\d)(?:st|nd|rd|th)$")
NEGATION = re.compile(
    r"\b(?:not|no|never|none|nothing|nobody|neither|without|except|non|cannot|unable|\w+n't"
    r"|(?:ca|wo|do|does|did|is|are|was|were|has|have|had|could|would|should)nt"
    r"|pas|sans|jamais|nicht|kein\w*|ohne|nunca|não|sem|sin|senza|niet|geen|не|нет|без|لا|ليس|لم"
    r")\b|नहीं|[不没沒]|ない|ません|ไม่|않"
)
# The second of each pair undoes the first.
OPPOSITES = [
    tuple(re.compile(rf"\b(?:{side})(?:e?[sd]|ing)?\b") for side in pair)
    for pair in (
        (
            "on|enable|enabling|activate|activating|start|resume|allow",
            "off|disable|disabling|deactivate|deactivating|stop|stopping|pause|mute|block",
        ),
        (
            "(?:log|sign|check|opt|clock)\\w*[ -]?in",
            "(?:log|sign|check|opt|clock)\\w*[ -]?(?:out|off)",
        ),
        ("add|create|creating", "remove|removing|delete|deleting"),
        ("open", "close|closing|shut"),
        (
            "increase|raise|higher|more|maximum|upgrade",
            "decrease|reduce|lower|less|minimum|downgrade",
        ),
        ("before", "after"),
        ("deposit|import|upload", "withdraw|withdrawal|export|download"),
        ("accept|approve", "reject|decline|refuse"),
        ("show", "hide"),
    )
]
UNDOING_PREFIXES = ("un", "dis", "de", "non", "in", "im", "il", "ir")
SHORTEST_STEM = 3


def contrast(one: str, other: str) -> str:
    """Gives "number" or "negation" if the questions differ in one, and else nothing."""
    one, other = folded(one), folded(other)
    if _numbers(one) != _numbers(other):
        return "number"
    is_negated = len(NEGATION.findall(one)) != len(NEGATION.findall(other))
    return "negation" if is_negated or _undoes(one, other) or _undoes(other, one) else ""


def _numbers(text: str) -> list[str]:
    text = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
    found = (number.replace(" ", "") for number in NUMBER.findall(text))
    return [NUMBER_WORDS.get(number) or ORDINAL_ENDING.sub("", number) for number in found]


def _undoes(one: str, other: str) -> bool:
    if any(
        undo.search(one) and do.search(other) and not undo.search(other) for do, undo in OPPOSITES
    ):
        return True
    these, those = _stems(one), _stems(other)
    return any(prefix + stem in these - those for stem in those for prefix in UNDOING_PREFIXES)


def _stems(text: str) -> set[str]:
    stems = (re.sub("(?:ing|ed|es|e|s)$", "", word) for word in re.findall(r"\w+", text))
    return {stem for stem in stems if len(stem) >= SHORTEST_STEM}
