"""What a setting or a URL parameter may be, and how it is described."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Number:
    """The range that a numeric setting may take."""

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
    """The options that a setting may take."""

    options: Collection[Any]  # for a menu, a mapping to each option's label or record

    @property
    def labels(self) -> dict[Any, str]:
        """An option whose label is empty stays off the menu."""
        assert isinstance(self.options, Mapping)
        return {
            option: each if isinstance(each, str) else getattr(each, "label", "") or option
            for option, each in self.options.items()
            if each
        }

    @property
    def expected(self) -> str:
        return f"one of {', '.join(map(as_text, self.options))}"

    def parse(self, text: str) -> Any:
        return next((o for o in self.options if as_text(o) == text.strip().lower()), None)


SWITCH = Choice((False, True))


@dataclass(frozen=True)
class Parameter:
    """A setting's allowed values, with the words for its control and its option."""

    allowed: Number | Choice
    label: str  # of its control
    meaning: str  # for --help
    explanation: str = ""  # its control's tooltip
    stops: tuple[float, ...] = ()  # these make its control a slider
    step: float = 1


def as_text(value: object) -> str:
    return str(value).lower().removesuffix(".0")


def flag(setting: str) -> str:
    return f"--{setting.replace('_', '-')}"
