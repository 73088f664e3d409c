"""The Trustees' summary measures."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import SsfundError, whole
from ..fund.accounts import Accounts, following_outgo
from ..fund.horizon import PERIODS
from ..fund.outcome import depletion_sentence, depletion_year
from ..ledger import EndCondition
from ..projection import Projection, position
from ..result import Result, result


def solvency(projection: Projection, periods: Sequence[int] | None, start: int | None) -> Result:
    """One row of summary measures for each valuation period."""
    accounts = Accounts.of(projection)
    why = f"{projection.name} ends in {projection.last_year}"
    if periods is None:
        periods = [years for years in PERIODS if years <= len(projection)] or [len(projection)]
    periods = list(dict.fromkeys(whole("--years", y, 1, len(projection), why) for y in periods))
    first = position(projection, "--start", start)
    if first >= max(periods):
        raise SsfundError(f"--start {start} is after the {max(periods)}-year period; raise --years")

    from_start = (np.arange(len(projection)) >= first).astype(float)
    levers = {
        "tax_increase": accounts.raised(from_start),
        "benefit_cut": accounts.ledger.fund(0, from_start * accounts.net_outgo_value / 100),
    }
    rows, notes = [], []
    for years in periods:
        row = _summary(projection, accounts, years)
        for name, per_unit in levers.items():
            row[name] = float(accounts.rise(years - 1, EndCondition(), per_unit))
        on_the_way = (accounts.fund + row["tax_increase"] * levers["tax_increase"])[: years - 1]
        if (year := depletion_year(projection, on_the_way)) is not None:
            notes.append(f"With the {years}-year tax rise the fund still has to borrow in {year}.")
        rows.append(row)
    if any(row["tax_increase"] < 0 for row in rows):
        notes.append("A negative rise or cut is room to lower the tax or to raise benefits.")
    return result(
        rows,
        subtitle=f"tax rise or benefit cut from {projection.first_year + first}, "
        "to a fund of zero at the period's end",
        findings=[depletion_sentence(projection, accounts)],
        notes=notes,
        whole=["depletion_year"],
    )


def _summary(projection: Projection, accounts: Accounts, years: int) -> dict[str, Any]:
    last, ledger = years - 1, accounts.ledger
    target = following_outgo(accounts.outgo)[last] * ledger.to_year_end[last]
    cost = ledger.value(accounts.outgo)[:years].sum() + target
    cost_rate = float(100 * cost / accounts.payroll_value(last))
    balance = float(accounts.actuarial_balance(last))
    depleted = depletion_year(projection, accounts.fund[:years])
    payable = accounts.payable()
    return {
        "years": years,
        "income_rate": cost_rate + balance,
        "cost_rate": cost_rate,
        "actuarial_balance": balance,
        "unfunded_obligation": -accounts.fund[last] * ledger.to_year_end[last],
        "depletion_year": depleted,
        "payable_at_depletion": np.nan
        if depleted is None
        else payable[depleted - projection.first_year],
        "tax_increase": np.nan,
        "benefit_cut": np.nan,
        "end_year": projection.first_year + last,
        "payable_at_end": 100.0 if accounts.fund[last] >= 0 else payable[last],
    }
