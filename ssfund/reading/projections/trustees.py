"""SSA's workbook of single-year Trustees Report tables.

Table numbers change between reports, so tables are found by title and columns by header.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError, choice, quoted
from ssfund.core.ledger import MID_YEAR, Array
from ssfund.core.projection import Projection, baseline_name
from ssfund.reading.grid import Grid, is_blank
from ssfund.reading.tables.numbers import read_number, read_year
from ssfund.reading.workbooks.book import Workbook

from .series import NEW_ISSUES, yields_from_factors

ALTERNATIVES = ("intermediate", "low", "high")
FUNDS = ("oasdi", "oasi", "di")
# The share of the year still to run when each tax arrives, in recent reports.
TAX_TIMING, BENEFIT_TAX_TIMING = 0.518, 0.625

# What each table's title has, and what the titles of its look-alikes have.
_TITLES = {
    "Annual Income Rates, Cost Rates": ("incomeratescostrates", "ofgdp|summarized|oasdiandhi"),
    "Components of Annual Income Rates": ("componentsof(annual)?incomerates", "ofgdp|summarized"),
    "Selected Economic Variables": ("selectedeconomicvariables", "^$"),
    "Operations in Current Dollars": ("operationsofthecombined.*currentdollars", "cpiindexed"),
}
_RATES, _COMPONENTS, _ECONOMY, _OPERATIONS = _TITLES
_BLOCK = re.compile(r"(historical)(?:data)?|(intermediate)|(low)cost|(high)cost")


def _letters(*cells: Any) -> str:
    return re.sub("[^a-z]", "", "".join(str(cell)[:300] for cell in cells).lower())


def alternative_named(name: str, about: str = "--alternative") -> str:
    """An alternative's short name; "low-cost" is "low"."""
    return choice(about, re.sub(r"[-_ ]?cost$", "", name.lower()), ALTERNATIVES)


def choices(
    selector: str, alternatives: Sequence[str], funds: Sequence[str]
) -> list[tuple[str, str]]:
    """Each alternative with each fund. A selector, as in "tr2026#high-oasi", overrides flags."""
    alternative, _, fund = selector.lower().rpartition("-")
    if fund in FUNDS:
        funds = [fund]
        selector = alternative
    if selector:
        alternatives = [selector]
    return [
        (alternative_named(each), choice("--fund", fund, FUNDS))
        for each in alternatives or ["intermediate"]
        for fund in funds or ["oasdi"]
    ]


@dataclass(frozen=True)
class _Sheet:
    """A table with its headers by column, and its rows by block and year."""

    grid: Grid
    funds: Sequence[str]
    headers: Sequence[str]
    blocks: dict[str, dict[int, int]]

    def find(self, pattern: str, fund: str = "") -> list[int]:
        return [
            column
            for column, header in enumerate(self.headers)
            if re.match(pattern, header) and fund in ("", self.funds[column])
        ]

    def column(self, what: str, pattern: str, fund: str = "") -> int:
        columns = self.find(pattern, fund)
        if len(columns) != 1:
            how_many = "several columns" if columns else "no column"
            whose = f"{fund.upper()} " if fund else ""
            raise SsfundError(f"{self.grid.name}: found {how_many} for {whose}{what}")
        return columns[0]

    def values(self, column: int, block: str, years: Sequence[int], is_rate: bool = False) -> Array:
        rows = self.blocks.get(block, {})
        values = []
        for year in years:
            if year not in rows:
                raise SsfundError(f"{self.grid.name}: the {block} block has no row for {year}")
            cell = self.grid.cell(rows[year], column)
            if reading := read_number(cell):
                values.append(reading.value())
            elif is_rate and re.fullmatch("[a-z]", str(cell).strip()):
                values.append(0.0)  # the footnote for "between -0.005 and 0.005"
            else:
                raise SsfundError(
                    f"{self.grid.name}, {self.grid.place(rows[year])}, column {column + 1}: "
                    f"{quoted(cell)} is not a number"
                )
        return np.array(values)


def find_tables(book: Workbook) -> dict[str, _Sheet] | None:
    """The tables that a projection needs, or None if this is not the Trustees' workbook."""
    tables: dict[str, _Sheet] = {}
    for name in book.sheet_names:
        try:
            top = book.grid(name, height=6)
        except SsfundError:
            continue  # not one of SSA's; whoever needs it will say what is wrong
        title = _letters(*(cell for row in top.rows for cell in row[:2]))
        for table, (wanted, unwanted) in _TITLES.items():
            if re.search(wanted, title) and not re.search(unwanted, title):
                grid = book.grid(name)
                sheet = _parse(grid)
                if sheet is None:
                    continue
                if table in tables:
                    raise SsfundError(f"{grid.name}: a second table titled '{table}'")
                tables[table] = sheet
    if not tables:
        return None
    for table in (_RATES, _ECONOMY):
        if table not in tables:
            raise SsfundError(f"{book.name}: this Trustees' workbook has no table '{table}'")
    return tables


