"""Convert a table to a projection by a reading. Nothing is decided here."""

from dataclasses import replace

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import MAX_AMOUNT, Projection
from ssfund.fund.valuation_date import starting_in
from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.table import Table

from .flows import Flows, own_tax_base, read_flows
from .funding import funded_ratios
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
    opening = reading.given.reserve if reserve is None and valuation == start else reserve
    if reading.has_hidden_interest:
        yields = _yields(money.table, reading)
        roll = Roll(
            roll.outgo, _less_interest(money.table, roll, opening, yields), roll.opening, yields
        )

    if reading.given.interest is not None:
        yields = np.full(len(flows.outgo), reading.given.interest)
    elif roll.yields is not None:
        yields = roll.yields
    else:
        rounding = money.half_last_digit(str(reading.interest.column))
        yields = implied_yields(money.table, roll, opening if has_income else None, rounding)

    payroll = money.every_year("payroll", money.base)
    if reading.base.columns == ("total_income",):
        payroll = roll.income  # the base is contributions, which have no interest in them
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
        funded_ratios=funded_ratios(money, all_rows, reading),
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
    roll = Roll(flows.outgo, income, reserves.opening(reading.reserve_closes))
    if reading.has_hidden_interest:
        return roll.without_interest()

    if reading.income.has_interest:
        earned = money.earned(money.table.require("investment_income", "interest"))
        roll = replace(roll, income=income - earned)
    if reading.interest.is_amount:
        return replace(roll, earned=money.earned(str(reading.interest.column)))
    return replace(roll, yields=_yields(money.table, reading))


def _yields(table: Table, reading: Reading) -> Array:
    """Read the table's yields for every year, or else repeat the one that the user gave."""
    if reading.interest.column is None:
        return np.full(table.keys[-1] - table.keys[0] + 1, reading.given.interest)
    return stated_yields(table, reading.interest.column)


def _less_interest(table: Table, roll: Roll, first: float | None, yields: Array) -> Array:
    """Take interest out of total income, so that the fund keeps its path from `first`.

    With g = 1 + i, income solves: opening · g + (income − outgo) · √g = opening + total − outgo.
    """
    if first is None:
        raise table.error(
            "interest can be taken out of total_income only with a reserve",
            advice="name its column, or give --reserve",
        )
    rate = f"{yields[0]:g}%" if np.ptp(yields) == 0 else "the table's yields"
    table.notes.append(f"Income is total income less the fund's interest at {rate}.")
    openings = roll.openings(first)
    net = roll.income - roll.outgo - openings * yields / 100
    # A fund that is spent earns nothing. It pays interest only on a debt that the table shows.
    shows_debt = first < 0 or min(roll.opening.values(), default=0) < 0
    is_spent = (openings <= 0) & (roll.income < roll.outgo) & (not shows_debt)
    return np.where(is_spent, roll.income, roll.outgo + net / np.sqrt(1 + yields / 100))


def _series(money: Money, column: str) -> Array | None:
    """Read GDP, prices or the tax base for every year, if the table has that column."""
    if column not in money.table:
        return None
    values = money.amounts(column)
    if column != "tax_base":
        money.table.refuse(values < 1 / MAX_AMOUNT, column, "it must be above zero")
    return money.every_year(column, values)
