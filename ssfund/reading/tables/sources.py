"""A text file, a workbook or a DataFrame, opened once, and the sheet of it that holds a table."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.files import decode, display_name, read_bytes, split_selector
from ssfund.reading.grid import TOP_ROWS, Grid, delimiter_of, from_frame, from_text
from ssfund.reading.workbooks.book import Workbook
from ssfund.reading.workbooks.formats import open_workbook

from .blocks import block_named, key_columns, key_rows
from .claims import claims_on
from .header import first_few
from .locate import find_table, locate
from .schema import Named, Schema
from .table import Table

# This many columns of a sheet are read whether they are known or not.
_NARROW = 50

# Turns a grid in another layout into one with a row for each key.
Reshape = Callable[[Grid, Schema], Grid]


def as_it_is(grid: Grid, schema: Schema) -> Grid:
    """Leave a grid as it is: the `Reshape` for tables that have only one layout."""
    return grid


class Sheets(NamedTuple):
    """The `grids` that hold a table, by sheet, or else the likeliest one.

    `unreadable` has the error of each sheet that may hold one, but could not be read. The sheets
    that were `passed_over` have the key's header, but too few others that are known.
    """

    grids: dict[str, Grid]
    unreadable: tuple[SsfundError, ...] = ()
    passed_over: tuple[str, ...] = ()


class SeveralTables(SsfundError):
    """A file holds several tables, and none was picked."""


def way_to_pick(name: str) -> str:
    """Word the advice for a file of several tables."""
    return f"pick one, as in '{name}#NAME'"


class TableSource(ABC):
    """Something with a table in it. Messages call it by its `name`.

    `block` is the one that the user picked, of several tables on a sheet.
    """

    name: str
    block: str = ""

    @abstractmethod
    def grids(self, schema: Schema) -> dict[str, Grid]:
        """Give each sheet that may hold a table, as it stands. Only a workbook has several."""

    def sheets(self, schema: Schema, reshape: Reshape) -> Sheets:
        """Find where a table of that schema is, by its known headers."""
        return Sheets({"": reshape(self.picked(self.grids(schema)[""], schema), schema)})

    def picked(self, grid: Grid, schema: Schema) -> Grid:
        """Cut out the part of a sheet that the user asked for."""
        return block_named(grid, schema, self.block) if self.block else grid

    def table(self, schema: Schema, reshape: Reshape = as_it_is) -> Table:
        """Read the one table that the source holds."""
        grids, unreadable, passed_over = self.sheets(schema, reshape)
        sheet, *others = grids
        if others:
            raise SeveralTables(
                f"the sheets {first_few(list(grids))} each hold a table",
                advice=way_to_pick(self.name),
                places=(self.name,),
            )
        table = find_table(grids[sheet], schema)
        table.notes += [f"A sheet was passed over: {error}." for error in unreadable]
        if passed_over:
            table.notes.append(
                f"The sheet {quoted(sheet)} was read. For {first_few(passed_over)}, with fewer "
                f"known headers, write '{self.name}#NAME'."
            )
        return table


class TextSource(TableSource):
    """A file with separators. The headers that the user `named` help to pick its code page."""

    def __init__(self, content: bytes, name: str, named: Named, block: str = "") -> None:
        self.name = name
        self.block = block
        self._content = content
        self._named = named
        self._split = cache(lambda delimiter: from_text(self._text, name, delimiter))

    @cached_property
    def _text(self) -> str:
        return decode(self._content, self.name, [header for _, header in self._named])

    def grids(self, schema: Schema) -> dict[str, Grid]:
        """Split the text where that shows the most known headers."""
        delimiter = delimiter_of(self._text, lambda cell: bool(schema.name_of(cell)))
        return {"": self._split(delimiter)}


class FrameSource(TableSource):
    """A DataFrame with the columns of a file."""

    name = "DataFrame"

    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def grids(self, schema: Schema) -> dict[str, Grid]:
        """Give the DataFrame's cells, with its index if that is the key."""
        grid = from_frame(self._frame, self.name, lambda cell: schema.name_of(cell) == schema.key)
        return {"": grid}


