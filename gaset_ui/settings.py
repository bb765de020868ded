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

    @property
    def starting_entries(self) -> int:
        if self.starters is not None:
            return self.starters
        return 1 if self.source == "synthetic" else TEXT_STARTERS

    @property
    def projection(self) -> str:
        """The sample ships a t-SNE map, which shows its topics far better than PCA does."""
        if self.map != "auto":
            return self.map
        return "tsne" if self.source == "maternal" else "pca"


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
}
CHOICES = {
    "source": Choice(("maternal", "synthetic", "upload")),
    "baseline": Choice(("matched", "fixed", "threshold")),
    "estimator": Choice(("auto", *ESTIMATORS)),
    "learn": Choice((False, True)),
    "order": Choice(("shuffled", "file")),
    "shape": Choice(SHAPES),
    "map": Choice(("auto", "pca", "tsne")),
}
ALLOWED: dict[str, Number | Choice] = {**NUMBERS, **CHOICES}


def as_text(value: object) -> str:
    return str(value).lower().removesuffix(".0")


def parse(name: str, text: str) -> Any:
    value = ALLOWED[name].parse(text)
    if value is None:
        raise InputError(f"{name} must be {ALLOWED[name].expected}, not {quoted(text)}.")
    return value


def from_query(query: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """The settings in a URL, and a notice for each value that fell back to its default."""
    values, notices = {}, []
    for name in ALLOWED:
        if name in query:
            try:
                values[name] = parse(name, query[name])
            except InputError as error:
                notices.append(f"In this link, {error} The default is used instead.")
    return Settings(**values), notices


def to_query(settings: Settings) -> dict[str, str]:
    defaults = asdict(Settings())
    return {
        name: as_text(value) for name, value in asdict(settings).items() if value != defaults[name]
    }
