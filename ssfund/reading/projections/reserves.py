"""A table's reserves, each as the fund at the start of a year."""

from collections.abc import Mapping
from itertools import combinations
from math import isclose

from ssfund.core.errors import quoted
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import RESERVES
from .money import Money, format_divisors
from .roll import ROUNDING_ROOM


class Reserves:
    """The values of each column of reserves, and their `rounding`: half their last digit.

    They are read from `all_rows`, as a row above the first flows may close the year before.
    """

    def __init__(self, money: Money, all_rows: Table) -> None:
        self._table, self._start = all_rows, money.table.keys[0]
        self._by_year: dict[str, dict[int, float]] = {}
        self.rounding = 0.0
        for column in RESERVES:
            if column in all_rows:
                rows = _rows_with_reserve(all_rows, column)
                values = money.amounts(column, rows, signed=True)
                self._by_year[column] = dict(zip(rows.keys, values.tolist(), strict=True))
                half_last_digit = (
                    money.half_last_digit(column, rows) / format_divisors(rows, column).max()
                )
                self.rounding = max(self.rounding, half_last_digit)

    def _dated(self, column: str, closes: bool) -> dict[int, float]:
        """Map each position to the reserve that opens it, by one column."""
        shifted = {y + closes - self._start: v for y, v in self._by_year.get(column, {}).items()}
        return {k: value for k, value in shifted.items() if k >= 0}

    def opening(self, closes: bool) -> dict[int, float]:
        """Give the fund at the start of each position. An undated reserve `closes` or opens it."""
        columns = {
            "closing_reserve": self._dated("closing_reserve", True),
            "reserve": self._dated("reserve", closes),
            "opening_reserve": self._dated("opening_reserve", False),
        }
        _warn_of_disagreement(self._table, columns, self._start, self.rounding)
        return columns["closing_reserve"] | columns["reserve"] | columns["opening_reserve"]

    def date_choices(self, first_flows: int) -> dict[bool, str]:
        """List whether an undated reserve may close its year, the usual choice first."""
        if self._by_year.keys() != {"reserve"}:
            # It may repeat the dated ones at either end of a year. If not, it opens.
            dated = self._dated("closing_reserve", True) | self._dated("opening_reserve", False)
            return {_repeats(self._dated("reserve", True), dated, self.rounding): ""}
        if min(self._by_year["reserve"]) < first_flows:
            return {True: ""}
        header = quoted(self._table.label("reserve").text)
        return {False: "", True: f"{header} is at the end of each year"}


def _rows_with_reserve(table: Table, column: str) -> Table:
    """Keep the rows that have a reserve. A spent fund is often a dash or a footnote."""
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
    """Warn where two columns give one date different reserves. The later column wins."""
    for loser, winner in combinations(columns, 2):
        for k in sorted(columns[loser].keys() & columns[winner].keys()):
            used, other = columns[winner][k], columns[loser][k]
            if not isclose(used, other, rel_tol=1e-6, abs_tol=ROUNDING_ROOM * rounding):
                table.warnings.append(
                    f"{quoted(table.label(winner).text)} and {quoted(table.label(loser).text)} "
                    f"disagree on the fund at the start of {start + k}: {used:,.7g} and "
                    f"{other:,.7g}. The first is used; --column picks one."
                )
                break
