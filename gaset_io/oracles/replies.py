"""The answer in a chat completion, without the model's reasoning, and only if it is whole."""

import re
from typing import Any

from gaset_io import openai_client
from gaset_io.errors import InputError, quoted
from gaset_io.text import LONGEST, printable

# Servers have many words for a good ending too, so an unknown word is not taken for a bad one.
CUT_OFF = re.compile(
    "length|max|limit|exceed|truncat|incomplete|insufficient|abort|cancel|error|time_?out|_call",
    re.IGNORECASE,
)
FILTERED = re.compile("filter|safety|sensitive|refusal|recitation|guardrail", re.IGNORECASE)
_TAG = "(?:think|thinking|thought|reasoning)"
REASONING_BEGINS = re.compile(rf"<{_TAG}>|\[THINK]|<\|channel\|>analysis")
REASONING_ENDS = re.compile(rf"(?<!`)</{_TAG}>|\[/THINK]|<\|channel\|>final<\|message\|>")
STANDS_ALONE = re.compile(
    r"(?:^|[:.!\n])[^\w]*(yes|no)\b[*_\"'”`]*(?= *(?:$|[\n.,!:;(—–]|- ))", re.I
)
FINAL = re.compile(r"\b(?:final answer|verdict)(?: is)?\W+(yes|no)\b(?! \w)", re.IGNORECASE)
HEDGE = re.compile(r"\b(?:but|however|although|unless|unsure|not sure|maybe|partly)\b|\?", re.I)


def answer_in(choices: Any, model_name: str, key: str | None) -> str:
    model = f"The model {quoted(model_name)}"
    if not choices:
        raise InputError(f"{model} sent no reply. Try again, or check OPENAI_BASE_URL.")
    message, ending = choices[0].message, str(choices[0].finish_reason)
    if message.refusal or FILTERED.search(ending):
        reason = openai_client.without_key(message.refusal or "content filter", key)
        raise InputError(
            f"{model} refused to answer: {quoted(reason)}. Use other words, or let a person answer."
        )
    if CUT_OFF.search(ending):
        raise InputError(
            f"{model} was cut off before it finished ({quoted(ending)}). Try again, ask for "
            "shorter answers in the system prompt, or raise GASET_MAX_TOKENS."
        )
    text = printable(without_reasoning(_text_of(message.content)))
    if not text:
        raise InputError(f"{model} returned empty text. Try again, or choose another model.")
    if len(text) > LONGEST["answer"]:
        raise InputError(
            f"{model} wrote {len(text):,} characters, and an answer can have "
            f"{LONGEST['answer']:,}. Ask for shorter answers in the system prompt."
        )
    if key and len(key) >= 2 * openai_client.SHORTEST_SECRET:
        return text.replace(key, "[key]")
    return text


def verdict_in(reply: str) -> bool | None:
    """Yes or no, if the reply leaves no doubt. "No idea" and "Yes, but" are neither."""
    words = [word.lower() for word in STANDS_ALONE.findall(reply)]
    if final := FINAL.findall(reply):
        words = [final[-1].lower()]
    elif HEDGE.search(reply):
        return None
    return words[0] == "yes" if len(set(words)) == 1 else None


def without_reasoning(text: str) -> str:
    """The opening tag is missing when the server's template has put it in the prompt."""
    text = text.lstrip()
    begins, ends = REASONING_BEGINS.search(text), REASONING_ENDS.search(text)
    if begins and begins.start() == 0:
        return text[ends.end() :] if ends else ""
    is_about_the_tags = begins and ends and begins.start() < ends.start()
    return text[ends.end() :] if ends and not is_about_the_tags else text


def _text_of(content: Any) -> str:
    if not isinstance(content, list):
        text: str = content or ""
        return text
    parts = ({"text": part} if isinstance(part, str) else part for part in content)
    return "".join(
        part.get("text") or ""
        for part in parts
        if part.get("type", "text") in ("text", "output_text") and not part.get("thought")
    )
