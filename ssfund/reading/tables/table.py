"""A table's columns by name, and their numbers."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ssfund.core.errors import MissingColumn, SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.reading.grid import BlankOrZero, Grid, Percent, Uncalculated, is_blank

from .header import first_few, list_headers
from .labels import Label
from .numbers import CellNumber, read_number
from .schema import Schema

# A cell with this word asks to be filled from its neighbours.
INTERPOLATE = "interpolate"


class Column(NamedTuple):
    """Where a column stands in its grid, and its header."""

    position: int
    label: Label


class Numbers(NamedTuple):
    """A column's `values`, and which of them have a percent sign."""

    values: Array
    has_percent_sign: Array


class CellError(SsfundError):
    """A fault in one `cell` of a file, such as "line 3 (year 2027)"."""

    def __init__(self, file: str, cell: str, statement: str, advice: str = "") -> None:
        super().__init__(statement, advice=advice, places=(f"{file}, {cell}",))
        self.cell = cell


def asks_to_be_filled(cell: Any) -> bool:
    """Whether a cell has the word that asks for interpolation."""
    return str(cell).strip().lower() == INTERPOLATE


def part_name(name: str, number: int) -> str:
    """Name one of several columns that add up: "outgo", then "outgo 2", and so on."""
    return name if number == 1 else f"{name} {number}"


def whole_of(column: str) -> str:
    """Drop the number from the name of a part: "outgo 2" gives "outgo"."""
    return column.partition(" ")[0]


def uncalculated(grid: Grid, row: int, column: int) -> SsfundError:
    """Make the refusal of a formula that has no result."""
    return SsfundError(
        "its formulas were never calculated",
        advice="open the file in a spreadsheet, recalculate and save it",
        places=(f"{grid.name}, {grid.place(row, column)}",),
    )


