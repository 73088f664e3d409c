"""Workbooks of any format as grids, with what their formats say of the cells."""

import io
import re
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from ..errors import SsfundError, suggestion
from .grid import MAX_CELLS, Grid, Percent, Scaled, Uncalculated

MAX_UNPACKED_BYTES = 64 * 2**20
MAX_PARTS = 2000
# What a number format does, besides dividing by a power of 1,000.
PERCENT, DATE = 0.01, 0.0

Handler = Callable[[str, dict[str, str]], None]


def open_workbook(content: bytes, name: str) -> "Workbook | None":
    """The workbook that a file's content is, if any. Each format loads its library only then."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from .xls import Xls

        return Xls(content, name)
    if not content.startswith(b"PK\x03\x04"):
        return None
    with reading(name, "xlsx"):
        package = zipfile.ZipFile(io.BytesIO(content))
        parts = package.infolist()
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise SsfundError(
                f"{name}: the workbook unpacks to more than the limit of "
                f"{MAX_UNPACKED_BYTES // 2**20} MB in {MAX_PARTS:,} parts"
            )
        # zipfile stops at a part's stated size, so a false size fails its checksum here.
        if package.testzip() is not None:
            raise zipfile.BadZipFile("a part fails its checksum")
    if "content.xml" in package.namelist():
        from .ods import Ods

        return Ods(package, content, name)
    from .xlsx import Xlsx

    return Xlsx(package, content, name)


@dataclass
class Sheet:
    """Values by row, and facts by position from zero. `formats` holds what `divisor` gives."""

    rows: list[list[Any]] = field(default_factory=list)
    formats: dict[tuple[int, int], float] = field(default_factory=dict)
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    merged: dict[tuple[int, int], int] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)


class Workbook(ABC):
    """The visible sheets of a workbook."""

    kind: str
    sheet_names: list[str]

    def __init__(self, name: str) -> None:
        self.name, self._cells = name, 0

    @abstractmethod
    def _sheet(self, sheet: str, name: str, formats: bool) -> Sheet:
        """Read a sheet. `name` is how messages call it."""

    def sheet_named(self, wanted: str) -> str:
        """The sheet that a user named, in any letter case."""
        for sheet in self.sheet_names:
            if sheet.lower() == wanted.lower():
                return sheet
        raise SsfundError(
            f"{self.name}: no sheet '{wanted}'; {suggestion(wanted, self.sheet_names)}"
        )

    def grid(self, sheet: str, formats: bool = True) -> Grid:
        """A sheet's cells. Without `formats` they are the plain values, which is quicker."""
        name = f"{self.name}, sheet '{sheet}'" if len(self.sheet_names) > 1 else self.name
        if self._cells > 4 * MAX_CELLS:
            raise SsfundError(f"{self.name}: its sheets hold more cells than the limit")
        with reading(self.name, self.kind):
            found = self._sheet(sheet, name, formats)
        rows = found.rows
        self._cells += sum(map(len, rows))
        for (row, column), by in found.formats.items() if formats else ():
            value = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
            if isinstance(value, int | float) and by == PERCENT:
                rows[row][column] = Percent(f"{100 * value:.15g}")
            elif isinstance(value, int | float) and by > 1:
                rows[row][column] = scaled = Scaled(value)
                scaled.divisor = by
        for row, column in found.uncalculated:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = Uncalculated("=")
        merged = {(row + 1, column): last for (row, column), last in found.merged.items()}
        hidden = frozenset(row + 1 for row in found.hidden)
        return Grid(
            name, rows, range(1, len(rows) + 1), merged=merged, hidden=hidden, titles=(sheet,)
        )


def divisor(code: str) -> float:
    """What a format divides a number by to show it: PERCENT, DATE, 1, 1,000 and so on."""
    # Text in quotes, in brackets or after a backslash is only a label.
    bare = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].|(?i:general)', "", code).split(";")[0]
    if "%" in bare:
        return PERCENT
    if re.search("[dmyhs]", bare, re.IGNORECASE):
        return DATE
    commas = re.search(r"[0#](,+)[^0#]*$", bare)
    return 1000.0 ** min(len(commas[1]), 4) if commas else 1.0


@contextmanager
def reading(name: str, kind: str, *also: type[Exception]) -> Iterator[None]:
    """Turn any sign of damage into one line."""
    from python_calamine import CalamineError

    damage: tuple[type[Exception], ...] = (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        *also,
    )
    damage += (EOFError, LookupError, OSError, RuntimeError, ValueError, OverflowError)
    try:
        yield
    except SsfundError:
        raise
    except damage as error:
        cause = " ".join(str(error).split())[:80]
        raise SsfundError(f"{name}: not a readable {kind} workbook ({cause})") from None


def parse(xml: bytes, on_element: Handler, on_text: Callable[[str], None] | None = None) -> None:
    """Call `on_element` with each tag, without its prefix, and its attributes."""

    def refuse_doctype(*_: object) -> None:
        raise ValueError("it has a document type declaration")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = lambda tag, attrs: on_element(tag.rpartition(":")[2], attrs)
    parser.CharacterDataHandler = on_text
    parser.Parse(xml, True)
