"""What `gaset tradeoff` and `gaset report` share: the sweep's options, and the prices."""

import argparse
from dataclasses import dataclass
from typing import Any

from gaset_core.experiments.savings import Prices
from gaset_core.experiments.tradeoff import Tradeoff
from gaset_io.dataset import Dataset
from gaset_io.source import Source
from gaset_ui.commands import options, source_options
from gaset_ui.settings import Settings, parse
from gaset_ui.tradeoff import money, sweep

SETTINGS = ("rule", "cost", "alpha", "estimator", "learn", "ridge", "horizon", "feedback")


@dataclass(frozen=True, eq=False)
class Swept:
    settings: Settings
    upload: Dataset | None
    source: Source
    tradeoff: Tradeoff
    money: money.Money


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_settings(parser, SETTINGS)
    add = parser.add_argument
    add("--both-rules", action="store_true", help="sweep the other rule too")
    add("--epochs", default=str(sweep.EPOCHS), help="passes over the stream (default %(default)s)")
    add("--price", help="of a new answer, in money (default: c times --wrong)")
    add(
        "--wrong",
        default=f"{money.DEFAULT_WRONG:g}",
        help="the price of a wholly wrong answer (default %(default)s)",
    )
    add(
        "--currency",
        default=money.DEFAULT_CURRENCY,
        help=f"{money.CURRENCY.expected} (default %(default)s)",
    )
    source_options.configure(parser)


def run(arguments: argparse.Namespace, **values: Any) -> Swept:
    values |= options.given_settings(arguments, SETTINGS)
    epochs = parse("epochs", arguments.epochs, sweep.EPOCHS_ALLOWED)
    currency = parse("currency", arguments.currency, money.CURRENCY)
    wrong = parse("wrong", arguments.wrong, money.PRICE)
    if arguments.price is None:
        prices = Prices(values.get("cost", Settings.cost) * wrong, wrong)
    else:
        prices = Prices(parse("price", arguments.price, money.PRICE), wrong)
        values.setdefault("cost", money.cost_for(prices))

    settings, upload, source = source_options.load(arguments, **values)
    tradeoff = sweep.fill(
        Tradeoff(),
        settings,
        upload,
        sweep.both_rules(settings) if arguments.both_rules else [settings.rule],
        epochs,
        lambda share: options.show_progress(share, f"Sweeping: {share:.0%}"),
    )
    saving = money.Money.of(tradeoff, settings.rule, prices, currency)
    assert saving is not None  # every epoch is whole
    return Swept(settings, upload, source, tradeoff, saving)
