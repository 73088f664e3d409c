"""A table's columns by name, and their numbers."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ssfund.core.errors import MissingColumn, SsfundError, nearest, quoted
from ssfund.core.ledger import Array
from ssfund.reading.grid import BlankOrZero, Grid, Percent, is_blank

from .header import listed, some
from .labels import Label
from .numbers import Reading, read_number
from .schema import Schema

# A cell with this word asks to be filled from its neighbours.
INTERPOLATE = "interpolate"


@dataclass
class Table:
    """The data rows of a grid. `keys` holds each row's year or age, and `rows` its grid row.

    `columns` and `unused` have each column's position and label. Where several give one name, the
    second is "name 2", and so on.
    """

    grid: Grid
    schema: Schema
    columns: dict[str, tuple[int, Label]]
    unused: list[tuple[int, Label]]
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
        """The columns that add up to a name."""
        return [column for column in self.columns if column.partition(" ")[0] == name]

    def set_aside(self, *columns: str) -> None:
        """Count columns as unused."""
        self.unused += [self.columns.pop(column) for column in columns if column in self]

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def label(self, column: str) -> Label:
        """A column's header."""
        return self.columns[column][1]

    @property
    def labels(self) -> dict[int, Label]:
        """Every column's header, used or not, by position."""
        return dict(sorted([*self.columns.values(), *self.unused], key=lambda entry: entry[0]))

    def relabel(self, column: str, **changes: Any) -> None:
        """Change what a column's header is taken to say."""
        self.columns[column] = self.columns[column][0], replace(self.label(column), **changes)

    def cells(self, column: str | int) -> list[Any]:
        """The cells, as they are, of the column with a name or at a position."""
        index = column if isinstance(column, int) else self.columns[column][0]
        return [self.grid.cell(row, index) for row in self.rows]

    def glance(self, column: str | int) -> Array:
        """A column's numbers, unchecked, with NaN for any other cell."""
        readings, mark = [read_number(cell) for cell in self.cells(column)], "."
        if isinstance(column, str):
            with suppress(SsfundError):
                mark = self._decimal_mark(column, readings)
        return np.array([np.nan if each is None else each.value(mark) for each in readings])

    def seen(self, column: str | int) -> list[float]:
        """The same, without the other cells."""
        return [value for value in self.glance(column).tolist() if not np.isnan(value)]

    def error(self, index: int, column: str, cause: str) -> SsfundError:
        """An error at one cell."""
        place = self.grid.place(self.rows[index], self.columns[column][0])
        return SsfundError(f"{self.name}, {place} ({self.key} {self.keys[index]}): {cause}")

    def refuse(self, wrong: Array, column: str, cause: str) -> None:
        """Raise at the first cell of a column that is `wrong`."""
        if wrong.any():
            index = int(wrong.argmax())
            cell = quoted(self.cells(column)[index])
            raise self.error(index, column, f"{column} is {cell}; {cause}")

    def require(self, *forms: str, also: str = "") -> str:
        """The first of a column's forms that the table has. `also` is another way out."""
        for form in forms:
            if form in self:
                return form
        flag = f"name it with --column {forms[0]}=HEADER{also}"
        way_out = "rename it" if self.schema.given is None else flag
        near = nearest(forms[0], (label.text for _, label in self.unused))
        hint = f"if {quoted(near)} is that column" if near else "if one of them is it"
        cause = f"no {' or '.join(forms)} column; {listed(self.labels.values())}; {hint}, {way_out}"
        raise MissingColumn(f"{self.name}: {cause}", forms[0])

    def only(self, indices: Iterable[int]) -> "Table":
        """The table with the given rows, in the given order. The two share their notes."""
        kept = list(indices)
        return replace(self, rows=[self.rows[i] for i in kept], keys=[self.keys[i] for i in kept])

    def copied(self) -> "Table":
        """The table with columns and remarks of its own."""
        parts = ("columns", "unused", "notes", "warnings")
        return replace(self, **{part: copy(getattr(self, part)) for part in parts})

    def sorted(self) -> "Table":
        """The table in rising order of its key, which must not repeat."""
        table = self.only(sorted(range(len(self.keys)), key=self.keys.__getitem__))
        for index in np.flatnonzero(np.diff(table.keys) == 0)[:1]:
            earlier = self.grid.place(table.rows[index], self.columns[self.key][0])
            cause = f"the {self.key} is repeated; it is also on {earlier}"
            raise table.error(int(index) + 1, self.key, cause)
        return table

    def unused_note(self, also: Sequence[str] = ()) -> list[str]:
        """Name the columns that were not read, so that a misspelt one is seen."""
        names = [label.text for _, label in (*self.unused, *map(self.columns.__getitem__, also))]
        return [f"Columns not used: {some(names)}."] if names else []

    def read(self, column: str, gaps: bool = False) -> tuple[Array, Array]:
        """A column's numbers, and which have a percent sign. With `gaps`, `interpolate` is NaN."""
        cells = self.cells(column)
        readings = [read_number(0 if isinstance(c, BlankOrZero) else c) for c in cells]
        for index, (cell, reading) in enumerate(zip(cells, readings, strict=True)):
            if reading is None and not (gaps and str(cell).strip().lower() == INTERPOLATE):
                way_out = f"; give a number, or write '{INTERPOLATE}'" if gaps else ""
                cause = (
                    f"is empty{way_out}" if is_blank(cell) else f"{quoted(cell)} is not a number"
                )
                raise self.error(index, column, f"{column} {cause}")
        if not all(readings):
            self.notes.append(f"Cells marked '{INTERPOLATE}' in {column} are interpolated.")
        if any(reading and reading.footnote for reading in readings):
            self.notes.append(f"Footnote marks in {column} were dropped.")
        if any(isinstance(cell, Percent) for cell in cells):
            self.notes.append(f"Percent-formatted cells in {column} were read as Excel shows them.")
        mark = self._decimal_mark(column, readings)
        values = np.array([np.nan if r is None else r.value(mark) for r in readings])
        return values, np.array([r is not None and r.percent for r in readings])

    def numbers(self, column: str, gaps: bool = False) -> Array:
        """A column of plain numbers."""
        values, percent = self.read(column, gaps)
        self.refuse(percent, column, "it must be a plain number, not a percent")
        return values

    def rates(self, column: str, fraction_below: float, gaps: bool = False) -> Array:
        """A column of rates in percent.

        Unmarked rates that all lie below `fraction_below` could as well be fractions, and are
        refused. A "(%)" in the header does not settle it: exports of percent-formatted cells keep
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
            raise self.error(
                int(sizes.argmax()),
                column,
                f"{column} {size:g} looks like a fraction, but rates are in percent; write "
                f"{100 * size:g} for {100 * size:g}%, or end the header with '(fraction)', or "
                f"write '{size:g}%' in each cell if that is meant; --column can state the unit too",
            )
        return np.where(marked, values, values * (factor or 1))

    def _decimal_mark(self, column: str, readings: Sequence[Reading | None]) -> str:
        """Settle cells such as 1,234 by the rest of the column or, failing that, of the table."""
        marks = {r.mark: i for i, r in enumerate(readings) if r and r.mark}
        cells = self.cells(column)
        if len(marks) > 1:
            index = min(marks.values())
            cause = f"{quoted(cells[index])} and {quoted(cells[max(marks.values())])}"
            raise self.error(index, column, f"{column} mixes decimal points and commas: {cause}")
        doubtful = [i for i, r in enumerate(readings) if r and r.is_ambiguous]
        if marks or not doubtful:
            return next(iter(marks), ".")
        everywhere = (
            read_number(self.grid.cell(row, index))
            for row in range(len(self.grid.rows))
            for index, _ in self.columns.values()
        )
        proven = {reading.mark for reading in everywhere if reading and reading.mark}
        if len(proven) == 1:
            return proven.pop()
        # Many such cells, beside whole numbers that are all too small to group, are thousands.
        others = [r.value() for r in readings if r and not r.is_ambiguous]
        has_commas = any("," in str(cells[i]) for i in doubtful)
        if self.grid.delimiter != ";" and not has_commas:
            return "."
        if len(doubtful) >= 30 and others and all(abs(value) < 1000 for value in others):
            return "." if has_commas else ","
        raise self.error(
            doubtful[0],
            column,
            f"{column} {quoted(cells[doubtful[0]])} could have a thousands separator or a decimal "
            "mark; save the file without thousands separators, or with another number of decimals",
        )
