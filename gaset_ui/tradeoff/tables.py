"""The sweep as tables for a spreadsheet or a script."""

from typing import Any

from gaset_core.experiments.intervals import Interval
from gaset_core.experiments.tradeoff import GRIDS, NEVER, Tradeoff, setups_of
from gaset_ui.tradeoff.money import RIVALS, Money

Rows = list[dict[str, Any]]


def curve_rows(tradeoff: Tradeoff) -> Rows:
    """One for each point of the chart."""
    return [
        point.setup._asdict()
        | {"epochs": point.epochs, "created": point.created}
        | spread("cost", point.cost)
        | spread("mismatch", point.mismatch)
        for policy in GRIDS
        for point in tradeoff.curve(policy)
    ]


def run_rows(tradeoff: Tradeoff) -> Rows:
    """One for each policy, setting and epoch, before any averaging."""
    return [
        setup._asdict()
        | {"epoch": epoch, "created": run.created, "spent": run.spent, "mismatch": run.mismatch}
        | dict(zip(("cost_share", "mismatch_share"), tradeoff.shares(setup, epoch), strict=True))
        for policy in GRIDS
        for setup in setups_of(policy)
        for epoch, run in sorted(tradeoff.runs.get(setup, {}).items())
        if epoch in tradeoff.runs.get(NEVER, ())
    ]


def money_rows(money: Money) -> Rows:
    """One for each policy, at its best setting."""
    rows = []
    for key, bill in money.bills.items():
        row = {"policy": key, "setting": bill.setup.setting, "created": float(bill.created.mean())}
        row |= {"total": bill.total, "currency": money.currency}
        for rival in RIVALS:
            row |= spread(f"saving_against_{rival}", bill.saving(money.bills[rival]))
        rows.append(row)
    return rows


def spread(name: str, value: Interval | None) -> dict[str, float | None]:
    known = value is not None and value.margin is not None
    return {
        name: value.mean if value else None,
        f"{name}_low": value.low if value and known else None,
        f"{name}_high": value.high if value and known else None,
    }
