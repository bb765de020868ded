"""The columns by which a log marks a failed call, or a step that called no model."""

import re
from collections.abc import Callable, Iterable

from gaset_io.readers.cells import names, vocabulary
from gaset_io.readers.cells.names import plain_name, plain_names
from gaset_io.readers.cells.text import as_text
from gaset_io.readers.table import Table

_AROUND = plain_names(vocabulary.AROUND_A_STATUS)
_FAILURES, _ERRORS = plain_names(vocabulary.FAILURES), plain_names(vocabulary.ERRORS)
_STEP_KEYS = plain_names(vocabulary.STEP_KEYS)
_CALLS, _STEPS = plain_names(vocabulary.CALLS), plain_names(vocabulary.STEPS)
_ENDINGS, _CUT_OFF = frozenset(plain_names(vocabulary.ENDINGS)), plain_names(vocabulary.CUT_OFF)
FAILED, CACHED = "a failed call", "served by a cache"
_NO = ("0", "false", "no")
_NOTHING = ("", "none", "null", "nan", "na", "ok", "success", *_NO)
_HTTP_ERROR = re.compile(r"[45]\d\d(\.0)?( .*)?")
# What loggers put in place of text that they cut short or withheld, and how to avoid that.
CUTS = {
    re.compile("litellm_truncated"): "raise MAX_STRING_LENGTH_PROMPT_IN_DB",
    re.compile("^redacted-by-litellm$"): "set turn_off_message_logging to false",
    re.compile("^__REDACTED__$"): "unset OPENINFERENCE_HIDE_INPUTS and OPENINFERENCE_HIDE_OUTPUTS",
    re.compile(
        r"(\.\.\.|…) ?([\[(<][^\])>]{0,40}truncated|truncated\W*$)"
        r"|[\[<][^\[\]<>]{0,40}truncated[^\[\]<>]{0,60}[\]>]\.{0,3}$",
        re.IGNORECASE,
    ): "raise its limit on the length of a text",
}


def why_cut(text: str) -> str:
    """Empty if the text is whole."""
    if not any(word in text.lower() for word in ("truncated", "redacted")):
        return ""
    remedies = (remedy for marker, remedy in CUTS.items() if marker.search(text))
    return next((f"the logger cut its text; to avoid that, {remedy}" for remedy in remedies), "")


def failure_test(name: str) -> Callable[[str], object] | None:
    """Whether a cell of this column says that its call failed. None: no cell of it would."""
    name = re.sub(r" \(\d+\)$", "", name).replace("gen_ai.", "")
    if names.consists_of(name, ("status", "statuscode"), _AROUND):
        codes = ("2",) if name.endswith("status.code") else ()  # OpenTelemetry's
        return lambda text: _HTTP_ERROR.fullmatch(text) or _word(text) in (*_FAILURES, *codes)
    if names.consists_of(name, ("level", "severity"), _AROUND):
        return lambda text: _word(text) in _FAILURES
    if names.consists_of(name, ("success", "succeeded", "ok"), _AROUND):
        return lambda text: _word(text) in _NO
    if names.consists_of(name, _ERRORS, (*_AROUND, "status")):
        return lambda text: _word(text) not in _NOTHING
    if _says_why_it_ended(name):
        return lambda text: _word(text) in _CUT_OFF
    if is_a_cache_flag(name):
        return lambda text: _word(text) in ("true", "t", "1", "yes", "hit")
    return None


def is_a_cache_flag(name: str) -> bool:
    """Such a row's answer was written for another question, and cost nothing."""
    return plain_name(name.rpartition(".")[2]).removeprefix("is") == "cachehit"


def is_cut_off(marks: Iterable[tuple[str, str]]) -> bool:
    return any(_word(value) in _CUT_OFF and _says_why_it_ended(key) for key, value in marks)


def _says_why_it_ended(name: str) -> bool:
    return not _ENDINGS.isdisjoint(names.words_of(name[-names.LONGEST_NAME :]))


def holds_steps(table: Table, name: str) -> bool:
    """A trace has a row for each step, and its outer steps repeat the model's call."""
    if plain_name(name.rpartition(".")[2]) not in _STEP_KEYS:
        return False
    kinds = set(map(_word, set(map(as_text, table.columns[name])))) - {""}
    return not kinds.isdisjoint(_CALLS) and kinds <= {*_CALLS, *_STEPS}


def is_other_step(kind: str) -> bool:
    return _word(kind) not in _CALLS


def _word(text: str) -> str:
    return plain_name(text[:30])
