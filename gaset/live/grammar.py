"""A question's words, and the little of English grammar that says what part each one plays.

Only closed classes are listed. Every other word, in any language, is a content word.
"""

import re
from typing import Literal, NamedTuple

from gaset.live.wording import NARROW, PUNCTUATION, THAI_MARKS, UNSPACED

Kind = Literal["content", "person", "preposition", "conjunction", "frame", "filler"]

FEW = 3  # content words; questions that differ in no more are alike

_PERSONS = {
    "i": "i me my mine myself",
    "we": "we us our ours ourselves",
    "you": "you your yours yourself yourselves u ur",
    "he": "he him his himself",
    "she": "she her hers herself",
    "they": "they them their theirs themselves",
}
_PLAIN_PREPOSITIONS = "from by than for with of in on at as about per between before after"
_PREPOSITIONS = {
    "to": "to into onto towards",
    "during": "during while",
    **{word: word for word in _PLAIN_PREPOSITIONS.split()},
}
_FRAMES = {
    "be": "am is are was were be been being",
    "do": "do does did can ca cannot could may might will wo would shall should must have has had",
    "what": "what which",
    **{word: word for word in ("how", "it", "there", "that", "if")},
}
_CLASSES: dict[Kind, dict[str, str]] = {
    "person": _PERSONS,
    "preposition": _PREPOSITIONS,
    "frame": _FRAMES,
    "conjunction": {"and": "and or vs versus"},
    "filler": {"": "a an the some any please hi hello hey thanks just so really also not"},
}
_CLOSED = {
    form: (kind, stem)
    for kind, words in _CLASSES.items()
    for stem, forms in words.items()
    for form in forms.split()
}
# Each picks out one thing, as a name does, and an embedder hardly tells them apart.
_POINTERS = (
    "today tomorrow yesterday tonight morning afternoon evening night left right who where when why"
)
_BREAKS = re.escape(PUNCTUATION.replace("'", "") + "/-–—")
_WORD = re.compile(rf"[{UNSPACED}][{THAI_MARKS}]*|[^\s{_BREAKS}{UNSPACED}]+")
_CLITIC = re.compile(r"^'+|(?:'(?:s|m|re|d|ll|ve)?|n't)$")
# Sparing, so that a plane is no plan. The embedder matches the forms that this leaves apart.
_ENDING = re.compile(r"(?<=\w{4})(?:ing|ed|ly)$|(?<=\w{5})es?$|(?<=\w\w[^s])s$")
_SENTENCE_END = re.compile(r"(?<=[.?!:])\s+|(?<=[。؟।\n])")


class Word(NamedTuple):
    """A word of a question, with its stem and its part of speech."""

    stem: str  # the same for "ounce" and "ounces", and for "I" and "my"
    kind: Kind
    is_name: bool
    start: int
    end: int


def sentences(text: str) -> list[str]:
    """Also the lines and labels of a form."""
    return [part.strip() for part in _SENTENCE_END.split(text) if part.strip()]


def parse(text: str) -> list[Word]:
    """Without the fillers."""
    text, words = text.translate(NARROW), []
    has_case = any(word.islower() for word in text.split())
    for found in _WORD.finditer(text):
        typed = _CLITIC.sub("", found[0]) or found[0]
        plain = typed.lower()
        is_first = text[: found.start()].rstrip(" \"'“(")[-1:] in ".?!:\n"
        is_name = has_case and not is_first and typed != plain and plain != "i"
        if plain in _CLOSED and not (is_name and typed.isupper()):  # but "US" and "vitamin A"
            words.append(Word(_CLOSED[plain][1], _CLOSED[plain][0], False, *found.span()))
        else:
            is_name = is_name or plain in _POINTERS.split()
            words.append(Word(_ENDING.sub("", plain), "content", is_name, *found.span()))
    return [word for word in words if word.kind != "filler"]


def lacking(these: list[Word], those: list[Word]) -> list[Word]:
    """The content words of the first that the second lacks."""
    known = {word.stem for word in those if word.kind == "content"}
    return [word for word in these if word.kind == "content" and word.stem not in known]


def is_alike(one: str, other: str) -> bool:
    these, those = parse(one), parse(other)
    return len(lacking(these, those) + lacking(those, these)) <= FEW


def roles(words: list[Word]) -> dict[str, str]:
    """The preposition that governs each content word, or "", in the order of the text."""
    found: dict[str, str] = {}
    role, previous = "", None
    for word in words:
        if word.kind == "content":
            found.setdefault(word.stem, role)
        elif word.kind == "preposition":
            role = word.stem
        elif word.kind == "frame" or (word.kind == "person" and previous == "content"):
            role = ""
        previous = word.kind
    return found


def persons(words: list[Word]) -> dict[str, set[str]]:
    """Who stands before each content word, as its doer or its owner. "" is the end of the text."""
    found: dict[str, set[str]] = {}
    following: str | None = ""
    stems = [word.stem for word in words]
    is_anyone = stems[:3] == ["how", "do", "you"] and "i" not in stems  # "How do you boil rice?"
    for word in reversed(words):
        if word.kind == "content":
            following = word.stem
        elif word.kind == "person" and following is not None:
            found.setdefault(following, set()).add("i" if is_anyone else word.stem)
            following = None
    return found


def places(words: list[Word], index: int) -> set[tuple[str, str]]:
    """Where a word stands: what it comes after, and what it comes straight before."""
    shared = ("content", "preposition")
    before = next((word for word in reversed(words[:index]) if word.kind != "person"), None)
    found = {("after", before.stem)} if before and before.kind in shared else set()
    return found | {("before", w.stem) for w in words[index + 1 : index + 2] if w.kind == "content"}
