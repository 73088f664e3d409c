"""A projection from a table in any of the column forms."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError, spans, whole
from ssfund.core.projection import MAX_YEARS, Projection
from ssfund.fund.valuation_date import starting_in
from ssfund.reading.grid import is_blank
from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.table import Table

from . import doubts, options, plausible
from .base import growth_for
from .captions import weigh_titles
from .columns import FLOWS, INTEREST, RATES, RESERVES, How, Loaded
from .flows import Flows, take_units_from_formats
from .settle import settle
from .traces import traces


def from_table(table: Table, name: str, how: How) -> Loaded:
    """The projection from its valuation year, and how each column was read."""
    if max(max(table.keys) - min(table.keys) + 1, len(table.keys)) > MAX_YEARS:
        raise SsfundError(
            f"{table.name}: the years run from {min(table.keys)} to {max(table.keys)} in "
            f"{len(table.keys):,} rows; the limit is {MAX_YEARS:,} years"
        )
    table = table.sorted()
    table.set_aside(*(c for c in table.columns if all(map(is_blank, table.cells(c)))))
    if "payroll" not in table and "tax_base" in table:
        table.columns["payroll"] = table.columns.pop("tax_base")
    table.require("outgo", "cost_rate")
    take_units_from_formats(table)
    doubts.name_totals(table)
    doubts.total_as_income(table)
    weigh_titles(table, how)
    how = replace(how, growth=growth_for(table, how))
    if how.interest is None and not any(form in table for form in INTEREST):
        table.require(*INTEREST[:3], "investment_income", also=", or give --interest")

    # Rows at the top may hold nothing but a closing reserve.
    dated = [
        year
        for i, year in enumerate(table.keys)
        if any(c in table and not is_blank(table.cells(c)[i]) for c in RESERVES)
    ]
    flows = [c for c in ("payroll", *FLOWS, *RATES) if c in table]
    cells = zip(table.keys, *map(table.cells, flows), strict=True)
    top = next(
        (year for year, *row in cells if not (all(map(is_blank, row)) and year in dated)),
        table.keys[0],
    )
    year = _valuation_year(table, how, top, dated)
    # History helps the check, but need not be complete.
    earlier = [max(each, top) for each in dated if each <= year]
    *tries, last = dict.fromkeys([*earlier[:1], *earlier[-1:], year])
    for begin in tries:
        with suppress(SsfundError):
            return _read(table, name, how, begin, year, top)
    return _read(table, name, how, last, year, top)


def as_asked(p: Projection, how: How) -> Projection:
    """A whole projection from the user's first year, and at the user's yield."""
    if how.growth is not None and how.strict:
        raise SsfundError(f"--growth is for a table of rates alone, and {p.name} has amounts")
    if how.first_year not in (None, p.first_year):
        year = whole(
            "--first-year", how.first_year, p.first_year, p.last_year - 1, f"the years of {p.name}"
        )
        p = replace(starting_in(p, year), baseline="")
    return p if how.interest is None else replace(p, interest_rate=np.full(len(p), how.interest))


def _valuation_year(table: Table, how: How, top: int, dated: list[int]) -> int:
    if len(table.keys) < 2 or top == table.keys[-1]:
        raise SsfundError(f"{table.name}: a projection needs at least two years")
    if how.first_year is not None:
        year = whole(
            "--first-year", how.first_year, top, table.keys[-1] - 1, f"the years of {table.name}"
        )
        if year not in table.keys:
            raise SsfundError(f"--first-year {year} has no row in {table.name}")
        return year
    if not dated or dated[0] <= top:
        return top
    closes = len(dated) == 1 and "closing_reserve" in table and "opening_reserve" not in table
    if (year := dated[0] + closes) >= table.keys[-1]:
        raise SsfundError(
            f"{table.name}: its first reserve is in {dated[0]}, which leaves nothing to project"
        )
    return year


def _read(source: Table, name: str, how: How, begin: int, year: int, top: int) -> Loaded:
    """Read the rows from `begin`, and value the scheme from `year`."""
    everything = source.copied()
    table = everything.only(i for i, each in enumerate(everything.keys) if each >= begin)
    begin, flows = table.keys[0], Flows(table, year, how.growth)
    series = {flow: values for flow in FLOWS if (values := flows.flow(flow)) is not None}
    optional: dict[str, Any] = {
        column: flows.optional(column) for column in ("gdp", "cpi", "tax_base")
    }
    if missing := spans(np.setdiff1d(np.arange(begin, table.keys[-1]), table.keys)):
        which = missing if len(missing) < 30 else f"all but the {len(table.keys)} given years"
        table.notes.append(f"Values for {which} are interpolated.")

    fund = settle(flows, series, options.reserves(flows, everything, begin, top), how, year)
    p = Projection(
        begin,
        flows.filled("payroll", flows.payroll),
        series["outgo"],
        fund.yields,
        income=fund.income,
        benefit_tax=series.get("benefit_tax"),
        other_income=series.get("other_income"),
        reserve=fund.reserve,
        name=name,
        base=flows.base,
        unit=UNITS.get(flows.scale or 0, ""),
        **optional,
    )
    p = starting_in(p, year, fund.reading.reserves.get(year - begin))

    spare = [form for form in INTEREST if form in table and form != fund.form]
    if "total_income" in table and p.income is not None and "investment_income" in spare:
        spare.remove("investment_income")
    if "total_income" in table and (
        p.income is None or series.keys() & {"income", "contributions"}
    ):
        spare.append("total_income")
    # Money that is left out does no harm where the file's own reserves bear the rest out.
    # Their rounding may hide the cost of administration beside outgo that is benefits alone.
    outgo = table.label("outgo").words if "outgo" in table else ()
    is_whole = fund.is_checked and not re.search("benefit(?!.*admin)|pension", " ".join(outgo))
    missed = [] if is_whole else plausible.unused_money(table, p.income is not None)
    quiet = replace(table, unused=[entry for entry in table.unused if entry[1] not in missed])
    on_years = _on_the_years(everything, how, p, top, len(fund.reading.reserves))
    notes = dict.fromkeys([*table.notes, *quiet.unused_note(spare), *on_years, *p.notes])
    odd = plausible.whole_warnings(p, how.interest is None and not fund.yields.any())
    rivals = doubts.rivals(table, fund.is_checked)
    warnings = dict.fromkeys([*table.warnings, *odd, *rivals, *plausible.unused_warning(missed)])
    p = replace(p, notes=tuple(notes), warnings=tuple(warnings))
    return Loaded(p, tuple(traces(table, year, spare, fund.reading, flows.base)))


def _on_the_years(table: Table, how: How, p: Projection, top: int, reserves: int) -> Iterator[str]:
    """Notes on the valuation year, which only the user can know for sure."""
    if re.search(r"\d{4} ?[-/–] ?\d\d(\d\d)?$", str(table.cells("year")[0])):
        yield "A fiscal year is named by the calendar year in which it starts."
    lines = [table.grid.lines[row] for row in table.rows] if not table.grid.transposed else []
    rows = zip(table.keys, lines, strict=False)
    hidden = [year for year, line in rows if line in table.grid.hidden and year >= p.first_year]
    if hidden:
        yield f"The rows for {spans(hidden)} are hidden in the sheet, but were read."
    if how.first_year is not None:
        return
    if p.first_year > top:
        yield (
            f"The valuation year is {p.first_year}, from the first reserve. Earlier rows are "
            "history; --first-year sets another."
        )
    elif hidden or (p.reserve is None and how.reserve is not None) or 1 < reserves < len(p) / 3:
        yield (
            f"The valuation year is {p.first_year}, the first row. If earlier rows are history, "
            "give --first-year."
        )
