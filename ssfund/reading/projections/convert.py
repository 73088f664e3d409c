"""Convert a table to a projection by a reading. Nothing is decided here."""

from dataclasses import replace

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import MAX_AMOUNT, Projection
from ssfund.fund.valuation_date import starting_in
from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.table import Table

from .flows import Flows, own_tax_base, read_flows
from .money import Money
from .reading import Reading
from .reserves import Reserves
from .roll import Roll
from .yields import implied_yields, stated_yields


def convert(table: Table, reading: Reading, name: str) -> Projection:
    """Build the projection. Notes on units and gaps are added to the table's own."""
    all_rows = replace(table, columns=dict(reading.columns))
    start, valuation = reading.first_year, reading.valuation_year
    money = Money(all_rows.from_key(start), reading.base, valuation)
    flows = read_flows(money)
    roll = read_roll(money, flows, Reserves(money, all_rows), reading)
    has_income = bool(reading.income.adds)
    reserve = roll.first_opening() if has_income else roll.opening.get(0)

    if reading.given.interest is not None:
        yields = np.full(len(flows.outgo), reading.given.interest)
    elif roll.yields is not None:
        yields = roll.yields
    else:
        opening = reading.given.reserve if reserve is None and valuation == start else reserve
        rounding = money.half_last_digit(str(reading.interest.column))
        yields = implied_yields(money.table, roll, opening if has_income else None, rounding)

    payroll = money.every_year("payroll", money.base)
    other_income = flows.amounts.get("other_income")
    if reading.income.adds == ("income",) and "contributions" in flows.amounts:
        other_income = flows.or_zero("other_income") + flows.beyond_parts
    p = Projection(
        start,
        payroll,
        flows.outgo,
        yields,
        income=roll.income if has_income else None,
        benefit_tax=flows.amounts.get("benefit_tax"),
        other_income=other_income,
        tax_base=own_tax_base(_series(money, "tax_base"), payroll),
        reserve=reserve,
        gdp=_series(money, "gdp"),
        cpi=_series(money, "cpi"),
        name=name,
        base=money.base_name,
        unit=UNITS.get(money.scale or 0, ""),
    )
    return starting_in(p, valuation, roll.opening.get(valuation - start))


def read_roll(money: Money, flows: Flows, reserves: Reserves, reading: Reading) -> Roll:
    """Gather the series that move the fund. Income is zero if the table has none."""
    income = sum((flows.or_zero(flow) for flow in reading.income.adds), 0 * flows.outgo)
    if reading.income.adds == ("income",) and "contributions" in flows.amounts:
        income = flows.parts_of_income + flows.beyond_parts
    if reading.income.has_interest:
        income = income - money.earned(money.table.require("investment_income", "interest"))

    roll = Roll(flows.outgo, income, reserves.opening(reading.reserve_closes))
    column, is_amount = reading.interest
    if column is None:
        return replace(roll, yields=np.full(len(income), reading.given.interest))
    if is_amount:
        return replace(roll, earned=money.earned(column))
    return replace(roll, yields=stated_yields(money.table, column))


def _series(money: Money, column: str) -> Array | None:
    """Read GDP, prices or the tax base for every year, if the table has that column."""
    if column not in money.table:
        return None
    values = money.amounts(column)
    if column != "tax_base":
        money.table.refuse(values < 1 / MAX_AMOUNT, column, "it must be above zero")
    return money.every_year(column, values)
