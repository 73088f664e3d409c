"""The fund's operations, year by year."""

import numpy as np
import pandas as pd

from ..errors import SsfundError
from ..ledger import Array, depletion_index
from ..projection import Projection, income_of
from .accounts import Accounts
from .result import result


def deflator(projection: Projection, constant_dollars: bool) -> tuple[Array, str]:
    """What to divide each year's amounts by, and the words for the prices that result."""
    if not constant_dollars:
        return np.ones(len(projection)), ""
    if projection.cpi is None:
        raise SsfundError(f"--constant-dollars needs a cpi column, and {projection.name} has none")
    return projection.cpi / projection.cpi[0], f"at {projection.first_year} prices"


def depletion_year(projection: Projection, fund: Array) -> int | None:
    """The first year that `fund` ends in debt."""
    index = int(depletion_index(fund))
    return projection.first_year + index if index < len(fund) else None


def depletion_sentence(projection: Projection, accounts: Accounts) -> str:
    """When the fund runs out and what it can pay then, in words."""
    year = depletion_year(projection, accounts.fund)
    if year is None:
        return f"The fund is not depleted by {projection.last_year}, when the data ends."
    payable = accounts.payable()
    sentence = (
        f"The fund is depleted in {year}. Income then pays "
        f"{payable[year - projection.first_year]:.0f}% of benefits, and {payable[-1]:.0f}% in "
        f"{projection.last_year}."
    )
    if accounts.fund[-1] >= 0:
        sentence += " Later surpluses would repay the debt."
    return sentence


def project(projection: Projection, constant_dollars: bool) -> pd.DataFrame:
    """Income, outgo, interest and reserves in each year."""
    accounts, income = Accounts.of(projection), income_of(projection)
    prices, words = deflator(projection, constant_dollars)
    opening = accounts.opening(accounts.fund)
    amounts = {
        "payroll": projection.payroll,
        "income": income,
        "outgo": projection.outgo,
        "interest": accounts.fund - opening - income + projection.outgo,
        "reserve_start": opening,
        "reserve_end": accounts.fund,
    }
    notes = []
    if (accounts.fund < 0).any():
        notes.append("A negative reserve is the debt that paying benefits in full would run up.")
    if constant_dollars:
        notes.append("Every amount in a row is at that row's price index, both reserves included.")
    columns = {
        "year": projection.years,
        **{name: values / prices for name, values in amounts.items()},
        "income_rate": 100 * income / projection.payroll,
        "cost_rate": 100 * projection.outgo / projection.payroll,
        "fund_ratio": 100 * opening / projection.outgo,
    }
    if projection.gdp is not None:
        columns["cost_share_of_gdp"] = 100 * projection.outgo / projection.gdp
    return result(
        "project",
        columns,
        subtitle=words,
        findings=[depletion_sentence(projection, accounts)],
        notes=notes,
    )
