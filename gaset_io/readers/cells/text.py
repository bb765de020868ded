"""A cell as text, and what kind of text a column holds."""

import ast
import datetime as dt
import html
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from gaset_io.readers.cells import vocabulary
from gaset_io.readers.cells.names import hides_when, plain_name, plain_names

QUESTION_MARKS = tuple("?？؟")  # noqa: RUF001
NUMBER = re.compile(r"[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?|[-+]?(nan|inf)", re.IGNORECASE)
_NOT_WORDS = re.compile(r"[\d\s.,:/+TZ-]+|\w+://\S+|\S+@\S+|[\[{].*[\]}]", re.DOTALL)
_ASKING = re.compile(r"\?(?!\w)|[？؟]")  # noqa: RUF001
_TEXT_KEYS = plain_names(vocabulary.TEXT_KEYS)
_KIND_KEYS = ("type", "part_kind", "block_type", "response_type", "contentType")
_PURPOSE_KEYS = ("type", "part_kind", "block_type", "content_type", "channel", "phase")
_FOR_A_TOOL = re.compile("tool|function")
_TOOL_KEYS = (
    "functionCall",
    "functionResponse",
    "function_call",
    "function_response",
    "toolUse",
    "toolResult",
)
_UNSPOKEN = re.compile("think|thought|reasoning|analysis|commentary|context$|step")
_MEDIA = re.compile("image|audio|video|file|blob|uri$|document$")
# Open models reason in the reply itself. Some servers leave out the opening tag.
_REASONING = re.compile(
    r"<(think|thinking|reasoning)>.*?(</\1>|\Z)|.*?</think>(?=\s*\n)|.*?<\|channel\|>final<\|message\|>",
    re.DOTALL,
)
_FOLDED = re.compile(
    r"<details(?:[^>]{0,80}type=.(?:reason|think|tool|code_interp)|[^>]{0,80}>\s*<summary>\W*"
    r"(?:Thinking|Thought|Reasoning|Tool)).*?(?:</details>\s*|\Z)",
    re.DOTALL,
)
# ChatGPT wraps its markers in private characters. An entity's holds the name that was shown.
_ENTITY = re.compile('\ue200entity\ue202\\["[^"]*", ?"([^"]*)"[^\ue200\ue201]*\ue201')
_CITATION = re.compile(
    " ?(?:\ue200[^\ue200\ue201]*\ue201|【[\\d:]+†[^【】]*】"
    r"|:contentReference\[oaicite:\d+\]\{index=\d+\})|[\ue203\ue204\ue206]"
)
_SLACK_LINK = re.compile(r"<([@#!]|(?=\w+:))([^<>|\s]*)(?:\|([^<>]*))?>")
_CALL_AS_TEXT = re.compile(
    r"""\s*(<tool_call>|\[TOOL_CALLS\]|\[?\s*\{(?=.{0,300}["']name["']:)"""
    r""".{0,300}["'](arguments|args|tool_use)["'])""",
    re.DOTALL,
)
_PICTURE_KEYS = ("image", "image_url", "inline_data", "inlineData", "file_data", "fileData")
_HTML = re.compile(r"\s*<(p|div|span|html|body|ul|ol|h\d|!doctype)\b|.*?<br ?/?>", re.IGNORECASE)
_UNSHOWN = re.compile(r"(?is)<(script|style|head)\b.*?(?:</\1>|\Z)|<!--.*?(?:-->|\Z)")
_BREAK = re.compile(r"(?i)</?(?:p|div|br|li|tr|h\d)\b[^<>]*>")
_FLAGS = dict.fromkeys(("true", "t", "1", "yes", "y", "wahr", "vrai"), True) | dict.fromkeys(
    ("false", "f", "0", "no", "n", "falsch", "faux"), False
)
_PRINTED_ANSWERS = re.compile(
    r"""\{.*?["']text["']: ?(?:array\()?\[('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")?.*\}""", re.DOTALL
)


def as_reply(cell: Any) -> str:
    """Without the reasoning before it. Also from SQuAD's answers, as NumPy prints them."""
    text = as_text(cell)
    if not text.isascii() or "oaicite" in text:
        text = _CITATION.sub("", _ENTITY.sub(r"\1", text)).strip()
    if "<details" in text:
        text = _FOLDED.sub("", text).strip()
    if "<" in text and (reasoning := _REASONING.match(text)):
        return text[reasoning.end() :].strip()
    if "answer_start" in text and (match := _PRINTED_ANSWERS.fullmatch(text)):
        with suppress(ValueError, SyntaxError):
            return as_text(ast.literal_eval(match[1] or "''"))
    return text


