"""All that is decided about a table. `convert.py` turns it into a projection."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ssfund.reading.tables.labels import UNITS, Label
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Column, Table, whole_of
from ssfund.reading.tables.traces import Trace, ends, not_used

from .base import BaseColumns, is_percent
from .columns import FLOWS, INTEREST, RATE_OF, RATES
from .options import ReadingOptions


class Income(NamedTuple):
    """Income is the sum of the flows in `adds`, less interest if it `has_interest` in it."""

    adds: tuple[str, ...] = ()
    has_interest: bool = False


class Interest(NamedTuple):
    """The `column` of yields, or of money if it `is_amount`. With none, the user gave a yield."""

    column: str | None = None
    is_amount: bool = False


@dataclass(frozen=True)
class Reading:
    """How to read one table.

    Attributes:
        columns: The place and the unit of each column, by its name.
        base: What rates are a percent of.
        first_year: The first row that is read. Rows from there to `valuation_year` are history.
        given: The user's own yield and opening reserve.
        reserve_closes: Whether a column named only "reserve" is at the end of each year.
    """

    columns: Mapping[str, Column]
    base: BaseColumns
    first_year: int
    valuation_year: int
    given: ReadingOptions
    reserve_closes: bool
    income: Income
    interest: Interest

    @property
    def passed_over(self) -> list[str]:
        """The named columns that are not needed: other forms of interest, and total income."""
        needed = {self.interest.column, *self.income.adds}
        if self.income.adds and (self.income.has_interest or "total_income" in self.columns):
            needed.add("investment_income")
        return [c for c in (*INTEREST, "total_income") if c in self.columns and c not in needed]

    @property
    def has_hidden_interest(self) -> bool:
        """Whether income has interest in it that no column gives."""
        is_listed = self.interest.is_amount or "investment_income" in self.columns
        return self.income.has_interest and not is_listed

    def meaning(self, column: str) -> str:
        """Name what a column holds, with "interest" and "reserve" made definite."""
        if column == "interest":
            return "investment_income" if self.interest.is_amount else "interest_rate"
        if column == "reserve" and self.reserve_closes:
            return "closing_reserve"
        return whole_of(column)

    def traces(self, table: Table) -> tuple[Trace, ...]:
        """List each column's header, unit, and first and last values as the file has them."""
        rows = replace(table.from_key(self.valuation_year), notes=[])
        traces = [
            not_used(table.label(column).fullest)
            if column in self.passed_over
            else _trace(rows, column, self.meaning(column), self.base.name)
            for column in table.names_from_left()
        ]
        unused = sorted(table.unused, key=lambda column: column.position)
        return (*traces, *(not_used(column.label.text) for column in unused))


def _trace(table: Table, column: str, name: str, base: str) -> Trace:
    label = table.label(column)
    filled = table.only(i for i, cell in enumerate(table.cells(column)) if read_number(cell))
    values = table.keys if name == "year" else filled.read(column).values.tolist()
    if name in FLOWS and is_percent(filled, column):
        name = RATE_OF[name]
    is_rate = name in (*RATES, "interest_rate", "force_of_interest")
    unit = _unit(name, label, base, is_rate)
    return Trace(name, label.fullest, unit, *ends(values), "named by --column" * label.given)


def _unit(name: str, label: Label, base: str, is_rate: bool) -> str:
    if name == "funded_ratio":
        return "of the liability"
    if is_rate or (label.to_percent and label.of and not label.implied):
        unit = "fraction" if label.to_percent == 100 else "percent"
        return unit if name in INTEREST else f"{unit} of {label.of or base}"
    if name in ("year", "cpi") or name.endswith("_factor"):
        return ""
    if label.scale:
        return UNITS[label.scale]
    return "not stated" if name in ("payroll", base.lower()) else f"as {base}"