@dataclass
class Table:
    """The data rows of a grid. `keys` holds each row's year or age, and `rows` its grid row.

    `columns` has those that were given a name, and `unused` the rest.
    """

    grid: Grid
    schema: Schema
    columns: dict[str, Column]
    unused: list[Column]
    rows: list[int]
    keys: list[int]
    titles: list[str]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The file, and the sheet if there are several."""
        return self.grid.name

    @property
    def key(self) -> str:
        """The column that every row has."""
        return self.schema.key

    def parts(self, name: str) -> list[str]:
        """List the columns that add up to a name."""
        return [column for column in self.columns if whole_of(column) == name]

    def set_aside(self, *columns: str) -> None:
        """Count columns as unused."""
        self.unused += [self.columns.pop(column) for column in columns if column in self]

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def first_of(self, *columns: str) -> str | None:
        """Find the first of some columns that the table has."""
        return next((column for column in columns if column in self), None)

    def has_any(self, *columns: str) -> bool:
        """Whether the table has one of some columns."""
        return self.first_of(*columns) is not None

    def rename(self, old: str, new: str) -> None:
        """Give a column another name."""
        self.columns[new] = self.columns.pop(old)

    def names_from_left(self) -> list[str]:
        """List the named columns, as they stand in the file."""
        return sorted(self.columns, key=lambda name: self.columns[name].position)

    def hidden_keys(self) -> list[int]:
        """List the keys of the rows that the sheet hides."""
        if self.grid.transposed:
            return []
        rows = zip(self.keys, self.rows, strict=True)
        return [key for key, row in rows if self.grid.lines[row] in self.grid.hidden]

    def label(self, column: str) -> Label:
        """Get a column's header."""
        return self.columns[column].label

    @property
    def labels(self) -> dict[int, Label]:
        """Every column's header, used or not, by position."""
        return dict(
            sorted([*self.columns.values(), *self.unused], key=lambda column: column.position)
        )

    @property
    def names(self) -> dict[int, str]:
        """The name that each used column gives, by position."""
        return {column.position: whole_of(name) for name, column in self.columns.items()}

    def relabel(self, column: str, **changes: Any) -> None:
        """Change what a column's header is taken to say."""
        position, label = self.columns[column]
        self.columns[column] = Column(position, replace(label, **changes))

    def cells(self, column: str | int) -> list[Any]:
        """Get the cells, as they are, of the column with a name or at a position."""
        index = column if isinstance(column, int) else self.columns[column].position
        return [self.grid.cell(row, index) for row in self.rows]

    def numbers_or_nan(self, column: str | int) -> Array:
        """Read a column's numbers unchecked, shape (rows,), with NaN for any other cell."""
        readings = [read_number(cell) for cell in self.cells(column)]
        mark, sign = ".", 1
        if isinstance(column, str):
            sign = self.label(column).sign
            with suppress(CellError):  # the column is refused when it is read
                mark = self._decimal_mark(column, readings)
        elif {reading.mark for reading in readings if reading and reading.mark} == {","}:
            mark = ","
        return _values(readings, mark, sign)

    def numbers_found(self, column: str | int) -> list[float]:
        """List the numbers in a column, unchecked, and skip its other cells."""
        return [value for value in self.numbers_or_nan(column).tolist() if not np.isnan(value)]

    def has_values(self, column: str | int) -> bool:
        """Whether a column has numbers, or formulas that may give some."""
        return any(read_number(c) or isinstance(c, Uncalculated) for c in self.cells(column))

    def error(self, statement: str, advice: str = "") -> SsfundError:
        """Make an error in the table as a whole."""
        return SsfundError(statement, advice=advice, places=(self.name,))

    def cell_error(self, index: int, column: str, statement: str, advice: str = "") -> CellError:
        """Make an error at one cell."""
        place = self.grid.place(self.rows[index], self.columns[column].position)
        return CellError(self.name, f"{place} ({self.key} {self.keys[index]})", statement, advice)

    def value_error(self, index: int, column: str, cause: str, advice: str = "") -> CellError:
        """Make an error that quotes a cell."""
        cell = quoted(self.cells(column)[index])
        return self.cell_error(index, column, f"{column} is {cell}; {cause}", advice)

    def refuse(self, wrong: Array, column: str, cause: str, advice: str = "") -> None:
        """Raise at the first cell of a column that is `wrong`, which has the shape (rows,)."""
        if wrong.any():
            raise self.value_error(int(wrong.argmax()), column, cause, advice)

    def require(self, *forms: str) -> str:
        """Find the first of a column's forms that the table has, or refuse the table."""
        column = self.first_of(*forms)
        if column is None:
            way_out = f"name it with --column {forms[0]}=HEADER"
            advice = (
                f"if one of them is it, {'rename it' if self.schema.given is None else way_out}"
            )
            statement = f"no {' or '.join(forms)} column; {list_headers(self.labels.values())}"
            raise MissingColumn(statement, forms[0], advice=advice).at(self.name)
        return column

    def from_key(self, first: int) -> "Table":
        """Keep the rows from a year or an age on."""
        return self.only(index for index, key in enumerate(self.keys) if key >= first)

    def only(self, indices: Iterable[int]) -> "Table":
        """Keep the given rows, in the given order. The two tables share columns and notes."""
        kept = list(indices)
        return replace(self, rows=[self.rows[i] for i in kept], keys=[self.keys[i] for i in kept])

    def copied(self) -> "Table":
        """Copy the table, so that its columns and remarks can change apart."""
        return replace(
            self,
            columns=dict(self.columns),
            unused=list(self.unused),
            notes=list(self.notes),
            warnings=list(self.warnings),
        )

    def sorted(self) -> "Table":
        """Sort the rows by their key, and refuse one that repeats."""
        table = self.only(sorted(range(len(self.keys)), key=self.keys.__getitem__))
        repeats = np.diff(table.keys) == 0
        if repeats.any():
            index = int(repeats.argmax())
            earlier = self.grid.place(table.rows[index], self.columns[self.key].position)
            cause = f"the {self.key} is repeated; it is also on {earlier}"
            raise table.cell_error(index + 1, self.key, cause)
        return table

    def unused_note(self, also: Sequence[str] = ()) -> list[str]:
        """Name the columns that were not read, so that a misspelt one is seen."""
        columns = [*self.unused, *(self.columns[name] for name in also)]
        names = [column.label.text for column in columns]
        return [f"Columns not used: {first_few(names)}."] if names else []

    def read(self, column: str, gaps: bool = False) -> Numbers:
        """Read a column's numbers, shape (rows,). With `gaps`, `interpolate` is NaN."""
        cells = self.cells(column)
        readings = [read_number(0 if isinstance(c, BlankOrZero) else c) for c in cells]
        for index, (cell, reading) in enumerate(zip(cells, readings, strict=True)):
            if reading or (gaps and asks_to_be_filled(cell)):
                continue
            if isinstance(cell, Uncalculated):
                raise uncalculated(self.grid, self.rows[index], self.columns[column].position)
            if not is_blank(cell):
                raise self.cell_error(index, column, f"{column} {quoted(cell)} is not a number")
            advice = f"give a number, or write '{INTERPOLATE}'" if gaps else ""
            raise self.cell_error(index, column, f"{column} is empty", advice)
        if not all(readings):
            self.notes.append(f"Cells marked '{INTERPOLATE}' in {column} are interpolated.")
        if any(reading and reading.footnote for reading in readings):
            self.notes.append(f"Footnote marks in {column} were dropped.")
        if any(isinstance(cell, Percent) for cell in cells):
            self.notes.append(f"Percent-formatted cells in {column} were read as Excel shows them.")
        values = _values(readings, self._decimal_mark(column, readings), self.label(column).sign)
        return Numbers(values, np.array([r is not None and r.percent for r in readings]))

    def numbers(self, column: str, gaps: bool = False) -> Array:
        """Read a column of numbers, shape (rows,), and refuse any with a percent sign."""
        values, percent = self.read(column, gaps)
        self.refuse(percent, column, "it must be a plain number, not a percent")
        return values

    def rates(self, column: str, fraction_below: float, gaps: bool = False) -> Array:
        """Read a column of rates in percent, shape (rows,).

        Unmarked rates that all lie below `fraction_below` could as well be fractions, and are
        refused. A "(%)" in the header does not decide it: exports of percent-formatted cells keep
        that header over fractions.
        """
        values, marked = self.read(column, gaps)
        label = self.label(column)
        factor = None if label.implied and np.nanmax(np.abs(values)) > 1 else label.to_percent
        cause = "if a percent format was put on a number that was already a percent, remove it"
        self.refuse(marked & (np.abs(values) > 100), column, cause)
        sizes = np.where(marked | np.isnan(values), 0, np.abs(values))
        if 0 < sizes.max() < fraction_below and factor in (None, 1) and label.source != "user":
            size = values[sizes.argmax()]
            raise self.cell_error(
                int(sizes.argmax()),
                column,
                f"{column} {size:g} looks like a fraction, but rates are in percent",
                f"write {100 * size:g} for {100 * size:g}%, or end the header with '(fraction)', "
                f"or write '{size:g}%' in each cell if that is meant; --column can state the unit "
                "too",
            )
        return np.where(marked, values, values * (factor or 1))

    def _decimal_mark(self, column: str, readings: Sequence[CellNumber | None]) -> str:
        """Decide cells such as 1,234 by the rest of the column or, failing that, of the table."""
        marks = {r.mark: i for i, r in enumerate(readings) if r and r.mark}
        cells = self.cells(column)
        if len(marks) > 1:
            index = min(marks.values())
            cause = f"{quoted(cells[index])} and {quoted(cells[max(marks.values())])}"
            raise self.cell_error(
                index, column, f"{column} mixes decimal points and commas: {cause}"
            )
        ambiguous = [i for i, r in enumerate(readings) if r and r.is_ambiguous]
        if marks or not ambiguous:
            return next(iter(marks), ".")
        everywhere = (
            read_number(self.grid.cell(row, index))
            for row in range(len(self.grid.rows))
            for name, (index, _) in self.columns.items()
            if name not in self.schema.extras
        )
        proven = {reading.mark for reading in everywhere if reading and reading.mark}
        if len(proven) == 1:
            return proven.pop()
        # Many such cells, beside whole numbers that are all too small to group, are thousands.
        others = [r.value() for r in readings if r and not r.is_ambiguous]
        has_commas = any("," in str(cells[i]) for i in ambiguous)
        if self.grid.delimiter != ";" and not has_commas:
            return "."
        if len(ambiguous) >= 30 and others and all(abs(value) < 1000 for value in others):
            return "." if has_commas else ","
        raise self.cell_error(
            ambiguous[0],
            column,
            f"{column} {quoted(cells[ambiguous[0]])} could have a thousands separator or a decimal "
            "mark",
            "save the file without thousands separators, or with another number of decimals",
        )


def _values(readings: Sequence[CellNumber | None], mark: str, sign: int) -> Array:
    values = np.array([np.nan if each is None else each.value(mark) for each in readings])
    return values if sign > 0 else 0 - values
