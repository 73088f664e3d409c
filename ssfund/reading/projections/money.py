"""A table's columns of money in one unit, whether they hold amounts or shares of the base."""

import numpy as np

from ssfund.core.errors import quoted
from ssfund.core.ledger import Array
from ssfund.core.projection import MAX_AMOUNT
from ssfund.reading.grid import Scaled
from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.table import Table

from .base import NET_INCOME, BaseColumns
from .columns import FLOWS, RATES, RESERVES
from .series import fill

# Columns that are usually amounts, but may be in percent of GDP or of payroll.
_MAY_BE_SHARES = ("payroll", "tax_base", "investment_income", "interest", *RESERVES, "liability")


class Money:
    """Reads the money in a `table`. `base` has the amount of its base in each row.

    A table of rates alone has a `growth`, and a base of 100 in the valuation year. Methods that
    take `rows` read only those, which are some rows of the same table.
    """

    def __init__(self, table: Table, source: BaseColumns, valuation_year: int) -> None:
        self.table = table
        self.base_source = source
        self.valuation_year = valuation_year
        self.base_name, self.base_columns, self.growth = source
        self.base = self._base_in(table)
        if self.base_columns:
            refuse_zeros(table, self.base_columns[0], self.base, may_start_late=False)

    @property
    def scale(self) -> float | None:
        """The size of the unit of money: that of payroll, or of the first flow that states one."""
        table = self.table
        has_payroll = "payroll" in table and not table.label("payroll").to_percent
        order = ("payroll", *FLOWS) if has_payroll else (*FLOWS, "gdp", *RESERVES)
        labels = (table.label(column) for column in order if column in table)
        return next((label.scale for label in labels if label.scale and not label.to_percent), None)

    def every_year(self, column: str, values: Array, is_amount: bool = True) -> Array:
        """Fill a column's gaps: from the shape (rows,) to (years,)."""
        if column in self.table and self._is_share(column):
            return self.at_rates(column, self.table.rates(column, 0, gaps=True))
        return fill(self.table, column, values, is_amount)

    def at_rates(self, column: str, rates: Array) -> Array:
        """Turn rates, (rows,), into amounts, (years,). Gaps are filled in the rates."""
        is_of_gdp = self.table.label(column).of == "GDP" and self.base_name != "GDP"
        base = self.every_year("gdp" if is_of_gdp else "payroll", self.base_for(column))
        return np.asarray(fill(self.table, column, rates, is_amount=False) / 100 * base)

    def amounts(self, column: str, rows: Table | None = None, signed: bool = False) -> Array:
        """Read a column of money, shape (rows,), in the table's one unit.

        Only a whole column may have gaps, which are NaN.
        """
        rows = rows or self.table
        gaps = rows is self.table
        label = rows.label(column)
        values = rows.numbers(column, gaps)
        if label.to_percent and not label.implied and not self._is_share(column):
            raise rows.error(f"{column} must be an amount, but its header says percent")
        rows.refuse(np.abs(values) > MAX_AMOUNT, column, "that is too large")
        if not signed:
            rows.refuse(values < 0, column, "it must not be negative")
        if self._is_share(column):
            rows.notes.append(f"{column} was read in percent of that year's {label.of}.")
            return np.asarray(rows.rates(column, 0, gaps) / 100 * self.base_for(column, rows))
        shown = values / format_divisors(rows, column)
        scale, unit = label.scale, self.scale
        if not scale or not unit or scale == unit or column == "cpi":
            return np.asarray(shown)
        self.table.notes.append(f"{column} was converted from {UNITS[scale]} to {UNITS[unit]}.")
        return np.asarray(shown * (scale / unit))

    def earned(self, column: str) -> Array:
        """Read a column of investment income, shape (years,)."""
        return self.every_year(column, self.amounts(column, signed=True), is_amount=False)

    def half_last_digit(self, column: str, rows: Table | None = None) -> float:
        """Find half the last digit of a column, in the table's one unit if it is money."""
        values = np.nan_to_num((rows or self.table).read(column, gaps=True).values)
        digits = next((d for d in range(9) if np.allclose(values, values.round(d), 0, 1e-10)), 9)
        half: float = 0.5 * 10.0**-digits
        if self._is_share(column):
            return float(half / 100 * np.nanmax(self.base_for(column)))
        scale, unit = self.table.label(column).scale, self.scale
        if scale and unit and column not in (*RATES, "interest_rate"):
            return half * (scale / unit)
        return half

    def base_for(self, column: str, rows: Table | None = None) -> Array:
        """Read what a column is a percent of, shape (rows,): the base, or GDP if it says so."""
        rows = rows or self.table
        label = rows.label(column)
        if label.of != "GDP" or self.base_name == "GDP":
            return self.base if rows is self.table else self._base_in(rows)
        if "gdp" in rows:
            return self.amounts("gdp", rows)
        if self.growth is not None:
            return self._grown(rows)
        raise rows.error(f"{quoted(label.text)} is in percent of GDP, and no column has GDP")

    def _base_in(self, rows: Table) -> Array:
        if not self.base_columns:
            return self._grown(rows)
        if self.base_columns == NET_INCOME:
            earned = self.amounts("investment_income", rows, signed=True)
            return np.asarray(self.amounts("total_income", rows) - earned)
        return np.asarray(np.sum([self.amounts(c, rows) for c in self.base_columns], axis=0))

    def _grown(self, rows: Table) -> Array:
        years = np.array(rows.keys) - float(self.valuation_year)
        with np.errstate(over="ignore"):
            return np.asarray(100 * (1 + (self.growth or 0) / 100) ** years)

    def _is_share(self, column: str) -> bool:
        """Whether a column that is usually an amount is in percent of GDP or of payroll."""
        label = self.table.label(column)
        if column not in _MAY_BE_SHARES:
            return False
        if column == "payroll" and (self.base_name == "GDP" or not label.is_of_gdp):
            return False
        return bool(label.to_percent and label.of and not label.implied)


def format_divisors(table: Table, column: str) -> Array:
    """Find what each cell's format divides it by, (rows,), to show it in the header's unit."""
    cells = table.cells(column)
    scale = table.label(column).scale or 1
    scaled = [cell for cell in cells if isinstance(cell, Scaled)]
    if scaled and scale > 1:
        unnamed = {(cell.code, cell.divisor) for cell in scaled if not cell.unit}
        if len(unnamed) > len({code for code, _ in unnamed}):
            raise table.error(
                f"the format {quoted(scaled[0].code)} shows {column} in several units without "
                "naming them",
                advice="give the column a plain number format",
            )
        table.notes.append(f"{column} was read as its cells are shown, in its header's unit.")
        # A cell that shows its own unit, as "1.2bn" does, is converted to the header's.
        return np.array(
            [c.divisor * scale / (c.unit or scale) if isinstance(c, Scaled) else 1 for c in cells]
        )
    largest = max((cell.divisor for cell in scaled), default=1)
    if largest > 1:
        table.warnings.append(
            f"{column} is shown in {UNITS[largest]}, but its header does not say so and "
            "it was read in full. Give --reserve in full too."
        )
    return np.ones(len(cells))


def refuse_zeros(table: Table, column: str, values: Array, may_start_late: bool) -> None:
    """Refuse a zero in a series, shape (rows,), except at its end or, if allowed, its start."""
    slips = values < 1 / MAX_AMOUNT
    running = np.flatnonzero(values != 0)
    if len(running):
        slips[running[-1] + 1 :] = False
        if may_start_late:
            slips[: running[0]] = False
    table.refuse(slips, column, "it must be above zero")
