"""A table's reserves, each as the fund at the start of a year."""

from collections.abc import Mapping
from itertools import combinations
from math import isclose
from typing import NamedTuple

from ssfund.core.errors import quoted
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import RESERVES
from .money import Money, format_divisors
from .roll import ROUNDING_ROOM, ReserveReading

# Where columns disagree, the later of these wins.
_PRECEDENCE = ("closing_reserve", "reserve", "opening_reserve")


class Reserves(NamedTuple):
    """The ways to read them, the usual one first, and half their last digit."""

    readings: list[ReserveReading]
    rounding: float


def read_reserves(money: Money, all_rows: Table, first_flows: int) -> Reserves:
    """The reserves are in `all_rows`: one above the rows of flows may close the year before."""
    start = money.table.keys[0]
    by_year: dict[str, dict[int, float]] = {}
    rounding = 0.0
    for column in RESERVES:
        if column in all_rows:
            rows = _rows_with_reserve(all_rows, column)
            values = money.amounts(column, rows, signed=True)
            by_year[column] = dict(zip(rows.keys, values.tolist(), strict=True))
            half_digit = money.half_digit(column, rows) / format_divisors(rows, column).max()
            rounding = max(rounding, half_digit)

    def as_opening(column: str) -> dict[int, float]:
        return {y - start: value for y, value in by_year.get(column, {}).items() if y >= start}

    def as_closing(column: str) -> dict[int, float]:
        return {y + 1 - start: v for y, v in by_year.get(column, {}).items() if y + 1 >= start}

    if by_year.keys() == {"reserve"}:
        if min(by_year["reserve"]) < first_flows:
            return Reserves([ReserveReading(as_closing("reserve"))], rounding)
        at_end = f"{quoted(all_rows.label('reserve').text)} is at the end of each year"
        usual = ReserveReading(as_opening("reserve"))
        return Reserves([usual, ReserveReading(as_closing("reserve"), at_end)], rounding)

    opening, closing = as_opening("opening_reserve"), as_closing("closing_reserve")
    # An undated reserve may repeat the dated ones at either end of a year. If not, it opens.
    undated = as_closing("reserve")
    if not _repeats(undated, closing | opening, rounding):
        undated = as_opening("reserve")
    columns = {"closing_reserve": closing, "reserve": undated, "opening_reserve": opening}
    _warn_of_disagreement(all_rows, columns, start, rounding)
    return Reserves([ReserveReading(closing | undated | opening)], rounding)


def _rows_with_reserve(table: Table, column: str) -> Table:
    """Later years often have a dash or a footnote for a fund that is spent."""
    cells = table.cells(column)
    first = next(index for index, cell in enumerate(cells) if not is_blank(cell))
    later = range(first + 1, len(cells))
    error = next((index for index in later if is_error(cells[index])), None)
    if error is not None:
        table.warnings.append(
            f"{column} is {quoted(cells[error])} in {table.keys[error]}, which was not used."
        )
    return table.only([first, *(index for index in later if read_number(cells[index]))])


def _repeats(reserves: Mapping[int, float], others: Mapping[int, float], rounding: float) -> bool:
    shared = reserves.keys() & others.keys()
    room = ROUNDING_ROOM * rounding
    return bool(shared) and all(isclose(reserves[k], others[k], abs_tol=room) for k in shared)


def _warn_of_disagreement(
    table: Table, columns: Mapping[str, Mapping[int, float]], start: int, rounding: float
) -> None:
    for loser, winner in combinations(_PRECEDENCE, 2):
        for k in sorted(columns[loser].keys() & columns[winner].keys()):
            used, other = columns[winner][k], columns[loser][k]
            if not isclose(used, other, rel_tol=1e-6, abs_tol=ROUNDING_ROOM * rounding):
                table.warnings.append(
                    f"{quoted(table.label(winner).text)} and {quoted(table.label(loser).text)} "
                    f"disagree on the fund at the start of {start + k}: {used:,.7g} and "
                    f"{other:,.7g}. The first is used; --column picks one."
                )
                break
