"""Stages 3 to 8, in order: from a table with named columns to a projection."""

from contextlib import suppress
from typing import NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.projection import Projection
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.table import Table
from ssfund.reading.tables.traces import Trace

from .base import choose_base, growth_of_base
from .convert import convert
from .flows import read_flows
from .fund import choose_fund
from .funding import with_guessed_funding
from .missing import IncompleteTable, missing_parts
from .money import Money
from .options import ReadingOptions
from .reading import Reading
from .remarks import with_remarks
from .reserves import Reserves
from .roll import Check
from .units import read_units, settle_implied_percents
from .years import Years, read_years, refuse_too_many_years


class Loaded(NamedTuple):
    """A projection, and how its table was read if it had one.

    `checks` are on its own reserves. An input with a fixed layout has no `reading`.
    """

    projection: Projection
    traces: tuple[Trace, ...] = ()
    checks: tuple[Check, ...] = ()
    reading: Reading | None = None

    @property
    def reserves_agree(self) -> bool:
        """Whether the table has reserves to check its reading against, and they agree."""
        return bool(self.checks) and all(check.error <= 1 for check in self.checks)


def read_all_columns(named: Table, name: str, options: ReadingOptions) -> Loaded:
    """Read a projection from every named column, with as much history as can be read."""
    refuse_too_many_years(named)
    table = read_units(named, options)
    growth = growth_of_base(table, options)
    if missing := missing_parts(table, growth, options):
        raise IncompleteTable(table, missing)
    years = read_years(table, options)
    for start in years.history_starts:
        with suppress(SsfundError):  # a fault that is not in the history comes up again below
            return _read_from(start, table.copied(), years, growth, name, options)
    return _read_from(years.valuation, table, years, growth, name, options)


def _read_from(
    start: int,
    all_rows: Table,
    years: Years,
    growth: float | None,
    name: str,
    options: ReadingOptions,
) -> Loaded:
    """Run stages 6 to 8 on the rows from the year `start`."""
    table = all_rows.from_key(start)

    money = Money(table, choose_base(table, growth), years.valuation)
    settle_implied_percents(money)
    flows = read_flows(money)
    _set_aside_unfinished(table)
    reserves = Reserves(money, all_rows.copied())
    fund = choose_fund(money, flows, reserves, years.first_flows, options)
    if options.guess:
        fund = fund._replace(reading=with_guessed_funding(money, all_rows, fund.reading))

    p = convert(all_rows, fund.reading, name)
    has_few_reserves = 1 < len(reserves.opening(fund.reading.reserve_closes)) < len(p) / 3
    p = with_remarks(p, table, all_rows, years, fund, has_few_reserves)
    return Loaded(p, fund.reading.traces(table), fund.checks, fund.reading)


def _set_aside_unfinished(table: Table) -> None:
    """Leave out, with a note, each series that few commands need and that lacks a year."""
    for column in ("gdp", "cpi", "tax_base"):
        cells = zip(table.keys, table.cells(column), strict=True) if column in table else ()
        for year, cell in cells:
            if is_blank(cell) or is_error(cell):
                what = "no value" if is_blank(cell) else quoted(cell)
                table.notes.append(f"{column} has {what} for {year}, so it is left out.")
                table.set_aside(column)
                break
