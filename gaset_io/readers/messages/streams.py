"""A reply that was logged chunk by chunk."""

import re
from itertools import pairwise
from typing import Any

# Where a chunk has its piece of text. The first group is found only in streams.
DELTAS = """choices.0.delta.content delta.text contentBlockDelta.delta.text
    delta.message.content.text textDelta token.text delta"""
PIECES = """candidates.0.content.parts choices.0.text message.content outputs.0.text outputText
    generation completion response answer content text token value"""
_DELTAS, _PIECES = ([path.split(".") for path in text.split()] for text in (DELTAS, PIECES))
_MARKS = re.compile("delta|chunk|token$|text-generation|stream[-_]", re.IGNORECASE)
_OF_A_REPLY = re.compile("response|output|reply|completion|chunk|stream", re.IGNORECASE)
_ASIDE = re.compile("reason|think|thought|tool|function|argument|audio|refusal|error")
_MID_SENTENCE = re.compile(r"[\w,] \|[a-z].|.[\w,]\| [a-z]")
_NOT_IN_CHUNKS = ("role", "key", "request", "prompt", "question", "messages", "sender", "author")
_ONLY_IN_CHUNKS = ("done", "event", "candidates", "choices", "outputText", "generation")


def joined(chunks: list[Any], key: str) -> str | None:
    """None: they are not the chunks of a stream."""
    if isinstance(chunks[0], str) and _OF_A_REPLY.search(key) and _are_fragments(chunks):
        return "".join(map(str, chunks))
    if not isinstance(first := chunks[0], dict) or not first.keys().isdisjoint(_NOT_IN_CHUNKS):
        return None
    head = [chunk for chunk in chunks[:8] if isinstance(chunk, dict)]
    is_stream = any(_piece(chunk, _DELTAS) or _MARKS.search(_kind(chunk)) for chunk in head)
    if not is_stream and len(chunks) > 1 and _OF_A_REPLY.search(key):
        is_marked = re.search("(?i)chunk|stream", key) or not first.keys().isdisjoint(
            _ONLY_IN_CHUNKS
        )
        is_stream = bool(is_marked) or _are_fragments([_piece(chunk, _PIECES) for chunk in head])
        # An editor's chat mixes pieces of text with other events.
        has_values = any(isinstance(chunk.get("value"), str) for chunk in head)
        is_stream |= has_values and any({"kind", "supportHtml"} & chunk.keys() for chunk in head)
    if not is_stream:
        return None
    spoken = [c for c in chunks if isinstance(c, dict) and not _ASIDE.search(_kind(c))]
    spoken = [c for c in spoken if _at(c, ["choices", "0", "index"]) in (None, 0)]
    # A stream of deltas may end with its whole text again.
    return next(
        filter(None, ("".join(_piece(c, p) for c in spoken) for p in (_DELTAS, _PIECES))), ""
    )


def _are_fragments(texts: list[Any]) -> bool:
    """Several answers to one question would not start or end with a space."""
    pieces = [text for text in texts[:20] if isinstance(text, str) and len(text) < 40]
    joints = (
        a[-2:] + "|" + b[:2] for a, b in pairwise(t for t in texts[:20] if isinstance(t, str))
    )
    is_spaced = len(texts) > 2 and sum(text != text.strip(" ") for text in pieces) > 1
    return is_spaced or any(map(_MID_SENTENCE.fullmatch, joints))


def _kind(chunk: dict[str, Any]) -> str:
    return str(
        chunk.get("type")
        or chunk.get("event")
        or chunk.get("event_type")
        or chunk.get("object")
        or chunk.get("kind")
        or ""
    )


def _piece(chunk: dict[str, Any], paths: list[list[str]]) -> str:
    for path in paths:
        if path[0] in chunk and isinstance(found := _at(chunk, path), str):
            return found
        if path[-1] == "parts" and isinstance(parts := _at(chunk, path), list):
            shown = (p for p in parts if isinstance(p, dict) and not p.get("thought"))
            return "".join(str(part.get("text", "")) for part in shown)
    return ""


def _at(value: Any, path: list[str]) -> Any:
    for step in path:
        if isinstance(value, list):
            value = value[0] if value and step == "0" else None
        else:
            value = value.get(step) if isinstance(value, dict) else None
    return value
