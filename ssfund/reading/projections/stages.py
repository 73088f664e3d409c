"""Stages 3 to 8, in order: from a table with named columns to a projection."""

from typing import NamedTuple

from ssfund.core.projection import Projection
from ssfund.fund.valuation_date import starting_in
from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.table import Table
from ssfund.reading.tables.traces import Trace

from .base import growth_of_base
from .flows import own_tax_base, read_flows
from .fund import read_fund
from .missing import IncompleteTable, missing_parts
from .money import Money
from .options import ReadingOptions
from .remarks import with_remarks
from .reserves import read_reserves
from .roll import Check
from .traces import trace_columns
from .units import read_units
from .years import Years, read_years, refuse_too_many_years


class Loaded(NamedTuple):
    """A projection, and how its table was read if it had one.

    `checks` are on its own reserves. `used` has the positions of the columns that were read by
    their headers, so none for an input with a fixed layout.
    """

    projection: Projection
    traces: tuple[Trace, ...] = ()
    checks: tuple[Check, ...] = ()
    used: tuple[int, ...] = ()

    @property
    def is_borne_out(self) -> bool:
        """Whether the table has reserves to check its reading against, and they agree."""
        return bool(self.checks) and all(check.error <= 1 for check in self.checks)


class Outline(NamedTuple):
    """A table that has every part, with its units and years known.

    Only a table of rates alone has a `growth`, which is that of its base.
    """

    table: Table
    growth: float | None
    years: Years


def read_outline(named: Table, options: ReadingOptions) -> Outline:
    """Stages 3 to 5, which look at the table as a whole."""
    refuse_too_many_years(named)
    table = read_units(named, options)
    growth = growth_of_base(table, options)
    if missing := missing_parts(table, growth, options):
        raise IncompleteTable(table, missing)
    return Outline(table, growth, read_years(table, options))


def read_numbers(outline: Outline, start: int, name: str, options: ReadingOptions) -> Loaded:
    """Stages 6 to 8, on the rows from the year `start`. The outline stays as it is."""
    years = outline.years
    all_rows = outline.table.copied()
    table = all_rows.from_key(start)
    start = table.keys[0]

    money = Money(table, years.valuation, outline.growth)
    flows = read_flows(money)
    reserves = read_reserves(money, all_rows, years.first_flows)
    fund = read_fund(money, flows, reserves, options)

    payroll = money.every_year("payroll", money.base)
    p = Projection(
        start,
        payroll,
        flows.outgo,
        fund.yields,
        income=fund.income,
        benefit_tax=flows.amounts.get("benefit_tax"),
        other_income=fund.other_income,
        tax_base=own_tax_base(flows.tax_base, payroll),
        reserve=fund.reserve,
        gdp=flows.gdp,
        cpi=flows.cpi,
        name=name,
        base=money.base_name,
        unit=UNITS.get(money.scale or 0, ""),
    )
    p = starting_in(p, years.valuation, fund.reading.reserves.opening.get(years.valuation - start))

    p = with_remarks(p, table, all_rows, years, fund, options)
    used = tuple(c.position for name, c in table.columns.items() if name not in fund.passed_over)
    return Loaded(p, trace_columns(table, p, fund), fund.checks, used)
