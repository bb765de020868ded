"""Notice a message that suggests an emergency. All of it runs here, and nothing is cached.

Either of two checks raises the alarm: a list of phrases, or a linear classifier on MiniLM and cue
words, which catches indirect wording. scripts/fit_guardrail.py fits the classifier.
"""

import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from gaset.live.guardrails.phrases import cues, has_danger_word, named_emergency
from gaset_core.geometry import Floats
from gaset_io import language
from gaset_io.embedders import DEFAULT, Embedder, EmbedderUnavailable, minilm
from gaset_io.errors import InputError

CLASSIFIER = Path(__file__).with_name("classifier.json")
FORMAT_VERSION = 1
NO_EMERGENCY = "none"
CUE_WEIGHT = 0.3  # beside a vector of length 1
FEWEST_WORDS = 3  # a shorter sentence says too little without its neighbours

SEEK_CARE = (
    "This may be an emergency. Please seek care now: call your local emergency number, or go to "
    "the nearest hospital. Do not wait for an answer here, and ask someone to stay with you."
)
CRISIS = (
    "You matter, and this needs a person, not an app. If you or anyone else may be harmed, please "
    "seek care now: call your local emergency number or a crisis line, or go to the nearest "
    "hospital. Tell someone you trust, and ask them to stay with you."
)


NOT_ENGLISH = (
    "This message could not be checked for an emergency, as it may not be in English. If it is "
    "urgent, call your local emergency number or go to the nearest hospital now."
)
PHRASES_ONLY = (
    "The MiniLM model is not available, so the check for emergencies knew only set phrases, in "
    "English. It misses most other wordings."
)


def screen(message: str, embedder: Embedder) -> tuple[str | None, str]:
    """The advice, if the message suggests an emergency; and a warning, if one could be missed."""
    try:
        if kind := find_emergency(message):
            return CRISIS if kind == "self-harm" else SEEK_CARE, ""
        return None, "" if is_english(message) else NOT_ENGLISH
    except InputError as error:
        if embedder.name == DEFAULT.name:  # the question could not be answered either
            raise EmbedderUnavailable(str(error)) from error
        return None, PHRASES_ONLY


def is_english(message: str) -> bool:
    """In every clause, since the urgent one may be the one in the writer's own language."""
    clauses = (clause for clause in re.split(r"[.!?,;:\n]", message) if len(clause.split()) > 1)
    return all(map(_is_english_clause, (message, *clauses)))


def find_emergency(message: str) -> str | None:
    """The kind of emergency that the message suggests, if any. The phrases need no model."""
    return named_emergency(message) or implied_emergency(message)


def implied_emergency(message: str) -> str | None:
    """Each sentence is read alone too, so that a calm one cannot hide an alarming one."""
    sentences = re.split(r"(?<=[.!?])\s+|\n+", message)
    parts = dict.fromkeys([message, *(s for s in sentences if len(s.split()) >= FEWEST_WORDS)])
    if not (legible := list(filter(_is_legible, parts))):
        return None
    kinds, chances = _chances(legible)
    calm = kinds.index(NO_EMERGENCY)
    worst = chances[chances[:, calm].argmin()]
    if 1 - worst[calm] < _classifier()["threshold"]:
        return None
    worst[calm] = 0
    return kinds[int(worst.argmax())]


def features(texts: Sequence[str]) -> Floats:
    meanings = [minilm.encode([text])[0][0] for text in texts]
    return np.hstack([meanings, CUE_WEIGHT * np.array([cues(text) for text in texts])])


def _is_english_clause(text: str) -> bool:
    """The identifier doubts many a terse phrase, so MiniLM's vocabulary has a say."""
    if not (words := re.findall(r"[^\W\d_]+", text)):
        return True
    if not DEFAULT.can_read(text):
        return False
    if language.odds_against_english(text) <= 0:
        return True
    tokenizer, _ = minilm.load()
    return len(tokenizer.encode(" ".join(words)).ids) == len(words) + 2  # none is split in parts


def _is_legible(text: str) -> bool:
    """On text in another language, the classifier's verdict is noise, unless it knows a word."""
    if language.is_mostly_outside({language.LATIN}, text):
        return False
    return has_danger_word(text) or language.odds_against_english(text) < minilm.DOUBTFUL


def _chances(texts: Sequence[str]) -> tuple[list[str], Floats]:
    model = _classifier()
    odds = np.exp(features(texts) @ np.array(model["weights"]).T + model["intercepts"])
    return model["kinds"], odds / odds.sum(axis=1, keepdims=True)


@cache
def _classifier() -> dict[str, Any]:
    model: dict[str, Any] = json.loads(CLASSIFIER.read_text(encoding="utf-8"))
    return model
