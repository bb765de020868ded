"""Whether two questions are the same question, and the words in which they differ."""

import re
import unicodedata
from difflib import SequenceMatcher

# Full-width forms. NFKC would fold these too, but it also turns 10² into 102.
NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {ord("’"): ord("'")}
# Not the "!" of 5!, nor the dots of "cd ..".
CLOSING_MARK = re.compile(r"(?:(?<![\d)!])[?!]+|\?+|(?<![. ])\.|[。؟।\u06d4]+)$")
UNIT_WITH_CASE = r"\d ?(?:[kKmMgGtT][bB](?:ps|/s)?|[mM](?:[WVAJ]h?|Hz))\b"  # mW is not MW
UNSPACED = "\u0e01-\u0e5b\u3040-\u30ff\u3400-\u9fff"  # Thai, Japanese and Chinese go by the letter
THAI_MARKS = "\u0e31\u0e33-\u0e3a\u0e47-\u0e4e"
WORD = re.compile(rf"[{UNSPACED}][{THAI_MARKS}]*|[^\s{UNSPACED}]+")
PUNCTUATION = "?!.,;:\"'“”\u2018()[]«»¿¡。、؟،।\u06d4"

Span = tuple[int, int]


def folded(text: str) -> str:
    """Without the differences of case and spacing that carry no meaning."""
    text = " ".join(unicodedata.normalize("NFC", text).translate(NARROW).split())
    parts = re.split(f"({UNIT_WITH_CASE})", text)
    # Not casefold, to which Maße is Masse.
    return "".join(part if place % 2 else part.lower() for place, part in enumerate(parts))


def wording(question: str) -> str:
    """Two questions are exact repeats if this is the same for both."""
    words = folded(question)
    return CLOSING_MARK.sub("", words).rstrip() or words


def differences(one: str, other: str) -> tuple[list[Span], list[Span]]:
    """Where each text has words that the other lacks at that place."""
    (these, these_spans), (those, those_spans) = _words(one), _words(other)
    in_one, in_other = [], []
    for change, a, b, c, d in SequenceMatcher(None, these, those, autojunk=False).get_opcodes():
        if change in ("replace", "delete"):
            in_one.append((these_spans[a][0], these_spans[b - 1][1]))
        if change in ("replace", "insert"):
            in_other.append((those_spans[c][0], those_spans[d - 1][1]))
    return in_one, in_other


def _words(text: str) -> tuple[list[str], list[Span]]:
    words, spans = [], []
    for found in WORD.finditer(text):
        narrow = found[0].translate(NARROW)
        if word := narrow.strip(PUNCTUATION):
            start = found.start() + narrow.index(word)
            words.append(folded(word))
            spans.append((start, start + len(word)))
    return words, spans
