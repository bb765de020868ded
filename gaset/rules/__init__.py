"""One record for each rule and baseline. Every page, report and command reads these."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gaset.rules import budget, lookahead, own, paper
from gaset.rules.baselines import BASELINES
from gaset.rules.own import RuleError, RuleFile
from gaset.rules.record import Record, Rule
from gaset.settings import RULE_LABELS

__all__ = ["BASELINES", "FILES", "RULES", "Rule", "RuleError", "policies", "settings_of_rules"]

RULES = {"paper": paper.RULE, "lookahead": lookahead.RULE, "budget": budget.RULE}
FILES: dict[str, RuleFile] = {}  # those rules that come from a user's file
_changing = threading.Lock()


def policies() -> dict[str, Record]:
    return {**RULES, **BASELINES}


def settings_of_rules() -> list[str]:
    return list(dict.fromkeys(name for rule in RULES.values() for name in rule.settings))


def load_files(paths: Sequence[str]) -> list[str]:
    """Offer the rules in these files, in place of any from before. Returns a key for each."""
    whole = [str(Path(path).resolve()) for path in paths]
    distinct = list(dict.fromkeys(whole))
    keys = dict(zip(distinct, own.keys_for(distinct), strict=True))
    install([RuleFile.read(key, path) for path, key in keys.items()])
    return [keys[path] for path in whole]


def reload_files() -> None:
    """After an edit. If a file no longer loads, this raises, and the rules stay as they were."""
    install([RuleFile.read(file.key, file.path) for file in list(FILES.values())])


def install(files: Sequence[RuleFile]) -> None:
    with _changing:
        if list(files) == list(FILES.values()):
            return
        records = {file.key: own.record_of(file, place) for place, file in enumerate(files)}
        for key in FILES.keys() - records.keys():
            del RULES[key], RULE_LABELS[key], FILES[key]
        names = [record.name for record in records.values()]
        for file, record in zip(files, records.values(), strict=True):
            name = record.name + f" ({file.key})" * (names.count(record.name) > 1)
            RULES[file.key] = replace(record, name=name, in_a_sentence=name)
            RULE_LABELS[file.key], FILES[file.key] = name, file
