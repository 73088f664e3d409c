"""The tables of SSA's workbook of single-year Trustees Report tables, each parsed on first use.

Table numbers change between reports, so tables are found by title and columns by header. Titles
and headers are compared by their letters alone.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.reading.grid import Grid, Row, is_blank
from ssfund.reading.tables.numbers import read_number, read_year
from ssfund.reading.workbooks.book import Workbook


class Title(Enum):
    """A table's name in messages, a pattern of its title, and one of its look-alikes' titles."""

    RATES = "Annual Income Rates, Cost Rates", "incomeratescostrates", "ofgdp|summarized|oasdiandhi"
    COMPONENTS = (
        "Components of Annual Income Rates",
        "componentsof(annual)?incomerates",
        "ofgdp|summarized",
    )
    ECONOMY = "Selected Economic Variables", "selectedeconomicvariables"
    OPERATIONS = (
        "Operations in Current Dollars",
        "operationsofthecombined.*currentdollars",
        "cpiindexed",
    )
    RATIOS = "Trust Fund Ratios", "trustfundratios"
    FERTILITY = "Fertility and Mortality Assumptions", "fertilityandmortality"
    IMMIGRATION = "Immigration Assumptions", "immigrationassumptions"
    POPULATION = "Social Security Area Population", "socialsecurityareapopulation"
    LIFE_EXPECTANCY = "Period Life Expectancy", "periodlifeexpectancy"
    GROWTH = "Principal Economic Assumptions", "principaleconomicassumptions"
    INTEREST = "Additional Economic Factors", "additionaleconomicfactors"
    BENEFITS = "Annual Scheduled Benefit Amounts", "annualscheduledbenefitamounts"

    def __init__(self, words: str, wanted: str, unwanted: str = "^$") -> None:
        self.words, self.wanted, self.unwanted = words, wanted, unwanted


# The tables of a projection's flows. Any of them marks a workbook as the Trustees'.
_OF_FLOWS = (Title.RATES, Title.COMPONENTS, Title.ECONOMY, Title.OPERATIONS)
# The label of a block of rows: an alternative, or one of the typical earners.
_BLOCK = re.compile(
    r"(historical)(?:data)?|(intermediate)|(low)cost|(high)cost|(?:scaled|steady)(\w+)earnings.?"
)
# Headers that stand over several columns.
_GROUPS = ("oasdi", "oasi", "di", "hi", "combined", "atbirth", "atage", "retirementatage")


def _letters(*cells: Any) -> str:
    return re.sub("[^a-z]", "", "".join(str(cell)[:300] for cell in cells).lower())


class _Header(NamedTuple):
    """A column's position, the one of `_GROUPS` that it stands under, and its other letters."""

    column: int
    group: str
    letters: str


@dataclass(frozen=True)
class Block:
    """One alternative's part of a table, or its history.

    `rows` has the row of each year. `footers` has each row of figures under them, by its letters.
    """

    grid: Grid
    name: str
    headers: Sequence[_Header]
    rows: dict[int, int] = field(default_factory=dict)
    footers: dict[str, int] = field(default_factory=dict)

    @property
    def sheet(self) -> str:
        """The name of its sheet."""
        return self.grid.titles[0]

    def find(self, pattern: str, group: str = "") -> list[int]:
        """The columns whose headers start with a pattern, under any one group."""
        return [
            header.column
            for header in self.headers
            if re.match(pattern, header.letters) and group in ("", header.group)
        ]

    def column(self, what: str, pattern: str, group: str = "") -> int:
        """The one column that `find` gives, or an error that calls it `what`."""
        columns = self.find(pattern, group)
        if len(columns) != 1:
            how_many = "several columns" if columns else "no column"
            raise SsfundError(f"{self.grid.name}: found {how_many} for {what}")
        return columns[0]

    def values(self, column: int, years: Sequence[int], letter_is_zero: bool = False) -> Array:
        """A column's numbers in those years.

        A lone footnote letter stands for a rate of about zero, or for a fund that is gone.
        """
        values = []
        for year in years:
            if year not in self.rows:
                raise SsfundError(f"{self.grid.name}: the {self.name} block has no row for {year}")
            cell = self.grid.cell(self.rows[year], column)
            # SSA writes 1,014 for a thousand and fourteen, so a decimal comma cannot be allowed.
            if (reading := read_number(cell)) and reading.mark != ",":
                values.append(reading.value())
            elif letter_is_zero and re.fullmatch("[a-z]", str(cell).strip()):
                values.append(0.0)
            else:
                raise SsfundError(
                    f"{self.grid.name}, {self.grid.place(self.rows[year])}, column {column + 1}: "
                    f"{quoted(cell)} is not a number"
                )
        return np.array(values)


