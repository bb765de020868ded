"""An assistant's serving options: its rule, and which entries it may reuse."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from gaset.live.contents import Contents, Entry
from gaset.live.guardrails.presets import PRESETS
from gaset.rules import RULES, settings_of_rules
from gaset.settings import Settings
from gaset.settings.parameters import Number
from gaset_core.extensions.budget.rule import WrongShare

SIMULATED_ONLY = ("estimator", "ridge", "horizon")  # an assistant keeps to their defaults
AGES = Number(0.0, 1e8)
EITHER_PRESET = "presets"


def names_a_rule(given: Collection[str]) -> bool:
    """A link or command that does is taken at its word, and does not get the safe settings."""
    return any(name in given for name in ("rule", *settings_of_rules()))


def with_implied_rule(given: dict[str, Any]) -> dict[str, Any]:
    """A limit on wrong answers means nothing to the default rule, so it selects its own."""
    named = given.keys() & set(settings_of_rules()) - set(SIMULATED_ONLY)
    if "rule" in given or not named or named & set(RULES[Settings.rule].settings):
        return given
    return given | {"rule": next(name for name in RULES if named & set(RULES[name].settings))}


def name_of_prompt(text: str) -> str:
    """A preset's own prompt goes by the preset's name, so that a release can reword it."""
    own = (name for name, preset in PRESETS.items() if preset.prompt == text)
    return next(own, None) or hashlib.sha256(text.encode()).hexdigest()[:16]


def preset_in_use(contents: Contents) -> str | None:
    """The preset under whose prompt the last question was asked, if any was."""
    names = {name: name for name in PRESETS}
    names |= {name_of_prompt(text): name for name, text in contents.prompts.items()}
    used = (exchange.prompt for exchange in reversed(contents.exchanges.values()))
    return next(
        (names[prompt] for prompt in used if prompt in names),
        next(reversed(contents.prompts), None),
    )


@dataclass(frozen=True)
class Scope:
    """Which entries may be reused."""

    prompt: str  # the name of the system prompt in force
    max_age: timedelta | None
    is_demonstration: bool = False  # new answers are looked up, so made-up ones are in place

    def admits(self, prompt: str | None, is_made_up: bool) -> bool:
        return self.covers(prompt) and (self.is_demonstration or not is_made_up)

    def covers(self, prompt: str | None) -> bool:
        """An entry that was imported names no prompt, and suits all."""
        return prompt in (None, self.prompt) or (prompt == EITHER_PRESET and self.prompt in PRESETS)

    def is_stale(self, written: datetime, now: datetime) -> bool:
        return self.max_age is not None and now - written > self.max_age

    def prompt_of_answer(self, origin: str) -> str:
        """Only the language model is given a preset's prompt, so other answers suit either."""
        return EITHER_PRESET if origin != "model" and self.prompt in PRESETS else self.prompt

    def twin_among(self, twins: list[Entry]) -> Entry | None:
        return next((e for e in reversed(twins) if self.admits(e.prompt, e.is_made_up)), None)


@dataclass(frozen=True)
class ServingOptions:
    """The rule that decides, and the entries that it may reuse."""

    settings: Settings
    has_head_start: bool  # the error budget has one under the safe settings
    scope: Scope


@dataclass(frozen=True)
class Standing:
    """How an error budget stands."""

    limit: float  # a share of all questions
    allowance: float  # wrong answers beyond it
    wrong: WrongShare
