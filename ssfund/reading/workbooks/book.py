"""The one interface to a workbook of any format, and what the formats share."""

import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from ssfund.core.errors import SsfundError, suggestion
from ssfund.reading.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    TOP_ROWS,
    Grid,
    check_size,
    is_blank,
)

_CHUNK = 2**13


@dataclass
class Sheet:
    """Takes a sheet's rows as they are read. Positions count from zero.

    Only `height` rows are wanted and, below the top, only `width` columns. `merged` maps a merged
    cell to its last column.
    """

    name: str
    height: int | None = None
    width: int | None = None
    rows: list[list[Any]] = field(default_factory=list)
    merged: dict[tuple[int, int], int] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    cells: int = 0

    def wants(self, row: int) -> bool:
        """Whether reading should go on to this row."""
        return self.height is None or row < self.height

    def width_at(self, row: int) -> int | None:
        """Say how many columns of a row are wanted; None for all."""
        return self.width if row >= TOP_ROWS else None

    def put(self, row: int, column: int, value: Any) -> None:
        """Keep a cell that shows something."""
        if row < 0 or column < 0:
            raise ValueError("a cell has no valid place")
        if row >= MAX_ROWS or column >= MAX_COLUMNS or self.cells > MAX_CELLS:
            if is_blank(value):
                return  # a stray space, far from any table
            check_size(self.name, row + 1, self.cells, column + 1)
        while len(self.rows) <= row:
            self.rows.append([])
        cells = self.rows[row]
        if (missing := column + 1 - len(cells)) > 0:
            cells += [""] * missing
            self.cells += missing
        cells[column] = value

    def put_across(self, row: int, columns: range, value: Any) -> None:
        """Keep one value in neighbouring cells. Near a limit, `put` takes them one by one."""
        within = 0 <= row < MAX_ROWS and 0 <= columns.start < columns.stop <= MAX_COLUMNS
        if within and self.cells + columns.stop <= MAX_CELLS:
            self.put(row, columns[-1], value)
            self.rows[row][columns.start : columns.stop] = [value] * len(columns)
        else:
            for column in columns:
                self.put(row, column, value)


class Workbook(ABC):
    """The visible sheets of a workbook."""

    kind: str
    sheet_names: list[str]

    def __init__(self, name: str) -> None:
        self.name = name
        self._cells = 0

    @abstractmethod
    def _read(self, sheet: str, into: Sheet) -> None:
        """Put each cell in `into`, as the spreadsheet shows it."""

    def has_sheet(self, wanted: str) -> bool:
        """Whether a sheet has that name, in any letter case."""
        return wanted.lower() in map(str.lower, self.sheet_names)

    def sheet_named(self, wanted: str) -> str:
        """Find the sheet that a user named, in any letter case."""
        for sheet in self.sheet_names:
            if sheet.lower() == wanted.lower():
                return sheet
        raise SsfundError(
            f"{self.name}: no sheet '{wanted}'; {suggestion(wanted, self.sheet_names)}"
        )

    def grid(self, sheet: str, height: int | None = None, width: int | None = None) -> Grid:
        """Read a sheet's cells: all, or its first rows, or below the top its first columns."""
        name = f"{self.name}, sheet '{sheet}'" if len(self.sheet_names) > 1 else self.name
        if self._cells > 4 * MAX_CELLS:
            raise SsfundError(f"{self.name}: its sheets hold more cells than the limit")
        read = Sheet(name, height, width)
        try:
            with refusing_damage(self.name, self.kind):
                self._read(sheet, read)
        finally:
            self._cells += read.cells + len(read.rows)
        rows = read.rows
        # A header reaches over every column, also over those that have no name.
        widest = max(map(len, rows), default=0)
        for cells in rows[:TOP_ROWS]:
            self._cells += widest - len(cells)
            cells += [""] * (widest - len(cells))
        merged = {(row + 1, column): last for (row, column), last in read.merged.items()}
        hidden = frozenset(row + 1 for row in read.hidden)
        return Grid(
            name, rows, range(1, len(rows) + 1), merged=merged, hidden=hidden, titles=(sheet,)
        )


@contextmanager
def refusing_damage(name: str, kind: str, *also: type[Exception]) -> Iterator[None]:
    """Turn any sign of damage into one line."""
    damage: tuple[type[Exception], ...] = (zipfile.BadZipFile, zlib.error, ParseError, *also)
    damage += (EOFError, LookupError, OSError, RuntimeError, ValueError, OverflowError)
    try:
        yield
    except SsfundError:
        raise
    except damage as error:
        cause = " ".join(str(error).split())[:80]
        raise SsfundError(f"{name}: not a readable {kind} workbook ({cause})") from None


@lru_cache(maxsize=512)
def local(name: str) -> str:
    """Strip the namespace from the name of a tag or an attribute."""
    return name.rpartition("}")[2]


def unpacked(package: zipfile.ZipFile, path: str) -> bytes:
    """Read a part of a package, named in any letter case. It is empty if there is none."""
    for part in package.infolist():
        if part.filename.lower().replace("\\", "/") == path.lower():
            with package.open(part) as file:
                return file.read(part.file_size + 1)  # never more than it claims to hold
    return b""


def elements(xml: bytes, tags: Collection[str]) -> Iterator[tuple[str, Element]]:
    """Yield each element with one of the tags, as it ends. It is emptied after use."""
    if b"<!DOCTYPE" in xml:
        raise ValueError("it has a document type declaration")
    if not xml:
        return
    parser: Any = XMLPullParser()
    for start in range(0, len(xml) + _CHUNK, _CHUNK):
        if start < len(xml):
            parser.feed(xml[start : start + _CHUNK])
        else:
            parser.close()
        for _, element in parser.read_events():
            if (tag := local(element.tag)) in tags:
                yield tag, element
                element.clear()
