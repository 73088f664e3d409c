"""Stage 7: income, yields and the opening reserve, by the reading that fits the table best."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import amount, listed, quoted, spans
from ssfund.core.ledger import Array
from ssfund.core.remarks import Remark, Topic
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import CONTRIBUTIONS, INTEREST, RESERVES, column_flag
from .flows import Flows
from .incomes import read_incomes
from .interest import read_interest
from .money import Money
from .options import ReadingOptions
from .reserves import Reserves
from .roll import (
    Check,
    FundReading,
    IncomeReading,
    InterestReading,
    Tolerance,
    best_reading,
    misfit,
)
from .totals import income_doubts
from .yields import MOST_YIELD, implied_yields

# Flows that do not all come at mid-year move the fund by about this share of outgo, and
# interpolated ones by this.
_TIMING, _INTERPOLATION = 0.002, 0.01
# A reserve is nearly right within this share of itself, and this share of the year's outgo.
_NEAR_FUND, _NEAR_OUTGO = 0.005, 0.03
# The share of misses that may be larger, as slips in single years.
_MOST_SLIPS = 0.05


class Fund(NamedTuple):
    """The fund from the first row that is read. `checks` are on its reserves after the valuation
    date. It `is_checked` if they agree. `passed_over` has the named columns that it did not need.
    """

    reading: FundReading
    interest_column: str | None
    income: Array | None
    other_income: Array | None
    yields: Array
    reserve: float | None
    checks: tuple[Check, ...]
    is_checked: bool
    passed_over: list[str]


def read_fund(money: Money, flows: Flows, reserves: Reserves, options: ReadingOptions) -> Fund:
    """What was decided or looks wrong goes in the table's remarks."""
    table = money.table
    interest = read_interest(money, options.interest, len(reserves.readings[0].opening) > 1)
    column = interest.column
    incomes = read_incomes(table, flows, interest.earned)
    tolerance = _tolerance(money, flows, reserves, column)

    has_income = bool(incomes.readings)
    income_readings = incomes.readings or [IncomeReading(np.zeros_like(flows.outgo))]
    combinations = product(reserves.readings, income_readings, interest.readings)
    readings = [FundReading(flows.outgo, *parts) for parts in combinations]
    reading = best_reading(readings, tolerance) if has_income else readings[0]
    table.notes += [
        Remark(f"The file's reserves show that {words}.", topic=Topic.UNUSUAL_READING)
        for words in reading.unusual
    ]

    checks = reading.checks(tolerance) if has_income else []
    valuation = money.valuation_year - table.keys[0]
    later = tuple(check for check in checks if check.position > valuation)
    failed = [check for check in later if check.error > 1]
    is_checked = bool(checks) and not failed
    if failed:
        others = (replace(reading, reserves=each) for each in reserves.readings[1:])
        may_close = any(misfit(other.checks(tolerance)) < misfit(checks) for other in others)
        given_yield = None if column else options.interest
        near = None if may_close else _small_miss(table, failed, flows.outgo)
        table.warnings.append(near or _disagreement(table, failed, given_yield, may_close))
    if has_income and not is_checked and not reading.income.unusual:
        if incomes.warning:
            table.warnings.append(incomes.warning)
        earned_was_read = interest.earned is not None or reading.interest.earned is not None
        table.warnings += [doubt.warning for doubt in income_doubts(table, earned_was_read)]

    if options.interest is not None and reading.interest.yields is not None:
        # The table's own yields have served their check.
        given = InterestReading(yields=np.full(len(flows.outgo), options.interest))
        reading = replace(reading, interest=given)
        column = None
    reserve = reading.first_opening() if has_income else reading.reserves.opening.get(0)

    if options.interest is not None or column is None:
        yields = np.full(len(flows.outgo), options.interest)
    else:
        opening = options.reserve if reserve is None and valuation == 0 else reserve
        yields = _own_yields(money, column, reading, opening if has_income else None)
        if not is_checked:
            _warn_of_other_yield(table, column, yields)
    income = reading.income.amounts if has_income else None
    spare = _passed_over(table, column, has_income)
    return Fund(
        reading, column, income, incomes.other_income, yields, reserve, later, is_checked, spare
    )


def _passed_over(table: Table, interest: str | None, has_income: bool) -> list[str]:
    """The other forms of interest, and total income unless income comes from it."""
    columns = [column for column in INTEREST if column in table and column != interest]
    if "total_income" not in table:
        return columns
    if has_income and "investment_income" in columns:
        columns.remove("investment_income")
    other_forms = ("income", "income_rate", *CONTRIBUTIONS)
    if not has_income or any(table.parts(form) for form in other_forms):
        columns.append("total_income")
    return columns


