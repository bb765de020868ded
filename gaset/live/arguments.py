"""What a program gives to `Assistant`, checked. Each refusal names the argument."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

from gaset.live.guardrails.presets import PRESETS
from gaset.live.library import embedder_kind
from gaset.live.safeguards import Safeguards
from gaset.live.serving import SIMULATED_ONLY, names_a_rule, with_implied_rule
from gaset.rules import settings_of_rules
from gaset.settings import Settings, parse
from gaset.settings.parameters import Choice, as_text
from gaset_io.embedders import UNNAMED, Embedder, make_embedder
from gaset_io.errors import InputError, quoted
from gaset_io.openai_client import environment_key
from gaset_io.oracles import Answer, Oracle


@dataclass(frozen=True)
class Function:
    """The program's own oracle."""

    call: Callable[[str], object] | None

    def answer(self, question: str) -> Answer:
        if self.call is None:
            raise InputError("This question needs a new answer. Give the Assistant an oracle.")
        text = self.call(question)
        if not isinstance(text, str):
            raise TypeError(f"oracle must return a str, not {type(text).__name__}")
        return Answer(text, "function")


def setting_names() -> list[str]:
    return ["rule", *(name for name in settings_of_rules() if name not in SIMULATED_ONLY), "seed"]


def rule_settings(given: dict[str, Any]) -> tuple[Settings, bool]:
    """The settings, and whether they are the safe ones, as they are if no rule is named."""
    if unknown := given.keys() - set(setting_names()):
        raise TypeError(
            f"Assistant has no setting {min(unknown)!r}; it has {', '.join(setting_names())}"
        )
    given = with_implied_rule({name: parse(name, as_text(given[name])) for name in given})
    is_safe = not names_a_rule(given)
    given.setdefault("rule", "budget" if is_safe else "lookahead")
    return Settings(**given), is_safe


def safeguards(given: Safeguards | None, settings: dict[str, Any]) -> Safeguards:
    if given is None:
        given = "rule" not in with_implied_rule(settings)
    if isinstance(given, str) and given != "all":
        raise InputError(f'safeguards must be True, False or "all", not {quoted(given)}.')
    return "all" if given and not names_a_rule(settings) else given


def oracle(given: Callable[[str], str] | Oracle | None) -> Oracle:
    if given is None or callable(given):
        return Function(given)
    if not hasattr(given, "answer"):
        raise TypeError("oracle must be a function that takes a question and returns its answer")
    return given


def embedder(given: str | Embedder | None, path: Path | None) -> Embedder:
    """A program that names a remote embedder agrees to send its text there."""
    if isinstance(given, Embedder):
        return given
    kind = embedder_kind(parse("embedder", given or UNNAMED), path)
    return make_embedder(kind, environment_key(), lambda sending: True)


def preset(given: str) -> str:
    return str(parse("preset", str(given), Choice(tuple(PRESETS))))


def age(given: timedelta | None) -> timedelta | None:
    if given is not None and not isinstance(given, timedelta):
        raise TypeError("max_age must be a datetime.timedelta, such as timedelta(days=30)")
    if given is not None and given < timedelta(0):
        raise InputError("max_age must not be negative.")
    return given


def question(given: str) -> str:
    if not isinstance(given, str):
        raise TypeError(f"question must be a str, not {type(given).__name__}")
    return given