def _parse(grid: Grid) -> _Sheet | None:
    """Read a table of stacked blocks; None if the sheet has no such blocks."""
    blocks: dict[str, dict[int, int]] = {}
    header_rows = []
    block = ""
    key = 0
    for row, cells in enumerate(grid.rows):
        filled = [column for column, cell in enumerate(cells) if not is_blank(cell)]
        if len(filled) == 1 and (label := _BLOCK.fullmatch(_letters(cells[filled[0]]))):
            block = next(filter(None, label.groups()))
            key = filled[0]
        elif not block:
            if filled and filled[-1] > 0:
                header_rows.append(cells)
        elif (year := read_year(grid.cell(row, key))) is not None:
            if blocks.setdefault(block, {}).setdefault(year, row) != row:
                raise SsfundError(f"{grid.name}, {grid.place(row)}: the year {year} is repeated")
        elif len(filled) > 1 and read_number(cells[filled[1]]):
            cell = quoted(grid.cell(row, key))
            raise SsfundError(f"{grid.name}, {grid.place(row)}: the year {cell} cannot be read")
    if not blocks or not header_rows:
        return None
    funds = []
    headers = []
    fund = ""
    for cells in zip_longest(*header_rows, fillvalue=""):
        parts = [_letters(cell) for cell in cells]
        fund = next((part for part in parts if part in (*FUNDS, "hi", "combined")), fund)
        funds.append(fund)
        headers.append("".join(part for part in parts if part != fund))
    return _Sheet(grid, funds, headers, blocks)


def projection(name: str, tables: dict[str, _Sheet], block: str, fund: str) -> Projection:
    """One alternative for one fund, from the first projected year."""
    rates, economy = tables[_RATES], tables[_ECONOMY]
    if len(rates.blocks.get(block, {})) < 2:
        raise SsfundError(f"{rates.grid.name}: found no block for the {block} alternative")
    years = range(min(rates.blocks[block]), max(rates.blocks[block]) + 1)
    payroll = economy.values(economy.column("taxable payroll", "taxablepayroll"), block, years)

    def flow(sheet: _Sheet, what: str) -> Array:
        column = sheet.column(what, _letters(what), fund)
        amounts: Array = sheet.values(column, block, years, is_rate=True) / 100 * payroll
        return amounts

    def optional(pattern: str) -> Array | None:
        columns = economy.find(pattern)
        return economy.values(columns[0], block, years) if columns else None

    yields, from_valuation_date, warnings = _interest(economy, block, years)
    if _COMPONENTS not in tables:
        warnings.append(f"The workbook has no table '{_COMPONENTS}', so no tax on benefits.")
    return Projection(
        years[0],
        payroll,
        flow(rates, "cost rate"),
        yields,
        income=flow(rates, "income rate"),
        benefit_tax=flow(tables[_COMPONENTS], "taxation of benefits")
        if _COMPONENTS in tables
        else None,
        reserve=_reserve(tables.get(_OPERATIONS), block, years[0]) if fund == "oasdi" else None,
        gdp=optional("grossdomesticproduct|gdp"),
        cpi=optional("(adjusted)?cpi"),
        tax_timing=TAX_TIMING if from_valuation_date else MID_YEAR,
        benefit_tax_timing=BENEFIT_TAX_TIMING if from_valuation_date else MID_YEAR,
        name=f"{name}#{block}",
        source=f"{years[0]} Trustees Report, "
        + (f"{block} assumptions" if block == "intermediate" else f"{block}-cost assumptions"),
        fund=fund.upper(),
        unit="billions of dollars",
        baseline=baseline_name(f"tr{years[0]}", block, fund),
        notes=() if fund == "oasdi" else ("Interest is the combined funds' yield.",),
        warnings=tuple(warnings),
    )


def _interest(economy: _Sheet, block: str, years: range) -> tuple[Array, bool, list[str]]:
    warnings = []
    if effective := economy.find("(?!.*newissue).*(effective|trustfund).*factor"):
        column = effective[0]
    else:
        column = economy.column("the interest factor", ".*interest.*factor")
        warnings.append(NEW_ISSUES)
    factors = economy.values(column, block, years)
    if not ((factors > 1e-100) & (factors < 1e100)).all():
        raise SsfundError(f"{economy.grid.name}: an interest factor is not above zero")
    return *yields_from_factors(factors), warnings


def _reserve(operations: _Sheet | None, block: str, first_year: int) -> float | None:
    """The reserves at the end of the year before the valuation."""
    if operations is None:
        return None
    column = operations.column("reserves at end of year", ".*(reserves|assets).*endofyear")
    for name in (block, "historical"):
        if first_year - 1 in operations.blocks.get(name, {}):
            return float(operations.values(column, name, [first_year - 1])[0])
    return None
