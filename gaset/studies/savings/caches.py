"""The threshold, as other semantic caches take it."""

from gaset.studies.savings.result import Savings
from gaset_io.errors import quoted


def settings_for(savings: Savings) -> dict[str, dict[str, float]]:
    """RedisVL takes a cosine distance, and LiteLLM a similarity, which is 1 − distance."""
    distance = savings.comparison.distance
    return {
        "RedisVL": {"distance_threshold": distance},
        "LiteLLM": {"similarity_threshold": round(1 - distance, 10)},
    }


def lines(savings: Savings) -> dict[str, str]:
    """For each product, the setting as one would type it."""
    return {
        product: f"{name}={value:f}".rstrip("0").removesuffix(".")
        for product, options in settings_for(savings).items()
        for name, value in options.items()
    }


def holds_for(embedder: str | None) -> str:
    which = (
        f"the embedder {quoted(embedder)}" if embedder else "the embedder that made these vectors"
    )
    return f"These values hold only for {which}. Another embedder needs another threshold."
