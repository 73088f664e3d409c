"""The base, outgo and income from a table's columns, in one unit and for every year."""

from dataclasses import dataclass, field

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import MAX_AMOUNT
from ssfund.reading.grid import Scaled, is_blank, is_error
from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.table import Table

from .base import base_of, grown, is_percent
from .columns import FLOWS, RATES, RESERVES
from .series import fill

# What a flow is, very roughly, as a share of outgo; and outgo of payroll.
_USUAL = {"benefit_tax": 0.05, "other_income": 0.2}
_USUAL_COST = {"payroll": 0.15, "GDP": 0.07, "contributions": 1.0}


def take_units_from_formats(table: Table) -> None:
    """A column whose header has no unit takes one that its format writes after the numbers."""
    for column, (_, label) in table.columns.items():
        cell = next((c for c in table.cells(column) if isinstance(c, Scaled) and c.unit), None)
        if cell is None or not cell.unit or label.source == "user" or (label.scale or 1) > 1:
            continue
        if (scale := cell.unit / cell.divisor) > 1:
            table.relabel(column, to_percent=None, scale=scale, source="header")


@dataclass
class Flows:
    """Reads a table's money. `rounding` is how far all the flows read may be off, by row.

    `payroll` holds the `base`. A table of rates alone has a `growth`, and a base of 100 in `year`.
    """

    table: Table
    year: int
    growth: float | None
    base: str = field(init=False)
    rounding: Array = field(init=False)
    payroll: Array = field(init=False)
    _outgo: Array | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        table, self.rounding = self.table, np.zeros(len(self.table.keys))
        self.base, self._columns = base_of(table, self.growth)
        self.payroll = self._base_in(table)
        if self._columns:
            self._refuse_zeros(self._columns[0], self.payroll, leading=False)

    def _base_in(self, table: Table) -> Array:
        if not self._columns:
            return grown(table, self.year, self.growth)
        if "investment_income" in self._columns:
            earned = self.amounts("investment_income", table, signed=True)
            return np.asarray(self.amounts("total_income", table) - earned)
        total: Array = np.sum([self.amounts(column, table) for column in self._columns], axis=0)
        return total

    @property
    def scale(self) -> float | None:
        """The size of the unit of money: that of payroll, or of the first flow that states one."""
        table = self.table
        has_payroll = "payroll" in table and not table.label("payroll").to_percent
        order = ("payroll", *FLOWS) if has_payroll else (*FLOWS, "gdp", *RESERVES)
        columns = (c for c in order if c in table and not table.label(c).to_percent)
        return next(filter(None, (table.label(column).scale for column in columns)), None)

    def filled(self, column: str, values: Array, amount: bool = True) -> Array:
        """A value for every year."""
        return fill(self.table.name, column, np.array(self.table.keys), values, amount)

    def amounts(self, column: str, table: Table | None = None, signed: bool = False) -> Array:
        """A column of money in payroll's unit, from the whole table or some of its rows."""
        table = table or self.table
        label, values = table.label(column), table.numbers(column, gaps=table is self.table)
        if label.to_percent and not label.implied and not self._is_share(column):
            raise SsfundError(
                f"{table.name}: {column} must be an amount, but its header says percent"
            )
        table.refuse(np.abs(values) > MAX_AMOUNT, column, "that is too large")
        table.refuse((values < 0) & (not signed), column, "it must not be negative")
        if self._is_share(column):
            table.notes.append(f"{column} was read in percent of that year's {label.of}.")
            shares = table.rates(column, 0, gaps=table is self.table)
            return np.asarray(shares / 100 * self._whole(column, table))
        return values / self.shown_in(table, column) * self._conversion(column)

    def _is_share(self, column: str) -> bool:
        """Whether a column that is usually an amount is in percent of GDP or of payroll."""
        label = self.table.label(column)
        if column not in ("payroll", "tax_base", "investment_income", "interest", *RESERVES):
            return False
        if column == "payroll" and (self.base == "GDP" or not label.is_of_gdp):
            return False
        return bool(label.to_percent and label.of and not label.implied)

    def shown_in(self, table: Table, column: str) -> Array:
        """A header's unit is that of the numbers shown, which a cell's format may have divided."""
        cells, scale = table.cells(column), table.label(column).scale or 1
        scaled = [cell for cell in cells if isinstance(cell, Scaled)]
        most = max((cell.divisor for cell in scaled), default=1)
        if scaled and scale > 1:
            unnamed = {(cell.code, cell.divisor) for cell in scaled if not cell.unit}
            if len(unnamed) > len(dict(unnamed)):
                raise SsfundError(
                    f"{table.name}: the format {quoted(scaled[0].code)} shows {column} in several "
                    "units without naming them; give the column a plain number format"
                )
            table.notes.append(f"{column} was read as its cells are shown, in its header's unit.")
            # A cell that shows its own unit, as "1.2bn" does, is converted to the header's.
            return np.array(
                [
                    c.divisor * scale / (c.unit or scale) if isinstance(c, Scaled) else 1
                    for c in cells
                ]
            )
        if most > 1:
            table.warnings.append(
                f"{column} is shown in {UNITS[most]}, but its header does not say so and "
                "it was read in full. Give --reserve in full too."
            )
        return np.ones(len(cells))

    def _conversion(self, column: str) -> float:
        scale, unit = self.table.label(column).scale, self.scale
        if not (scale and unit) or scale == unit or column == "cpi":
            return 1.0
        self.table.notes.append(f"{column} was converted from {UNITS[scale]} to {UNITS[unit]}.")
        return scale / unit

    def half_digit(self, column: str, table: Table | None = None) -> float:
        """Half the last digit of a column, in payroll's unit if it is money."""
        values = np.nan_to_num((table or self.table).read(column, gaps=True)[0])
        digits = next((d for d in range(9) if np.allclose(values, values.round(d), 0, 1e-10)), 9)
        if self._is_share(column):
            return float(0.5 * 10.0**-digits / 100 * np.nanmax(self._whole(column, self.table)))
        is_money = column not in (*RATES, "interest_rate")
        scale, unit = self.table.label(column).scale, self.scale
        return 0.5 * 10.0**-digits * (scale / unit if scale and unit and is_money else 1)

    def flow(self, name: str) -> Array | None:
        """A flow in every year, from its amounts or its rates. If it has both, they must agree."""
        table, rate = self.table, FLOWS[name][0]
        parts = [self._part(name, column) for column in table.parts(name)]
        values = np.sum(parts, axis=0) if parts else None
        if rate in table and values is None:
            values = self._from_rate(name, rate, table)
        elif rate in table and values is not None:
            rows = [i for i, payroll in enumerate(self.payroll) if payroll != 0]
            from_rate, amounts = self._from_rate(name, rate, table.only(rows), rows), values[rows]
            # Room for a rate with one decimal and amounts with three digits.
            apart = np.abs(amounts - from_rate) > 0.01 * amounts + 0.0006 * self.payroll[rows]
            table.only(rows).refuse(
                apart, name, f"that disagrees with {rate} times payroll; keep one of them"
            )
        if values is None:
            return None
        if name == "outgo":
            self._outgo = values
            self._refuse_zeros(name if parts else rate, values, leading=True)
        return self.filled(name, values)

    def _part(self, name: str, column: str) -> Array:
        table = self.table
        if self._is_percent(name, column):
            return self._from_rate(name, column, table)
        values = self.amounts(column)
        self.rounding = self.rounding + self.half_digit(column)
        shares, rate = percent_of(values, self.payroll), FLOWS[name][0]
        shares = shares[shares > 0]
        if name not in _USUAL and len(table.parts(name)) == 1 and rate not in table and len(shares):
            tiny = shares.max() < (1 if np.nanmax(values) < 100 else 0.1)
            # A small scheme is a tiny share of GDP, and a closing one dwarfs its contributions.
            huge = shares.min() > 500 and self.base != "contributions"
            if huge or (tiny and self.base != "GDP"):
                raise SsfundError(
                    f"{table.name}: {name} is {shares[0]:.3g}% of {self.base}; give both in one "
                    f"unit or, if it holds percents, name the column {rate} with --column"
                )
        return values

    def _is_percent(self, name: str, column: str) -> bool:
        """Whether a flow's column is in percent. An implied unit counts only if it makes sense."""
        table = self.table
        label = table.label(column)
        if is_percent(table, column):
            return True
        if not label.to_percent:
            return False
        values = table.read(column, gaps=True)[0]
        if not self._columns:
            applies = True
        elif label.source == "title" and FLOWS[name][0] in table and label.of:
            applies = False  # the title is about the rate beside it
        else:
            applies = self._is_nearer_as_percent(name, column, values)
        table.relabel(column, source="header", to_percent=label.to_percent if applies else None)
        if applies:
            of = f" of {label.of}" if label.of else ""
            table.notes.append(
                f"{quoted(label.text)} was taken to be under the unit of percent{of}."
            )
        return applies

    def _is_nearer_as_percent(self, name: str, column: str, values: Array) -> bool:
        table, label = self.table, self.table.label(column)
        usual = _USUAL_COST[self.base] * self.payroll
        if self._outgo is not None:
            usual = self._outgo * _USUAL.get(name, 1)
        has_whole = label.of != "GDP" or "gdp" in table
        whole = self._whole(column, table) if has_whole else self.payroll
        with np.errstate(all="ignore"):
            readings = np.array([values, values * (label.to_percent or 1) / 100 * whole])
            distances = np.abs(np.log(readings / usual))
        usable = np.isfinite(distances).all(axis=0)
        as_amount, as_percent = distances[:, usable].mean(axis=1) if usable.any() else (0, 1)
        if max(as_amount, as_percent) < 1.5 * min(as_amount, as_percent) + 0.05:
            doubt = (
                f"{quoted(label.text)} may or may not be under the percent unit to its left or "
                "above it; put a unit in its own header"
            )
            if label.source != "title":
                raise SsfundError(f"{table.name}: {doubt}")
            table.warnings.append(f"{doubt}.")
        return bool(as_percent < as_amount)

    def _from_rate(
        self, name: str, column: str, table: Table, rows: list[int] | None = None
    ) -> Array:
        rates = table.rates(column, FLOWS[name][1], gaps=True)
        table.refuse((rates < 0) | (rates > 500), column, "it must be from 0 to 500% of payroll")
        base = self._whole(column, self.table)[rows or slice(None)]
        table.refuse(
            (base == 0) & (name == "outgo"), column, "with no payroll, outgo must be an amount"
        )
        if rows is None:
            self.rounding = self.rounding + self.half_digit(column) / 100 * base
        amounts: Array = rates / 100 * base
        return amounts

    def _whole(self, column: str, table: Table) -> Array:
        """What a column is a percent of: the base, unless its header says GDP."""
        label = table.label(column)
        if label.of != "GDP" or self.base == "GDP":
            return self.payroll if table is self.table else self._base_in(table)
        if "gdp" in table:
            return self.amounts("gdp", table)
        if self.growth is not None:
            return grown(table, self.year, self.growth)
        raise SsfundError(
            f"{table.name}: {quoted(label.text)} is in percent of GDP, and no column has GDP"
        )

    def _refuse_zeros(self, column: str, values: Array, leading: bool) -> None:
        """A flow may start late or end early. A zero anywhere else is a slip."""
        running = np.flatnonzero(values != 0)
        slips = np.ones(len(values), bool) if not len(running) else values < 1 / MAX_AMOUNT
        if len(running):
            slips[running[-1] + 1 :] = False
            if leading:
                slips[: running[0]] = False
        self.table.refuse(slips, column, "it must be above zero")

    def optional(self, column: str) -> Array | None:
        """A series that few commands need. It is left out, with a note, if it is unfinished."""
        table = self.table
        if column not in table:
            return None
        for year, cell in zip(table.keys, table.cells(column), strict=True):
            if is_blank(cell) or is_error(cell):
                what = "no value" if is_blank(cell) else quoted(cell)
                table.notes.append(f"{column} has {what} for {year}, so it is left out.")
                table.set_aside(column)
                return None
        values = self.amounts(column)
        if column != "tax_base":
            table.refuse(values < 1 / MAX_AMOUNT, column, "it must be above zero")
        return self.filled(column, values)
