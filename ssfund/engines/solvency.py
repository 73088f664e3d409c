"""The Trustees' summary measures."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError, whole
from ssfund.core.ledger import Array, EndCondition
from ssfund.core.projection import Projection, position
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import PERIODS
from ssfund.fund.outcome import Debt, depletion_sentence


def solvency(projection: Projection, periods: Sequence[int] | None, start: int | None) -> Result:
    """One row of summary measures for each valuation period."""
    accounts = Accounts.of(projection)
    why = f"{projection.name} ends in {projection.last_year}"
    if periods is None:
        periods = [years for years in PERIODS if years <= len(projection)] or [len(projection)]
    periods = list(dict.fromkeys(whole("--years", y, 1, len(projection), why) for y in periods))
    first = position(projection, "--start", start)
    if first >= max(periods):
        raise SsfundError(
            f"{start} is after the {max(periods)}-year period; raise --years", about="--start"
        )

    from_start = (np.arange(len(projection)) >= first).astype(float)
    raised, saved = accounts.raised(from_start), accounts.saved(from_start)
    too_late = Debt.of(projection, accounts.in_debt()[:first])

    def needed(last: int, per_unit: Array) -> float:
        if too_late:
            return float(accounts.rise(last, EndCondition(), per_unit))
        size = float(accounts.solvency_rise(last, per_unit))
        return size if np.isfinite(size) else np.nan

    rows, notes = [], []
    for years in periods:
        rise, cut = needed(years - 1, raised), needed(years - 1, saved)
        if cut > 100:
            cut = np.nan
            notes.append(f"No benefit cut is enough for the {years}-year period.")
        fund = accounts.fund + np.nan_to_num(rise) * raised
        debt = Debt.of(projection, accounts.in_debt(fund)[:years])
        sizes: dict[str, Any] = {
            "tax_increase": rise,
            "benefit_cut": cut,
            "years_in_debt": len(debt.years),
            "base": projection.base,
        }
        rows.append(_summary(projection, accounts, years) | sizes)
        if debt and not np.isnan(rise):
            notes.append(f"With the {years}-year tax rise the fund still has to borrow in {debt}.")
    begin = projection.first_year + first
    findings, aim = [depletion_sentence(projection, accounts)], "that leaves no year in debt"
    if too_late:
        aim = "that ends the period at zero, by borrowing on the way"
        findings.append(
            f"The fund is gone before {begin}, so no change from then avoids debt. The rise and "
            "the cut only repay it by the period's end."
        )
    elif any(row["tax_increase"] < -0.005 for row in rows):
        notes.append(
            "A negative rise or cut is room, in that period, for a lower tax or more benefits."
        )
    return result(
        rows,
        subtitle=f"the least tax rise or benefit cut from {begin} {aim}",
        findings=findings,
        notes=notes,
        whole=["depletion_year"],
    )


def _summary(projection: Projection, accounts: Accounts, years: int) -> dict[str, Any]:
    last, ledger = years - 1, accounts.ledger
    target = accounts.next_outgo[last] * ledger.to_year_end[last]
    cost = ledger.value(accounts.outgo)[:years].sum() + target
    cost_rate = float(100 * cost / accounts.worth(accounts.payroll, last))
    balance = float(accounts.actuarial_balance(last))
    depleted = Debt.of(projection, accounts.in_debt()[:years]).first
    payable = accounts.payable()
    row = {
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
        "payable_at_end": payable[last] if accounts.in_debt()[last] else 100.0,
    }
    if projection.gdp is not None:
        row["share_of_gdp"] = 100 * accounts.shortfall(last) / accounts.worth(projection.gdp, last)
    return row
