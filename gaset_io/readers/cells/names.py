"""How well a column's name fits a role, in any letter case, style or major language."""

import re
from collections.abc import Collection, Iterable
from functools import cache, lru_cache

from gaset_io.readers.cells import vocabulary
from gaset_io.readers.table import plain_name as plain_name

# From the best fit to the worst: question, user_question, utterance, question_2b, title.
EXACT, CLEAR, LIKELY, LOOSE, VAGUE = 5, 4, 3, 2, 1
BOTH = 10  # added to a header's fit when it names a question and what goes with it
SIDES = ("question", "answer")
LONGEST_NAME, MOST_WORDS = 80, 5
SENTENCE_ENDS = tuple(".?!。？！؟")  # noqa: RUF001
_WORD_BREAK = re.compile(r"[\s_.\-/:,;()\[\]@#*]+|(?<=[a-z])(?=[A-Z0-9])")
_REMEMBERED = 2**15  # enough for the names in the widest table, and their words
_UNSPACED_SCRIPTS = "\u0e00"  # Thai, and the East Asian scripts after it


def plain_names(text: str) -> tuple[str, ...]:
    return tuple(map(plain_name, text.split()))


@lru_cache(maxsize=_REMEMBERED)
def words_of(name: str) -> tuple[str, ...]:
    return tuple(filter(None, map(plain_name, _WORD_BREAK.split(name))))


_SURE, _LIKELY, _VAGUE = (
    {role: plain_names(text) for role, text in names.items()}
    for names in (vocabulary.SURE, vocabulary.LIKELY, vocabulary.VAGUE)
)
_FILLERS, _ABOUT = plain_names(vocabulary.FILLERS), plain_names(vocabulary.ABOUT)
_VECTORS = plain_names(vocabulary.VECTORS)
_COUNTS = frozenset(plain_names(vocabulary.COUNTS))
_ENVELOPES = plain_names(vocabulary.ENVELOPES)
_CONVERSATIONS, _HISTORY = plain_names(vocabulary.CONVERSATIONS), plain_names(vocabulary.HISTORY)
_HIDING, _SHOWING = plain_names(vocabulary.HIDING), plain_names(vocabulary.SHOWING)
_AROUND_A_FLAG = plain_names(vocabulary.AROUND_A_FLAG)
_TEXT_KEYS = plain_names(f"{vocabulary.TEXT_KEYS} en english raw original")


def fit(name: str, role: str) -> tuple[int, int]:
    """A grade from EXACT down to 0, and a tie-break. Higher is better in both."""
    return _fit(name, role) if len(name) <= LONGEST_NAME else (0, 0)


@lru_cache(maxsize=2 * _REMEMBERED)
def _fit(name: str, role: str) -> tuple[int, int]:
    plain, words = plain_name(name), words_of(name)
    sure, likely = _SURE[role], _LIKELY[role]
    if plain in sure:
        return EXACT, -sure.index(plain)
    if name.rstrip().endswith(SENTENCE_ENDS) or len(words) > MOST_WORDS:
        return 0, 0
    if role == "question" and "system" in words:
        return 0, 0
    if not _COUNTS.isdisjoint(words_of(name.rpartition(".")[0])):  # as in tokenUsage.prompt
        return 0, 0
    leaf = plain_name(name.rpartition(".")[2])  # of a nested key
    fillers = (*_FILLERS, "title") if role == "question" else _FILLERS
    core = [word for word in words if word not in fillers]
    if leaf in sure and len(leaf) > 1:
        return CLEAR, -len(words)
    if "." in name and leaf in _FILLERS and leaf not in _TEXT_KEYS:  # as in response.model
        return 0, 0
    if role in SIDES and words[-1:] in (("name",), ("model",)) and _mentions(words, sure):
        return LOOSE, -len(words)  # as in promptName
    if (len(core) == 1 and core[0] in sure) or plain in _compounds(role):
        return CLEAR, -len(words)
    for candidate in (plain, *(core if len(core) == 1 else ())):
        if candidate in likely:
            return LIKELY, -likely.index(candidate) - len(likely) * (candidate != plain)
    inner = [word for word in core if word not in _ENVELOPES]
    if "." in name and inner and all(word in likely or word in sure for word in inner):
        return LIKELY, -len(likely) * len(words)  # as in request.kwargs.input
    if _mentions(words, sure):
        return LOOSE, -len(words)
    for candidate in (plain, leaf):
        if candidate in _VAGUE[role]:
            return VAGUE, -_VAGUE[role].index(candidate)
    return (VAGUE, -len(_VAGUE[role])) if last_key(name) in likely else (0, 0)


def last_key(name: str) -> str:
    """Of a nested name, without the envelope that a tracing tool adds."""
    keys = reversed([plain_name(key) for key in name.split(".")])
    return next((key for key in keys if key not in _ENVELOPES), "")


