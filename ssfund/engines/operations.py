"""The fund's operations, year by year."""

from ..fund.accounts import Accounts
from ..fund.outcome import depletion_sentence
from ..projection import Projection, deflator, income_of
from ..result import Result, result


def project(projection: Projection, constant_dollars: bool) -> Result:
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
        columns,
        subtitle=words,
        findings=[depletion_sentence(projection, accounts)],
        notes=notes,
    )
