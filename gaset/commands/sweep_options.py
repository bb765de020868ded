"""What `gaset tradeoff` and `gaset report` share: the sweep's options, and the prices."""

import argparse
from typing import Any

from gaset.commands import options, source_options
from gaset.rules import settings_of_rules
from gaset.settings import Settings, parse
from gaset.studies.tradeoff import money, sweep
from gaset.studies.tradeoff.bills import Prices
from gaset.studies.tradeoff.curves import Tradeoff
from gaset.studies.tradeoff.money import PricedSweep


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_settings(parser, ["rule", *settings_of_rules(), "feedback", "tolerance"])
    add = parser.add_argument
    add("--both-rules", action="store_true", help="sweep every rule, and not only --rule")
    add("--epochs", default=str(sweep.EPOCHS), help="repeats of each run (default %(default)s)")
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


def run(arguments: argparse.Namespace, **carried: Any) -> PricedSweep:
    """`carried` are settings that a review chose."""
    values = carried | options.given_settings(arguments)
    epochs = parse("epochs", arguments.epochs, sweep.EPOCHS_ALLOWED)
    currency = parse("currency", arguments.currency, money.CURRENCY)
    wrong = parse("wrong", arguments.wrong, money.PRICE)
    if arguments.price is None:
        prices = Prices(values.get("cost", Settings.cost) * wrong, wrong)
    else:
        prices = Prices(parse("price", arguments.price, money.PRICE), wrong)
        values.setdefault("cost", money.cost_for(prices))

    settings, upload, source = source_options.load(arguments, **values)
    named = list(dict.fromkeys([settings.rule, *(parse("rule", each) for each in arguments.rules)]))
    tradeoff = sweep.fill(
        Tradeoff(),
        settings,
        upload,
        sweep.all_rules(settings.rule) if arguments.both_rules else named,
        epochs,
        lambda share: options.show_progress(share, f"Sweeping: {share:.0%}"),
    )
    rule, setting = sweep.own_setup(settings)
    saving = money.Money.of(tradeoff, rule, prices, currency, setting)
    assert saving is not None  # every epoch is whole
    return PricedSweep(settings, source, tradeoff, saving)