def as_text(cell: Any) -> str:
    """Of several answers, the first. Of a message in parts, all of its text."""
    if isinstance(cell, str):
        # JSON can hold half of an emoji, which nothing can encode.
        return (cell if cell.isascii() else cell.encode(errors="replace").decode()).strip()
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.15g}"
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ")
    if isinstance(cell, dict):
        return _text_in(cell)
    if isinstance(cell, list | tuple):
        texts = filter(None, map(as_text, cell))
        return "\n".join(texts) if is_in_parts(cell) else next(texts, "")
    return "" if cell is None or isinstance(cell, np.ndarray) else str(cell)


def as_flag(cell: Any) -> bool | None:
    return _FLAGS.get(as_text(cell).lower()) if isinstance(cell, str | int | float) else None


def without_tags(text: str) -> str:
    """A help desk keeps its messages as HTML. Other text stays as it is."""
    if not _HTML.match(text):
        return text
    lines = re.sub("<[^<>]*>", "", _BREAK.sub("\n", _UNSHOWN.sub("", text))).splitlines()
    return "\n".join(filter(None, (html.unescape(line).strip() for line in lines)))


def without_slack_markup(text: str) -> str:
    def shown(link: re.Match[str]) -> str:
        return link[1].replace("!", "@") + (link[3] or link[2].removeprefix("mailto:")).lstrip("@")

    text = _SLACK_LINK.sub(shown, text)
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def is_a_call_as_text(text: str) -> bool:
    """Some loggers, and some open models, write a call to a tool where the reply would be."""
    return bool(_CALL_AS_TEXT.match(text))


def is_a_picture(part: dict[str, Any]) -> bool:
    kind = kind_of(part) or str(part.get("content_type"))
    return "image" in kind or any(map(part.get, _PICTURE_KEYS))


def is_in_parts(cell: Sequence[Any]) -> bool:
    kinds = (kind_of(part).lower() for part in cell if isinstance(part, dict))
    return any("text" in kind or kind == "paragraph" for kind in kinds)


def value_of(record: Mapping[str, Any], keys: Iterable[str]) -> Any:
    """The value under the first of these plain names that has one."""
    plain = {plain_name(key): value for key, value in record.items()}
    return next((plain[key] for key in keys if plain.get(key) not in (None, "", [])), None)


def kind_of(part: dict[str, Any]) -> str:
    return str(next(filter(None, map(part.get, _KIND_KEYS)), ""))


def is_for_a_tool(part: dict[str, Any]) -> bool:
    return bool(_FOR_A_TOOL.search(kind_of(part))) or any(map(part.get, _TOOL_KEYS))


def is_unspoken(part: dict[str, Any]) -> bool:
    """Whether a message, or a part of one, is marked as not meant for the user."""
    marks = filter(None, map(part.get, _PURPOSE_KEYS))
    flags = ((hides_when(key), value) for key, value in part.items() if isinstance(value, bool))
    return any(hiding is value for hiding, value in flags) or any(
        _UNSPOKEN.search(str(mark)) for mark in marks
    )


def _text_in(record: dict[str, Any]) -> str:
    if is_for_a_tool(record) or is_unspoken(record) or _MEDIA.match(str(record.get("type"))):
        return ""
    if isinstance(parts := record.get("parts"), list):
        return "\n".join(filter(None, map(as_text, parts)))
    return as_text(record.get("content") or record.get("text") or value_of(record, _TEXT_KEYS))


def share(matches: Iterable[object]) -> float:
    flags = list(map(bool, matches))
    return sum(flags) / len(flags) if flags else 0.0


def is_wordy(texts: Sequence[str]) -> bool:
    """Not numbers, dates, addresses or code."""
    return share(not _NOT_WORDS.fullmatch(text) for text in texts) > 0.5


def is_prose(texts: Sequence[str]) -> bool:
    return is_wordy(texts) and share(map(_is_sentence, texts)) >= 0.5


def _is_sentence(text: str) -> bool:
    if text.endswith((*QUESTION_MARKS, ".", "!", "。")) or text.count(" ") >= 2:
        return True
    return len(text) >= 5 and max(text) >= "\u0e00"  # a script without spaces


def has_question(text: str) -> bool:
    """A question mark that ends a sentence, unlike one in an address."""
    return bool(_ASKING.search(text))


def asks(texts: Sequence[str]) -> float:
    """The share that end in a question mark."""
    return share(text.endswith(QUESTION_MARKS) for text in texts)