def _tolerance(money: Money, flows: Flows, reserves: Reserves, interest: str | None) -> Tolerance:
    """How far each year's roll may be off, through the rounding of its flows and its interest."""
    keys = money.table.keys
    years = np.arange(keys[0], keys[-1] + 1)
    opening = reserves.readings[0].opening
    in_interest: Array = np.zeros(len(years))
    if interest is not None and len(opening) > 1:
        half_digit = money.half_digit(interest)
        if interest == "investment_income":
            in_interest = np.full(len(years), half_digit)
        else:
            # A yield in whole percents is more likely exact than rounded.
            points = 0.02 if interest.endswith("_factor") else min(half_digit, 0.05)
            positions = sorted(opening)
            sizes = np.interp(years - years[0], positions, [abs(opening[k]) for k in positions])
            in_interest = points / 100 * sizes
    in_flows = np.interp(years, keys, np.nan_to_num(flows.rounding))
    timing = np.where(np.isin(years, keys), _TIMING, _INTERPOLATION)
    return Tolerance(in_flows + in_interest + timing * flows.outgo, reserves.rounding)


def _small_miss(table: Table, failed: list[Check], outgo: Array) -> Remark | None:
    """Say what it means if the flows nearly lead to the reserves, and name any year that is off."""
    positions = np.array([check.position - 1 for check in failed])
    misses = np.array([abs(check.rolled - check.given) for check in failed])
    funds, paid = np.array([abs(check.given) for check in failed]), outgo[positions]
    is_near = misses < np.minimum(_NEAR_FUND * funds, _NEAR_OUTGO * paid)
    if (~is_near).mean() > _MOST_SLIPS:
        return None
    of_fund, of_outgo = (100 * np.median(misses[is_near] / of[is_near]) for of in (funds, paid))
    statement = (
        f"The file's own reserves nearly agree with its flows: a year typically misses by "
        f"{of_fund:.2g}% of the fund, or {of_outgo:.2g}% of its outgo. The timing of flows within "
        "the year, a slightly different yield or a minor flow would explain that."
    )
    if not is_near.all():
        years = spans(table.keys[0] + positions[~is_near])
        statement += f" Only in {years} is the miss larger, up to {amount(misses[~is_near].max())}."
    return Remark(statement, topic=Topic.SMALL_MISS)


def _disagreement(
    table: Table, failed: list[Check], given_yield: float | None, may_close: bool
) -> str:
    """Warn of the first reserve that the flows do not lead to."""
    first = failed[0]
    rolled, given = amount(first.rolled), amount(first.given)
    if rolled == given:
        rolled, given = f"{first.rolled:,.8g}", f"{first.given:,.8g}"
    more = f", and {len(failed) - 1} later reserves differ too" if len(failed) > 1 else ""
    statement = (
        f"The file's flows give a fund of {rolled} at the end of "
        f"{table.keys[0] + first.position - 1}, but its own reserves say {given}{more}."
    )
    advice = "A column may be missing or misread; see 'ssfund inspect'."
    headers = [table.label(column).text for column in RESERVES if column in table]
    if len(headers) > 1:
        advice += f" Or {listed(map(quoted, headers))} disagree; the opening reserve is used."
    if given_yield is not None:
        advice += f" Or the file's own yield is not the {given_yield:g}% that was given."
    if may_close:
        advice += (
            f" {quoted(headers[0])} was read at the start of each year, but fits its end better: "
            f"{column_flag('closing_reserve', headers[0])}."
        )
    return Remark(statement, advice=advice)


def _own_yields(money: Money, column: str, reading: FundReading, opening: float | None) -> Array:
    """The yields that a table states, or that it implies for a fund that starts at `opening`."""
    table, interest = money.table, reading.interest
    if interest.yields is not None:
        if column == "interest" and not table.label(column).to_percent:
            table.notes.append("The column 'interest' was read as the interest rate, in percent.")
        return interest.yields
    if opening is None or interest.earned is None:
        raise table.error(
            "investment income implies a yield only with income and a reserve",
            advice="name both with --column, or give a yield with --interest",
        )
    net = reading.income.amounts - reading.outgo
    rounding = money.half_digit(column)
    return implied_yields(
        table, reading.openings(opening), net, interest.earned, reading.outgo, rounding
    )


def _warn_of_other_yield(table: Table, column: str, yields: Array) -> None:
    """Warn if a column "Interest" that was passed over looks like another yield."""
    if column in ("interest", "interest_rate") or "interest" not in table:
        return
    first = read_number(table.cells("interest")[0])
    if first is None or table.cells("interest") == table.cells(column):
        return
    if first.value() <= MOST_YIELD and abs(first.value() - yields[0]) >= 1:
        used, other = quoted(table.label(column).text), quoted(table.label("interest").text)
        table.warnings.append(
            f"Yields are from {used}, and {other} differs; --column interest_rate=HEADER picks one."
        )
