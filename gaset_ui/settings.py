"""Everything that determines a run. A field's name is its URL parameter and its flag."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from gaset_core.estimators import ESTIMATORS
from gaset_core.estimators.quadratic import MAX_DIMENSION
from gaset_core.synthetic import SHAPES
from gaset_io.errors import InputError, quoted

TEXT_STARTERS = 12
STARTERS = {"synthetic": 1, "medquad": 32}  # as in the paper
SAMPLES = ("maternal", "ads")
PUBLIC_SETS = ("medquad", "vira", "banking77")


@dataclass(frozen=True)
class Settings:
    """A link leaves out what is at its default, so changing a default changes old links."""

    source: str = "maternal"
    cost: float = 2.0
    alpha: float = 0.1
    baseline: str = "matched"
    p: float = 0.1
    threshold: float = 0.5
    estimator: str = "auto"
    learn: bool = False
    ridge: float = 1.0
    seed: int = 0
    length: int = 2000
    starters: int | None = None
    order: str = "shuffled"
    shape: str = "ball"
    dimension: int = 2
    noise: float = 0.05
    map: str = "auto"
    rule: str = "paper"
    horizon: bool = True
    feedback: float = 1.0
    embedder: str = "minilm"
    start: str = "auto"
    epoch: int = 0

    @property
    def coin_seed(self) -> int:
        """Each epoch has its own coins, and shares none with another seed."""
        return self.seed + (self.epoch << 32)

    @property
    def starts_by(self) -> str:
        if self.start != "auto":
            return self.start
        return "kmeans" if self.source == "medquad" else "random"

    @property
    def starting_entries(self) -> int:
        if self.starters is not None:
            return self.starters
        return STARTERS.get(self.source, TEXT_STARTERS)

    @property
    def projection(self) -> str:
        """A sample ships a t-SNE map, which shows its topics far better than PCA does."""
        if self.map != "auto":
            return self.map
        return "tsne" if self.source in SAMPLES else "pca"


@dataclass(frozen=True)
class Number:
    low: float
    high: float

    @property
    def expected(self) -> str:
        kind = "a whole number" if isinstance(self.low, int) else "a number"
        return f"{kind} from {self.low:,.10g} to {self.high:,.10g}"

    def parse(self, text: str) -> float | None:
        try:
            number = type(self.low)(text) + 0  # adding 0 turns −0.0 into 0.0
        except ValueError:
            number = math.nan
        return number if self.low <= number <= self.high else None


@dataclass(frozen=True)
class Choice:
    options: tuple[Any, ...]

    @property
    def expected(self) -> str:
        return f"one of {', '.join(map(as_text, self.options))}"

    def parse(self, text: str) -> Any:
        return next((o for o in self.options if as_text(o) == text.strip().lower()), None)


NUMBERS = {
    "cost": Number(0.0, 100.0),
    "alpha": Number(0.0, 100.0),
    "p": Number(0.0, 1.0),
    "threshold": Number(0.0, 2.0),
    "ridge": Number(0.001, 1000.0),
    "seed": Number(0, 2**32 - 1),
    "length": Number(1, 20_000),
    "starters": Number(0, 1000),
    "dimension": Number(2, MAX_DIMENSION),
    "noise": Number(0.0, 1.0),
    "feedback": Number(0.0, 1.0),
    "epoch": Number(0, 1000),
}
CHOICES = {
    "source": Choice((*SAMPLES, "synthetic", *PUBLIC_SETS, "upload")),
    "baseline": Choice(("matched", "fixed", "threshold", "best")),
    "estimator": Choice(("auto", *ESTIMATORS)),
    "learn": Choice((False, True)),
    "order": Choice(("shuffled", "file", "time")),
    "shape": Choice(SHAPES),
    "map": Choice(("auto", "pca", "tsne")),
    "rule": Choice(("paper", "lookahead")),
    "horizon": Choice((False, True)),
    "embedder": Choice(("minilm", "openai", "hashing")),
    "start": Choice(("auto", "random", "kmeans")),
}
ALLOWED: dict[str, Number | Choice] = {**NUMBERS, **CHOICES}


def as_text(value: object) -> str:
    return str(value).lower().removesuffix(".0")


def parse(name: str, text: str, allowed: Number | Choice | None = None) -> Any:
    """`allowed` is for a value that is not one of the settings."""
    allowed = allowed or ALLOWED[name]
    value = allowed.parse(text)
    if value is None:
        raise InputError(f"{name} must be {allowed.expected}, not {quoted(text)}.")
    return value


def fell_back(error: InputError) -> str:
    return f"In this link, {error} The default is used instead."


def from_query(query: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """The settings in a URL, and a notice for each value that fell back to its default."""
    values, notices = {}, []
    for name in ALLOWED:
        if name in query:
            try:
                values[name] = parse(name, query[name])
            except InputError as error:
                notices.append(fell_back(error))
    return Settings(**values), notices


def to_query(settings: Settings) -> dict[str, str]:
    defaults = asdict(Settings())
    return {
        name: as_text(value) for name, value in asdict(settings).items() if value != defaults[name]
    }
