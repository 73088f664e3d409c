"""The fund's operations, year by year."""

from typing import Any

import numpy as np

from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import Projection, changed_in, deflator, income_of
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import depletion_sentence


def project(projection: Projection, kind: Kind, constant_dollars: bool) -> Result:
    """Income, outgo, interest and reserves in each year."""
    accounts, income = Accounts.of(projection), income_of(projection)
    prices, words = deflator(projection, constant_dollars)
    opening = accounts.opening(accounts.fund)
    amounts = {
        "payroll": projection.payroll,
        "income": income,
        "outgo": projection.outgo,
        "interest": accounts.interest,
        "reserve_start": opening,
        "reserve_end": accounts.fund,
    }
    notes = []
    if accounts.in_debt().any():
        notes.append(
            routine("A negative reserve is the debt that paying benefits in full would run up.")
        )
    if constant_dollars:
        notes.append(
            routine("Every amount in a row is at that row's price index, both reserves included.")
        )
    columns = {
        "year": projection.years,
        **{name: values / prices for name, values in amounts.items()},
        "income_rate": percent_of(income, projection.payroll),
        "cost_rate": percent_of(projection.outgo, projection.payroll),
        "fund_ratio": percent_of(opening, projection.outgo),
    }
    if projection.gdp is not None:
        columns["cost_share_of_gdp"] = 100 * projection.outgo / projection.gdp
    columns["payable"] = accounts.paid()
    columns["tax_base"] = accounts.tax_base / prices
    columns["tax_rate"] = accounts.tax_rate
    columns |= _the_rest(projection, prices)
    return result(
        columns,
        subtitle=words,
        prices=words,
        findings=[depletion_sentence(projection, accounts, kind)],
        notes=notes,
    )


def _the_rest(p: Projection, prices: Array) -> dict[str, Any]:
    """What else it takes to read the table back as the same projection."""
    parts = {"benefit_tax": p.benefit_tax, "other_income": p.other_income, "gdp": p.gdp}
    columns: dict[str, Any] = {n: v / prices for n, v in parts.items() if v is not None}
    if p.cpi is not None:
        columns["cpi"] = p.cpi
    columns |= {"deflator": prices, "interest_rate": p.interest_rate}
    columns |= {"tax_timing": p.tax_timing, "benefit_tax_timing": p.benefit_tax_timing}
    columns |= {"base": p.base, "other_income_follows": p.other_income_follows}
    changed = changed_in(p)
    columns |= {"outgo_steps": changed.steps, "transfer_share": 100 * changed.transfers}
    columns |= {"equity_share": 100 * changed.equities, "equity_risk": 100 * changed.equity_risk}
    columns["phasing_in"] = "; ".join(f"{name} to {end}" for name, end in changed.phase_in_ends)
    if p.funded_ratios:
        ratios = dict(p.funded_ratios)
        columns["funded_ratio_end"] = [ratios.get(year, np.nan) for year in p.years.tolist()]
    return columns