class _Preview(NamedTuple):
    """From a sheet's top: how many `known` columns it has, and the `width` that has them all."""

    known: int
    width: int | None = None
    has_key: bool = True


class WorkbookSource(TableSource):
    """A workbook, or what a `selector` names of it: a sheet, or "sheet#block"."""

    def __init__(self, book: Workbook, selector: str) -> None:
        self.name = book.name
        self.book = book
        self._sheet = selector
        sheet, _, block = selector.rpartition("#")
        if book.has_sheet(sheet) and not book.has_sheet(selector):
            self._sheet, self.block = sheet, block
        self._grid = cache(book.grid)

    @property
    def _names(self) -> list[str]:
        return [self.book.sheet_named(self._sheet)] if self._sheet else self.book.sheet_names

    def grids(self, schema: Schema) -> dict[str, Grid]:
        """Give the sheets that can be read, and have keys near their top."""
        grids = {}
        for name in self._names:
            with suppress(SsfundError):
                top = self._grid(name, height=TOP_ROWS)
                if key_rows(top, schema) or key_columns(top, schema):
                    grids[name] = self._grid(name, width=None)
        return grids

    def sheets(self, schema: Schema, reshape: Reshape) -> Sheets:
        """Find the sheets with a table. One with half the best one's known columns is not read."""
        names = self._names
        if self.block:
            whole = self._grid(names[0], width=None)
            return Sheets({names[0]: reshape(self.picked(whole, schema), schema)})
        previews = {name: self._preview(name, schema, reshape) for name in names}
        grids: dict[str, Grid] = {}
        known: dict[str, int] = {}
        unreadable = []
        for name in sorted(names, key=lambda name: -previews[name].known):
            if known and 2 * previews[name].known <= max(known.values()):
                break
            try:
                grids[name] = reshape(self._grid(name, width=previews[name].width), schema)
            except SsfundError as error:
                unreadable.append(error)
            else:
                located = locate(grids[name], schema)
                known[name] = located.header.score if located else 0
        most = max(known.values(), default=0)
        with_table = [name for name in names if 2 * known.get(name, 0) > most]
        if not with_table:
            if unreadable:
                raise unreadable[0]
            with_table = [next(iter(grids))]
        passed_over = tuple(
            name for name in names if previews[name].has_key and name not in with_table
        )
        return Sheets({name: grids[name] for name in with_table}, tuple(unreadable), passed_over)

    def _preview(self, sheet: str, schema: Schema, reshape: Reshape) -> _Preview:
        try:
            top = self._grid(sheet, height=TOP_ROWS)
            located = locate(reshape(top, schema), schema)
        except SsfundError:
            return _Preview(len(schema.known), has_key=False)  # only the whole sheet can tell
        if located is None:
            return _Preview(0, has_key=False)
        grid, header = located
        if grid is not top or len(header.labels) <= _NARROW:
            return _Preview(header.score)
        try:
            claims = claims_on(grid, replace(header, labels=list(header.labels)), schema)
        except SsfundError:
            return _Preview(header.score)  # it is raised again if this sheet is the one
        rightmost = max(max(positions) for positions in claims.values())
        return _Preview(header.score, max(_NARROW, rightmost + 1))


def open_source(spec: str, named: Named = ()) -> TableSource:
    """Open a text file or a workbook. `spec` may end in `#sheet`, `#block` or both."""
    path, selector = split_selector(spec)
    content, name = read_bytes(path), display_name(path)
    if book := open_workbook(content, name):
        return WorkbookSource(book, selector)
    return TextSource(content, name, named, selector)


def read_table(spec: str, schema: Schema) -> Table:
    """Read the one table in a file that has a row for each key."""
    return open_source(spec).table(schema)
