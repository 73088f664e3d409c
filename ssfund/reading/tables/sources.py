"""A text file, a workbook or a DataFrame, opened once, and the sheet of it that holds a table."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.files import decode, display_name, read_bytes, split_selector
from ssfund.reading.grid import TOP_ROWS, Grid, delimiter_of, from_frame, from_text
from ssfund.reading.workbooks.book import Workbook
from ssfund.reading.workbooks.formats import open_workbook

from .claims import claims_on
from .locate import find_table, locate
from .schema import Named, Schema
from .table import Table

# This many columns of a sheet are read whether they are known or not.
_NARROW = 50

# Turns a grid in another layout into one with a row for each key.
Reshape = Callable[[Grid, Schema], Grid]


def as_it_is(grid: Grid, schema: Schema) -> Grid:
    """No reshaping."""
    return grid


class Sheets(NamedTuple):
    """The `grids` that hold a table, by sheet, or else the likeliest one.

    `unreadable` has the error of each sheet that may hold one, but could not be read.
    """

    grids: dict[str, Grid]
    unreadable: tuple[SsfundError, ...] = ()


class TableSource(ABC):
    """Something with a table in it. Messages call it by its `name`."""

    name: str

    @abstractmethod
    def sheets(self, schema: Schema, reshape: Reshape) -> Sheets:
        """Where a table of that schema may be. Only a workbook has several places."""

    def table(self, schema: Schema, reshape: Reshape = as_it_is) -> Table:
        """The one table that it holds."""
        grids, unreadable = self.sheets(schema, reshape)
        sheet, *others = grids
        if others:
            raise SsfundError(
                f"the sheets {', '.join(map(quoted, list(grids)[:8]))} each hold a table",
                advice=f"pick one, as in '{self.name}#{sheet}'",
                places=(self.name,),
            )
        table = find_table(grids[sheet], schema)
        table.notes += [f"A sheet was passed over: {error}." for error in unreadable]
        return table


class TextSource(TableSource):
    """A file with separators. The headers that the user `named` help to pick its code page."""

    def __init__(self, content: bytes, name: str, named: Named) -> None:
        self.name = name
        self._content = content
        self._named = named
        self._split = cache(lambda delimiter: from_text(self._text, name, delimiter))

    @cached_property
    def _text(self) -> str:
        return decode(self._content, self.name, [header for _, header in self._named])

    def sheets(self, schema: Schema, reshape: Reshape) -> Sheets:
        """The text, split where that shows the most known headers."""
        delimiter = delimiter_of(self._text, lambda cell: bool(schema.name_of(cell)))
        return Sheets({"": reshape(self._split(delimiter), schema)})


class FrameSource(TableSource):
    """A DataFrame with the columns of a file."""

    name = "DataFrame"

    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def sheets(self, schema: Schema, reshape: Reshape) -> Sheets:
        """Its cells, with its index if that is the key."""
        grid = from_frame(self._frame, self.name, lambda cell: schema.name_of(cell) == schema.key)
        return Sheets({"": reshape(grid, schema)})


class _Preview(NamedTuple):
    """From a sheet's top: how many `known` columns it has, and the `width` that has them all."""

    known: int
    width: int | None = None


class WorkbookSource(TableSource):
    """A workbook, or the one `sheet` of it that the user named."""

    def __init__(self, book: Workbook, sheet: str) -> None:
        self.name = book.name
        self.book = book
        self._sheet = sheet
        self._grid = cache(book.grid)

    def sheets(self, schema: Schema, reshape: Reshape) -> Sheets:
        """A sheet with half the known columns of the best one is a side table, and is not read."""
        names = [self.book.sheet_named(self._sheet)] if self._sheet else self.book.sheet_names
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
        return Sheets({name: grids[name] for name in with_table}, tuple(unreadable))

    def _preview(self, sheet: str, schema: Schema, reshape: Reshape) -> _Preview:
        try:
            top = self._grid(sheet, height=TOP_ROWS)
            located = locate(reshape(top, schema), schema)
        except SsfundError:
            return _Preview(len(schema.known))  # only the whole sheet can tell
        if located is None:
            return _Preview(0)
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
    """A text file or a workbook. `spec` may end in `#sheet`."""
    path, sheet = split_selector(spec)
    content, name = read_bytes(path), display_name(path)
    if book := open_workbook(content, name):
        return WorkbookSource(book, sheet)
    if sheet:
        raise SsfundError(f"'#{sheet}' picks a sheet, but this is not a workbook", places=(name,))
    return TextSource(content, name, named)


def read_table(spec: str, schema: Schema) -> Table:
    """The one table in a file that has a row for each key."""
    return open_source(spec).table(schema)