@cache
def _compounds(role: str) -> set[str]:
    """Such as USERQUESTION or Kundenfrage."""
    pairs = [(filler, core) for filler in _FILLERS for core in _SURE[role] if len(core) > 3]
    return {joined for filler, core in pairs for joined in (filler + core, core + filler)}


def _mentions(words: tuple[str, ...], sure: tuple[str, ...]) -> bool:
    is_a_flag = words[:1] in (("is",), ("has",))
    if is_a_flag or any(word in _ABOUT and word not in sure for word in words):
        return False
    if any(len(word) > 1 and word in sure for word in words):
        return True
    joined = "".join(words)
    if len(joined) > 2 * MOST_WORDS or max(joined, default="") < _UNSPACED_SCRIPTS:
        return False
    about = ("id", *(word for word in _ABOUT if word >= _UNSPACED_SCRIPTS and word not in sure))
    found = any(len(word) > 1 and word >= _UNSPACED_SCRIPTS and word in joined for word in sure)
    return found and not any(word in joined for word in about)


def consists_of(name: str, needed: Collection[str], allowed: Collection[str]) -> bool:
    """Whether the name has one of the needed words, and otherwise only allowed ones."""
    words = words_of(name[:LONGEST_NAME])
    core = [word for word in words if word not in allowed]
    return plain_name(name) in needed or (bool(core) and all(word in needed for word in core))


def names_both_sides(cells: Iterable[str]) -> bool:
    """A test that is quick enough for every row: whether it says "question" and "answer"."""
    words = {cell.strip("\ufeff ").casefold() for cell in cells if 1 < len(cell) < 16}
    return len(words) > 1 and all(not words.isdisjoint(_SURE[side]) for side in SIDES)


def names_a_system_prompt(name: str) -> bool:
    last = name.removesuffix(".parts").rpartition(".")[2]
    about = ("prompt", "message", "instruction", "instructions")
    return name.endswith(".instructions") or consists_of(last, ("system", "systemprompt"), about)


def names_a_conversation(name: str) -> bool:
    return (
        consists_of(name.rpartition(".")[2], _CONVERSATIONS, ("id", "uuid", "sid"))
        or (plain_name(name).removesuffix("id") in _CONVERSATIONS)
        or name.endswith(("conversation.id", "session.id"))
    )


def names_a_transcript(name: str) -> bool:
    return not {"transcript", "conversation", "dialog", "dialogue", "chat"}.isdisjoint(
        words_of(name[:LONGEST_NAME])
    )


def names_a_previous_call(name: str) -> bool:
    return plain_name(name.rpartition(".")[2]) in ("previousresponseid", "previousinteractionid")


@lru_cache(maxsize=_REMEMBERED)
def hides_when(name: str) -> bool | None:
    """The value with which a flag of this name keeps a message from the asker. None: neither."""
    last = name.rpartition(".")[2]
    if consists_of(last, _HIDING, _AROUND_A_FLAG):
        return True
    return False if consists_of(last, _SHOWING, _AROUND_A_FLAG) else None


def names_a_history(name: str) -> bool:
    return consists_of(name.rpartition(".")[2], _HISTORY, _CONVERSATIONS)


def names_a_vector(name: str) -> bool:
    if len(name) > LONGEST_NAME or len(words := words_of(name)) > MOST_WORDS:
        return False
    return any(word in _VECTORS or "embedding" in word for word in words)


def embeds(vector: str, text: str) -> bool:
    """Whether a column of vectors is named after this column of text."""
    rest = [word for word in words_of(vector) if word not in _VECTORS]
    return bool(rest) and rest == list(words_of(text))


def side_of(name: str) -> str | None:
    """Whose vectors a column, array or file holds, if its name says."""
    words = [re.sub("(embeddings?|vectors?)$", "", word) for word in words_of(name)]
    for role, extra in (("answer", ("output", "ans", "target")), ("question", ("input",))):
        if any(word in _SURE[role] or word in extra for word in words):
            return role
    return None


def header_fit(names: Iterable[str], chosen: Iterable[str] = ()) -> int:
    """How much a row of cells, or a record's keys, look like the names that we need."""
    wanted = {plain_name(name) for name in chosen if not name.isdigit()} - {""}
    grades = []
    for name in names:
        if len(name) > LONGEST_NAME or not any(map(str.isalpha, name)):
            continue
        named = EXACT * (plain_name(name) in wanted)
        partner = max(
            fit(name, "answer")[0],
            min(fit(name, "label")[0], LIKELY),
            LIKELY * names_a_vector(name),
        )
        grades.append((max(named, fit(name, "question")[0]), max(named, partner)))
    grades = sorted(filter(any, grades), key=max, reverse=True)[:20]
    pairs = (
        BOTH * (min(first[0], second[1]) > 0) + first[0] + second[1]
        for i, first in enumerate(grades)
        for j, second in enumerate(grades)
        if i != j
    )
    return max([0, *map(max, grades), *pairs])


def names_a_detail(name: str) -> bool:
    """Such as response_format or answer_id."""
    return any(word in _ABOUT for word in words_of(name[:LONGEST_NAME]))
