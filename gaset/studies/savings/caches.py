"""The threshold, as other semantic caches take it, and the conditions under which it holds."""

import re
from typing import NamedTuple

from gaset_io import openai_client
from gaset_io.embedders.hashing import Hashing
from gaset_io.embedders.minilm import MiniLM
from gaset_io.embedders.multilingual import Multilingual
from gaset_io.errors import quoted
from gaset_io.source import Source
from gaset_io.vectors import TWO_EMBEDDERS

SMALLEST = 0.00001  # Redis puts identical vectors about 6e-08 apart, so 0 would miss repeats
ONLY_OURS = {each.name: each.kind for each in (Multilingual, Hashing)}
# A file can name its embedder, so only a plain name may reach a line of code.
REMOTE = re.compile(r"(?P<model>[\w./:@-]+) at (?P<server>\S+), first [\d,]+ bytes")
ALL_MESSAGES = (
    "LiteLLM embeds all of a request’s messages together, so a system prompt makes different "
    "questions look alike, and many more answers are wrong."
)


class Advice(NamedTuple):
    """To be shown whole, and in this order."""

    warning: str  # empty, unless the values do not suit this log
    lines: dict[str, str]  # for each product, the arguments as one would type them
    notes: list[str]


def settings_for(distance: float) -> dict[str, dict[str, float]]:
    """RedisVL takes a cosine distance, and LiteLLM a similarity, which is 1 − distance."""
    distance = max(distance, SMALLEST)
    return {
        "RedisVL": {"distance_threshold": distance},
        "LiteLLM": {"similarity_threshold": round(1 - distance, 10)},
    }


def advice(distance: float, source: Source) -> Advice:
    embedder = source.embedder or ""
    if embedder.startswith(TWO_EMBEDDERS):  # a cache embeds only the questions
        embedder = embedder.removeprefix(TWO_EMBEDDERS).rpartition("; ")[0]
    if embedder in ONLY_OURS:
        warning = (
            "This threshold cannot be carried over to RedisVL or LiteLLM, since neither offers "
            f"the embedder {quoted(ONLY_OURS[embedder])}. Run the log again with the embedder "
            "that your cache uses, or with its vectors."
        )
        return Advice(warning, {}, [f"Even then, the question must be bare. {ALL_MESSAGES}"])

    choices, about_embedder = _embedder_in_each(embedder)
    lines = {
        product: ", ".join([f"{name}={_plain(value)}", *choices.get(product, [])])
        for product, options in settings_for(distance).items()
        for name, value in options.items()
    }
    lines["LiteLLM"] += "  # only for a bare question"
    warning, notes = "", [about_embedder]
    if source.has_system_prompt:
        warning = (
            "This log has a system prompt, and LiteLLM’s value holds only for a bare question. "
            f"{ALL_MESSAGES} Use RedisVL, and give it the question alone."
        )
    else:
        notes.append(f"Both values hold only for a bare question. {ALL_MESSAGES}")
    if distance < SMALLEST:
        notes.append(
            "A distance of 0 would miss repeats in Redis, so these values allow a little more. "
            "An exact cache does the same job with no embedder."
        )
    return Advice(warning, lines, notes)


def _embedder_in_each(embedder: str) -> tuple[dict[str, list[str]], str]:
    """The argument that chooses it in each product, and what else the user has to know."""
    note = "Neither cache uses this run’s embedder by default, and another needs another threshold."
    if embedder == MiniLM.name:
        model = "all-MiniLM-L6-v2"
        vectorizer = f'HFTextVectorizer("sentence-transformers/{model}")'
        note += " LiteLLM does not run MiniLM itself: serve it, under that name in its model_list."
    elif remote := REMOTE.fullmatch(embedder):
        model = remote["model"]
        vectorizer = f'OpenAITextVectorizer("{model}")'
        if remote["server"] != openai_client.OFFICIAL_SERVER:
            note += f" Point each cache at the server {quoted(remote['server'])}."
    else:
        named = f" ({quoted(embedder)})" if embedder not in ("", "unknown") else ""
        return {}, (
            f"These values hold only for the embedder that made this run’s vectors{named}. Set "
            "the cache to use it, or they cannot be carried over."
        )
    return {
        "RedisVL": [f"vectorizer={vectorizer}"],
        "LiteLLM": [f'redis_semantic_cache_embedding_model="{model}"'],
    }, note


def _plain(value: float) -> str:
    return f"{value:f}".rstrip("0").removesuffix(".")
