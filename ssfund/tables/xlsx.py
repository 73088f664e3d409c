"""Sheets of an xlsx workbook as grids, checked for size before they are unpacked.

calamine reads the values. It lays a sheet out densely and does not report number formats, so the
XML is looked at first: for cells far from the rest, and for cells shown as percents.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

from ..errors import SsfundError, suggestion
from .grid import MAX_CELLS, Grid, Percent, check_size

MAX_UNPACKED_BYTES = 64 * 2**20
MAX_PARTS = 2000
_MAX_TEXT_BYTES = 256 * 2**20
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_BUILT_IN_PERCENTS = ("9", "10")
_ANY_CELL = re.compile(rb"[<:]c[\s>/]")
_NEAR_CELL = re.compile(rb'<c r="[A-Z]\d{1,4}"')
_REFERENCE = re.compile(r"([A-Za-z]{1,9})(\d{1,12})")

_Handler = Callable[[str, dict[str, str]], None]


def is_workbook(content: bytes, name: str) -> bool:
    """Whether a file's content is an xlsx workbook."""
    if content.startswith(_OLD_EXCEL):
        raise SsfundError(f"{name}: an old or password-protected Excel file; save it as plain xlsx")
    return content.startswith(b"PK\x03\x04")


class Workbook:
    """The visible sheets of a workbook."""

    def __init__(self, content: bytes, name: str) -> None:
        from python_calamine import CalamineWorkbook

        self.name, self._cells = name, 0
        with self._reading():
            self._zip = zipfile.ZipFile(io.BytesIO(content))
            parts = self._zip.infolist()
            if len(parts) > MAX_PARTS or sum(p.file_size for p in parts) > MAX_UNPACKED_BYTES:
                raise SsfundError(
                    f"{name}: the workbook unpacks to more than the limit of "
                    f"{MAX_UNPACKED_BYTES // 2**20} MB in {MAX_PARTS:,} parts"
                )
            # zipfile stops at a part's stated size, so a false size fails its checksum here.
            if self._zip.testzip() is not None:
                raise zipfile.BadZipFile("a part fails its checksum")
            self._parts = self._sheet_parts()
            strings = self._optional_part("xl/sharedStrings.xml")
            # calamine sets memory aside for as many strings as the part claims to hold.
            claims = re.findall(rb"uniqueCount\s*=\s*[\"']\+?0*(\d{1,30})", strings)
            check_size(name, 0, max([strings.count(b"si>") // 2, *map(int, claims)]))
            self._longest_text = max(map(len, strings.split(b"si>")))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    @property
    def sheet_names(self) -> list[str]:
        """The visible worksheets, in order."""
        return list(self._parts)

    def sheet_named(self, wanted: str) -> str:
        """The sheet that a user named, in any letter case."""
        for sheet in self._parts:
            if sheet.lower() == wanted.lower():
                return sheet
        raise SsfundError(f"{self.name}: no sheet '{wanted}'; {suggestion(wanted, self._parts)}")

    def grid(self, sheet: str, percents: bool = True) -> Grid:
        """A sheet's cells. With `percents`, those formatted as percents hold the percent shown."""
        name = f"{self.name}, sheet '{sheet}'" if len(self._parts) > 1 else self.name
        with self._reading():
            xml = self._zip.read(self._parts[sheet])
            if xml.count(b't="s"') * self._longest_text > _MAX_TEXT_BYTES:
                raise SsfundError(f"{name}: its text unpacks to more than the limit")
            styles = self._percent_styles() if percents else set()
            near = len(xml) < 2**21 and 0 < _count(_NEAR_CELL, xml) == _count(_ANY_CELL, xml)
            marked = _scan(xml, name, styles) if styles or not near else []
            rows = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            self._cells += sum(map(len, rows))
            if self._cells > 4 * MAX_CELLS:
                raise SsfundError(f"{self.name}: its sheets hold more cells than the limit")
            for row, column in marked:
                value = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
                if isinstance(value, int | float):
                    rows[row][column] = Percent(f"{100 * value:.15g}")
        return Grid(name, rows, range(1, len(rows) + 1))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        from python_calamine import CalamineError

        damage = (CalamineError, zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError)
        try:
            yield
        except SsfundError:
            raise
        except (*damage, LookupError, OSError, RuntimeError, ValueError, OverflowError) as error:
            cause = " ".join(str(error).split())[:80]
            raise SsfundError(f"{self.name}: not a readable xlsx workbook ({cause})") from None

    def _optional_part(self, path: str) -> bytes:
        found = [name for name in self._zip.namelist() if name.lower() == path.lower()]
        return self._zip.read(found[0]) if found else b""

    def _sheet_parts(self) -> dict[str, str]:
        targets, parts = {}, {}

        def relationship(tag: str, attributes: dict[str, str]) -> None:
            if tag == "Relationship" and attributes.get("Type", "").endswith("/worksheet"):
                path = posixpath.normpath(posixpath.join("/xl", attributes["Target"]))
                targets[attributes["Id"]] = path.lstrip("/")

        def sheet(tag: str, attributes: dict[str, str]) -> None:
            if tag == "sheet" and attributes.get("state", "visible") == "visible":
                ids = [value for key, value in attributes.items() if key.endswith(":id")]
                if ids and ids[0] in targets:
                    parts[attributes["name"]] = targets[ids[0]]

        _parse(self._zip.read("xl/_rels/workbook.xml.rels"), relationship)
        _parse(self._zip.read("xl/workbook.xml"), sheet)
        if not parts:
            raise ValueError("it has no visible sheet")
        return parts

    def _percent_styles(self) -> set[str]:
        formats, used, section = set(_BUILT_IN_PERCENTS), list[str](), [""]

        def element(tag: str, attributes: dict[str, str]) -> None:
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section[0] = tag
            elif tag == "numFmt" and section[0] == "numFmts":
                # A percent sign in quotes or after a backslash is only a label.
                if "%" in re.sub(r'"[^"]*"|[\\_*].', "", attributes.get("formatCode", "")):
                    formats.add(attributes["numFmtId"])
            elif tag == "xf" and section[0] == "cellXfs":
                used.append(attributes.get("numFmtId", "0"))

        if xml := self._optional_part("xl/styles.xml"):
            _parse(xml, element)
        return {str(style) for style, number in enumerate(used) if number in formats}


def _count(pattern: re.Pattern[bytes], xml: bytes) -> int:
    return len(pattern.findall(xml))


def _parse(xml: bytes, on_element: _Handler) -> None:
    def refuse_doctype(*_: object) -> None:
        raise ValueError("it has a document type declaration")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = lambda tag, attrs: on_element(tag.rpartition(":")[2], attrs)
    parser.Parse(xml, True)


def _scan(xml: bytes, name: str, percent_styles: set[str]) -> list[tuple[int, int]]:
    """Check how far a sheet's values reach, and return the cells that have a percent style."""
    row = column = height = width = 0
    style, marked = "", []

    def element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, height, width, style
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag == "c":
            column, style = column + 1, attributes.get("s", "0")
            if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                row, column = int(reference[2]), 0
                for letter in reference[1].upper():
                    column = 26 * column + ord(letter) - ord("A") + 1
            elif "r" in attributes:
                raise ValueError("a cell has no valid place")
        elif tag in ("v", "is"):
            if row < 1:
                raise ValueError("a cell has no valid place")
            height, width = max(height, row), max(width, column)
            check_size(name, height, height * width)
            if style in percent_styles:
                marked.append((row - 1, column - 1))

    _parse(xml, element)
    return marked
