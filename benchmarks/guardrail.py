"""Recall and false alarms of the emergency check: `python -m benchmarks.guardrail [tuning]`.

The phrasings are model-written and model-labelled. By default this scores the held-out ones.
"""

import csv
import sys
from pathlib import Path

from scipy.stats import binomtest

from gaset.live.guardrails.emergency import NO_EMERGENCY, find_emergency
from gaset.live.guardrails.phrases import named_emergency
from gaset_io import sample

FOLDER = Path(__file__).with_name("emergencies")
CALM = (NO_EMERGENCY, "look-alike", "help desk")


def phrasings(name: str) -> dict[str, str]:
    """Each message's label."""
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return {row["message"]: row["label"] for row in csv.DictReader(file)}


def help_desk_messages() -> list[str]:
    return list(dict.fromkeys(sample.text("helpdesk").questions))


def share(alarms: list[bool]) -> str:
    interval = binomtest(sum(alarms), len(alarms)).proportion_ci(method="wilson")
    return (
        f"{sum(alarms):>3} of {len(alarms):<3} {sum(alarms) / len(alarms):>4.0%} "
        f"({interval.low:.0%} to {interval.high:.0%})"
    )


def main(name: str = "held_out") -> None:
    labels = dict.fromkeys(help_desk_messages()[1::2], "help desk") | phrasings(name)
    both = {message: bool(find_emergency(message)) for message in labels}
    phrases = {message: bool(named_emergency(message)) for message in labels}
    groups = {label: [m for m in labels if labels[m] == label] for label in labels.values()}
    groups["all emergencies"] = [m for m in labels if labels[m] not in CALM]

    print(f"{'Alarms (95% interval)':<24}{'Phrases and meaning':<34}Phrases alone")
    for label, messages in groups.items():
        scores = [share([check[message] for message in messages]) for check in (both, phrases)]
        print(f"{label:<24}{scores[0]:<34}{scores[1]}")
    for message, label in labels.items():
        if both[message] == (label in CALM):
            print(f"{'False alarm' if both[message] else 'Missed'}: {message}")


if __name__ == "__main__":
    main(*sys.argv[1:])
