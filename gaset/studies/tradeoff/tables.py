"""The sweep as tables for a spreadsheet or a script."""

from gaset.rules import policies
from gaset.studies.intervals import spread
from gaset.studies.tradeoff.curves import NEVER, Tradeoff, setups_of
from gaset.studies.tradeoff.money import RIVALS, Money
from gaset.tables import Rows


def curve_rows(tradeoff: Tradeoff) -> Rows:
    """One for each point of the chart."""
    return [
        point.setup._asdict()
        | {"epochs": point.epochs, "created": point.created}
        | spread("cost", point.cost)
        | spread("mismatch", point.mismatch)
        for policy in policies()
        for point in tradeoff.curve(policy)
    ]


def run_rows(tradeoff: Tradeoff) -> Rows:
    """One for each policy, setting and epoch, before any averaging."""
    return [
        setup._asdict()
        | {"epoch": epoch, "created": run.created, "spent": run.spent, "mismatch": run.mismatch}
        | dict(zip(("cost_share", "mismatch_share"), tradeoff.shares(setup, epoch), strict=True))
        for policy in policies()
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