class TrusteesBook:
    """SSA's workbook, and which of its sheets has which table."""

    def __init__(self, book: Workbook, sheets: Mapping[Title, Sequence[str]]) -> None:
        self.name = book.name
        self._book = book
        self._sheets = sheets
        self._tables: dict[Title, dict[str, Block] | SsfundError] = {}

    def __getstate__(self) -> dict[str, Any]:
        """An open workbook cannot be pickled with its projection, so a copy has every table."""
        return {"name": self.name, "_tables": {title: self._parsed(title) for title in Title}}

    def table(self, title: Title) -> Mapping[str, Block]:
        """A table's blocks by name; none if the workbook lacks it."""
        if isinstance(table := self._parsed(title), SsfundError):
            raise table.but()
        return table

    def block(self, title: Title, name: str) -> Block:
        """One block of a table that must be there."""
        if not (table := self.table(title)):
            raise SsfundError(f"{self.name}: this Trustees' workbook has no table '{title.words}'")
        if name not in table or not table[name].rows:
            sheet = next(iter(table.values())).grid.name
            raise SsfundError(f"{sheet}: found no block for the {name} alternative")
        return table[name]

    def _parsed(self, title: Title) -> dict[str, Block] | SsfundError:
        """A table or its fault. A fault is kept, to be raised only for those who need the table."""
        if title not in self._tables:
            try:
                self._tables[title] = self._parse(title)
            except SsfundError as error:
                self._tables[title] = error
        return self._tables[title]

    def _parse(self, title: Title) -> dict[str, Block]:
        table: dict[str, Block] = {}
        for grid in map(self._book.grid, self._sheets.get(title, ())):
            blocks = _blocks(grid)
            if table and blocks:
                raise SsfundError(f"{grid.name}: a second table titled '{title.words}'")
            table = table or blocks
        return table


def as_trustees(book: Workbook) -> TrusteesBook | None:
    """The workbook as the Trustees', or None if it is another."""
    sheets: dict[Title, list[str]] = {}
    for name in book.sheet_names:
        try:
            top = book.grid(name, height=6)
        except SsfundError:
            continue  # not one of SSA's; whoever needs it will say what is wrong
        letters = _letters(*(cell for row in top.rows for cell in row[:2]))
        for title in Title:
            if re.search(title.wanted, letters) and not re.search(title.unwanted, letters):
                sheets.setdefault(title, []).append(name)
    trustees = TrusteesBook(book, sheets)
    return trustees if any(map(trustees.table, _OF_FLOWS)) else None


def _blocks(grid: Grid) -> dict[str, Block]:
    """A sheet's blocks. Each starts at a row of labels, and runs to the next such row.

    Most tables stack their blocks under one header. Some have a header under each row of labels,
    and their alternatives side by side.
    """
    filled = [[c for c, cell in enumerate(cells) if not is_blank(cell)] for cells in grid.rows]
    starts = [row for row, columns in enumerate(filled) if _labels(grid.rows[row], columns)]
    if not starts:
        return {}
    top = _headers([grid.rows[row] for row in range(starts[0]) if any(filled[row])])
    blocks: dict[str, Block] = {}
    for start, end in pairwise([*starts, len(grid.rows)]):
        names = _labels(grid.rows[start], filled[start])
        rows = [row for row in range(start + 1, end) if filled[row]]
        first_cells = [_letters(grid.cell(row, filled[row][0])) for row in rows[:4]]
        if "calendaryear" in first_cells:
            height = first_cells.index("calendaryear") + 1
            key = filled[rows[height - 1]][0]
            headers = _headers([grid.rows[row] for row in rows[:height]])
            headers = [
                each for each in headers[key + 1 :] if each.column in filled[rows[height - 1]]
            ]
            width = len(headers) // len(names)
            for index, name in enumerate(names):
                blocks[name] = Block(grid, name, headers[index * width : (index + 1) * width])
                _add_rows(blocks[name], rows[height:], key, filled, has_footers=True)
        elif top and len(names) == 1:
            block = blocks.setdefault(names[0], Block(grid, names[0], top))
            _add_rows(block, rows, filled[start][0], filled, has_footers=False)
    return {name: block for name, block in blocks.items() if block.rows}


def _labels(cells: Row, filled: Sequence[int]) -> list[str]:
    """The blocks that a row names, if it holds nothing else."""
    names = []
    for column in filled:
        if not (label := _BLOCK.fullmatch(_letters(cells[column]))):
            return []
        names.append(next(filter(None, label.groups())))
    return names


def _headers(rows: Sequence[Row]) -> list[_Header]:
    """Each column's header, from the rows that it spans."""
    headers = []
    group = ""
    for column, cells in enumerate(zip_longest(*rows, fillvalue="")):
        parts = [_letters(cell) for cell in cells]
        group = next((part for part in parts if part in _GROUPS), group)
        headers.append(_Header(column, group, "".join(part for part in parts if part != group)))
    return headers


def _add_rows(
    block: Block, rows: Sequence[int], key: int, filled: Sequence[Sequence[int]], has_footers: bool
) -> None:
    """File a block's rows by the year in the column `key`. `filled` has each row's used columns."""
    grid = block.grid
    for row in rows:
        cell = grid.cell(row, key)
        if (year := read_year(cell)) is not None:
            if block.rows.setdefault(year, row) != row:
                raise SsfundError(f"{grid.name}, {grid.place(row)}: the year {year} is repeated")
        elif len(filled[row]) > 1 and has_footers:
            block.footers[_letters(cell)] = row
        elif len(filled[row]) > 1 and read_number(grid.cell(row, filled[row][1])):
            raise SsfundError(
                f"{grid.name}, {grid.place(row)}: the year {quoted(cell)} cannot be read"
            )
