"""One record for each rule and baseline. Every page, report and command reads these."""

from gaset.rules import budget, lookahead, paper
from gaset.rules.baselines import BASELINES
from gaset.rules.record import Record, Rule

__all__ = ["BASELINES", "RULES", "Rule", "policies", "settings_of_rules"]

RULES = {"paper": paper.RULE, "lookahead": lookahead.RULE, "budget": budget.RULE}


def policies() -> dict[str, Record]:
    return {**RULES, **BASELINES}


def settings_of_rules() -> list[str]:
    return list(dict.fromkeys(name for rule in RULES.values() for name in rule.settings))
