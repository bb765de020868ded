"""The settings that the live agent takes, on the page and on the command line."""

from gaset_io.saved_library.replay import Rule
from gaset_ui.settings import Settings

SETTINGS = ("rule", "cost", "alpha", "learn", "seed", "embedder")


def rule_of(settings: Settings) -> Rule:
    return Rule(settings.rule, settings.cost, settings.alpha, settings.learn, settings.seed)
