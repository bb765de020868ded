"""The runs behind the lessons. They are the Playground's own, and the same for every visitor."""

from functools import lru_cache

from gaset.formatting import amount
from gaset.loading import SOURCE_FIELDS, load_source
from gaset.race import run_agent
from gaset.settings import Settings
from gaset_core import Trace
from gaset_io.source import Source

_loaded = lru_cache(maxsize=4)(load_source)


def source_of(settings: Settings) -> Source:
    return _loaded(settings.only(SOURCE_FIELDS))


@lru_cache(maxsize=32)
def agent_run(settings: Settings) -> Trace:
    return run_agent(settings, source_of(settings).stream)


def bill(trace: Trace, cost: float) -> str:
    return (
        f"{amount(trace.spent(cost))} for new answers + {amount(trace.mismatch)} of mismatch "
        f"= {amount(trace.total(cost))}"
    )
