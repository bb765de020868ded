"""Which scripts a text is written in, and whether one in Latin letters is English."""

import re
import threading
import unicodedata
from collections import Counter
from collections.abc import Set
from functools import cache
from typing import Any

from gaset_io.errors import InputError, quoted

LATIN = "LATIN"
# Letters that belong to no language of their own: such as one that repeats a Chinese character.
NEUTRAL = frozenset({"", "MODIFIER", "IDEOGRAPHIC"})
# The identifier knows more, but each rare one only adds a way to misjudge a name or a drug.
IN_LATIN_LETTERS = (
    "af az ca cs cy da de es et eu fi fr ha hr ht hu id ig is it lt lv ms nl no pl pt ro rw sk sl "
    "so sq sv sw tl tr uz vi yo zu"
)
# Common in English and rare elsewhere, so not "a", "in", "me", "no", "to" or "was".
ENGLISH_WORDS = re.compile(
    r"\b(?:the|and|what|how|why|when|where|which|who|you|your|it|its|this|that|there|they|with"
    r"|from|about|does|did|can|could|would|should|not|get|need|want|please|if|any|been|are"
    r"|(?:do|i) (?:i|have|am)|is (?:a|my)|of|my)\b",
    re.IGNORECASE,
)
WORDS_FOR_ONE_ENGLISH = 4
CHARACTERS_READ = 400

_loading = threading.Lock()


def is_within(known: Set[str], text: str) -> bool:
    """It has letters or digits, and no letter of another script. To a model, emoji are all one."""
    return any(map(str.isalnum, text)) and _scripts(text).keys() <= known


def is_mostly_outside(known: Set[str], text: str) -> bool:
    """A third is enough: one Chinese character says as much as several Latin letters."""
    counts = _scripts(text[:CHARACTERS_READ])
    return 3 * sum(count for name, count in counts.items() if name not in known) > counts.total()


def odds_against_english(text: str) -> float:
    """For a text in Latin letters: the log odds of the likeliest other language, to English."""
    if _is_plainly_english(text):
        return 0
    with _loading:
        identifier = _identifier()
    scores = dict(identifier.rank(re.sub(r"\S*(?:://|@)\S*", "", text[:CHARACTERS_READ])))
    english = scores.pop("en")
    return float(max(scores.values()) - english)


def _scripts(text: str) -> Counter[str]:
    """How many letters there are of each, by Unicode's name for it, such as "THAI"."""
    if text.isascii():
        return Counter({LATIN: sum(map(str.isalpha, text))})
    letters = filter(str.isalpha, unicodedata.normalize("NFKC", text))
    return Counter(name for name in map(_script, letters) if name not in NEUTRAL)


def _is_plainly_english(text: str) -> bool:
    """A quick test that most English sentences pass, which spares them the identifier."""
    start = text[:CHARACTERS_READ]
    return len(ENGLISH_WORDS.findall(start)) * WORDS_FOR_ONE_ENGLISH >= len(start.split())


@cache
def _script(letter: str) -> str:
    return re.split("[ -]", unicodedata.name(letter, ""))[0]


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier  # type: ignore[import-untyped]

    try:
        identifier = LanguageIdentifier.from_model_file(MODEL_FILE)
    except OSError as error:  # it unpacks its model into a temporary file
        raise InputError(
            f"The text’s language could not be checked: {quoted(error.strerror)}. Make room in "
            "the folder for temporary files, and try again."
        ) from None
    identifier.set_languages(["en", *IN_LATIN_LETTERS.split()])
    return identifier
