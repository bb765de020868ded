"""What the app knows about a policy, beyond its class."""

from collections.abc import Callable
from dataclasses import dataclass

from gaset.rules.explanation import Explanation, Why, by_coin, toss
from gaset.settings import Settings
from gaset.style.colours import Colour
from gaset_core import Stream, Trace
from gaset_core.geometry import Floats
from gaset_core.policy import Policy

# Densest below 1, where a rule on text goes from nearly always creating to seldom.
COSTS = tuple(
    map(float, (0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1, 1.5, 2, 3, 5, 10, 30, 100))
)


@dataclass(frozen=True, kw_only=True)
class Record:
    """What rules and baselines have in common."""

    name: str  # wherever it is labelled
    in_a_sentence: str
    colour: Colour
    dash: str = "solid"  # or "dash" or "dot", so that colour is never the only cue
    marker: str = "circle"  # one of charts.GLYPHS
    has_bounds: bool = False  # on each entry's mismatch; or else "Why?" shows distances
    swept: str = "cost"  # the setting that its trade-off curve runs along
    symbol: str = "c"
    grid: tuple[float, ...] = COSTS
    # "Why?", from a run, each question's cost, and the value of the swept setting.
    explain: Callable[[Trace, Floats, float], Explanation] = lambda trace, *_: by_coin(trace)


@dataclass(frozen=True, kw_only=True)
class Rule(Record):
    """A rule's record: how to build it, and how to describe it."""

    # The stream is None when the agent answers live.
    build: Callable[[Settings, Stream | None], Policy]
    summary: str  # one sentence on how it decides
    main_settings: tuple[str, ...] = ("cost",)  # on the first screen
    more_settings: tuple[str, ...] = ()  # under "More"
    caveat: Callable[[Settings], str] = lambda _: ""  # under its button
    has_bounds: bool = True
    pays_when_free: bool = False  # at c = 0 it always creates, so a sweep need not run that
    # The settings with "auto" made definite, or an InputError if they do not suit the stream.
    resolve: Callable[[Settings, Stream], Settings] = lambda settings, _: settings
    facts: Callable[[Settings], list[str]] = lambda _: []  # for "About this run"
    # For a live reply, the end of "It could have a mismatch of up to 0.40, and …".
    justify: Callable[[Why], str] = toss
    live_warning: Callable[[Settings], str] = lambda _: ""

    @property
    def settings(self) -> tuple[str, ...]:
        return self.main_settings + self.more_settings
