"""The column of interest, and the ways to read it: as yields, or as amounts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array

from .base import is_percent
from .columns import INTEREST, RESERVES
from .money import Money
from .roll import InterestReading
from .yields import stated_yields


class Interest(NamedTuple):
    """The `readings` of a `column`, the usual one first. With no column, it is the user's yield.

    `earned` is investment income, if the table surely has it.
    """

    column: str | None
    readings: list[InterestReading]
    earned: Array | None


def read_interest(money: Money, given_yield: float | None, can_check: bool) -> Interest:
    """With a `given_yield`, the table's own interest only ties its flows to its reserves."""
    table = money.table
    column = table.first_of(*INTEREST)
    if given_yield is None:
        readings = _readings(money, table.require(*INTEREST))
    elif "investment_income" in table:
        column = "investment_income"
        readings = _readings(money, column)
    else:
        readings = _readings_if_any(money, column) if column and can_check else []
        if not readings:
            column = None
            years = table.keys[-1] - table.keys[0] + 1
            readings = [InterestReading(yields=np.full(years, given_yield))]

    earned = readings[0].earned
    if earned is None and "investment_income" in table:
        beside = _readings_if_any(money, "investment_income")
        earned = beside[0].earned if beside else None
    return Interest(column, readings, earned)


def _readings_if_any(money: Money, column: str) -> list[InterestReading]:
    """A column that only serves as a check need not be readable."""
    try:
        return _readings(money.without_remarks(), column)
    except SsfundError:
        return []


def _readings(money: Money, column: str) -> list[InterestReading]:
    if column == "investment_income":
        return [InterestReading(earned=_earned(money, column))]
    if column == "interest":
        return _rate_or_amount(money)
    return [InterestReading(yields=stated_yields(money.table, column))]


def _earned(money: Money, column: str) -> Array:
    return money.every_year(column, money.amounts(column, signed=True), is_amount=False)


def _rate_or_amount(money: Money) -> list[InterestReading]:
    """A column headed only "Interest" is what its unit says. With no unit, it may be either."""
    table, label = money.table, money.table.label("interest")
    is_share_of_gdp = label.is_of_gdp and label.source != "span"
    if not is_share_of_gdp and is_percent(table, "interest"):
        return [InterestReading(yields=stated_yields(table, "interest"))]
    earned = _earned(money, "interest")
    if is_share_of_gdp or (label.scale and not label.implied):
        return [InterestReading(earned=earned)]

    unusual = f"{quoted(label.text)} is an amount, not a rate"
    as_amount = InterestReading(earned=earned, unusual=unusual)
    try:
        as_rate = InterestReading(yields=stated_yields(replace(table, warnings=[]), "interest"))
    except SsfundError:
        # It is no rate. It is taken for an amount only if the reserves can check that.
        if not any(column in table and len(table.seen(column)) > 1 for column in RESERVES):
            raise
        return [as_amount]
    return [as_rate, as_amount]
