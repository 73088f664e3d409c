"""xlsx workbooks.

calamine reads the values. It lays a sheet out densely and says nothing of formats or formulas, so
the XML is looked at first: for cells far from the rest, and for those.
"""

import io
import posixpath
import re
import zipfile
from datetime import date, timedelta
from functools import cached_property

from python_calamine import CalamineWorkbook

from ..errors import SsfundError
from .grid import check_size
from .workbook import DATE, PERCENT, Sheet, Workbook, divisor, parse, reading

_MAX_TEXT_BYTES = 256 * 2**20
_BUILT_IN = dict.fromkeys(map(str, [*range(14, 23), 45, 46, 47]), DATE) | {
    "9": PERCENT,
    "10": PERCENT,
}
_ANY_CELL = re.compile(rb"[<:]c[\s>/]")
_NEAR_CELL = re.compile(rb'<c r="[A-Z]\d{1,4}"')
_SPECIAL = re.compile(rb'[<:]f[\s>/]|hidden="[1t]')
_REFERENCE = re.compile(r"([A-Za-z]{1,9})(\d{1,12})")
_STYLES = "xl/styles.xml"
# Excel counts days from here, up to the end of the year 9999.
_EPOCH, _LAST_DAY = date(1899, 12, 30), 2_958_465


class Xlsx(Workbook):
    """An Excel workbook of 2007 or later."""

    kind = "xlsx"

    def __init__(self, package: zipfile.ZipFile, content: bytes, name: str) -> None:
        super().__init__(name)
        self._zip = package
        with reading(name, self.kind):
            self._parts = self._sheet_parts()
            strings = self._optional_part("xl/sharedStrings.xml")
            # calamine sets memory aside for as many strings as the part claims to hold.
            claims = re.findall(rb"uniqueCount\s*=\s*[\"']\+?0*(\d{1,30})", strings)
            check_size(name, 0, max([strings.count(b"si>") // 2, *map(int, claims)]))
            self._longest_text = max(map(len, strings.split(b"si>")))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheet_names = list(self._parts)

    def _sheet(self, sheet: str, name: str, formats: bool) -> Sheet:
        xml = self._zip.read(self._parts[sheet])
        check_size(name, xml.count(b"</row>"), xml.count(b"</c>"))
        if xml.count(b't="s"') * self._longest_text > _MAX_TEXT_BYTES:
            raise SsfundError(f"{name}: its text unpacks to more than the limit")
        styles = {s: by for s, by in self._styles.items() if formats or by == DATE}
        styled = "0" in styles or any(f' s="{style}"'.encode() in xml for style in styles)
        near = len(xml) < 2**21 and 0 < len(_NEAR_CELL.findall(xml)) == len(_ANY_CELL.findall(xml))
        found, values = Sheet(), dict[tuple[int, int], str]()
        if styled or not near or (formats and _SPECIAL.search(xml)):
            values = _scan(xml, name, styles, found, self._awaits_calculation)
        days = {cell: float(values[cell]) for cell, by in found.formats.items() if by == DATE}
        # calamine aborts on a date far outside the calendar, so it then gets no formats at all.
        possible = all(abs(day) <= _LAST_DAY for day in days.values())
        read = (self._book if possible else self._unstyled).get_sheet_by_name(sheet)
        found.rows = read.to_python(skip_empty_area=False)
        for (row, column), day in () if possible else days.items():
            if 0 < day <= _LAST_DAY:
                found.rows[row][column] = _EPOCH + timedelta(day)
        for start, (_, last) in (read.merged_cell_ranges or ()) if formats else ():
            found.merged[start] = last
        return found

    @cached_property
    def _awaits_calculation(self) -> bool:
        """Libraries that write formulas but cannot work them out leave this mark."""
        return bool(re.search(rb'fullCalcOnLoad="(1|true)"', self._zip.read("xl/workbook.xml")))

    @cached_property
    def _unstyled(self) -> CalamineWorkbook:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as copy:
            for part in self._zip.namelist():
                if part.lower() != _STYLES:
                    copy.writestr(part, self._zip.read(part))
        content.seek(0)
        return CalamineWorkbook.from_filelike(content)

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

        parse(self._zip.read("xl/_rels/workbook.xml.rels"), relationship)
        parse(self._zip.read("xl/workbook.xml"), sheet)
        if not parts:
            raise ValueError("it has no visible sheet")
        return parts

    @cached_property
    def _styles(self) -> dict[str, float]:
        """The divisor of each style that has one."""
        formats, used, section = dict(_BUILT_IN), list[str](), [""]

        def element(tag: str, attributes: dict[str, str]) -> None:
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section[0] = tag
            elif tag == "numFmt" and section[0] == "numFmts":
                formats[attributes["numFmtId"]] = divisor(attributes.get("formatCode", ""))
            elif tag == "xf" and section[0] == "cellXfs":
                used.append(attributes.get("numFmtId", "0"))

        if xml := self._optional_part(_STYLES):
            parse(xml, element)
        return {
            str(s): formats[number] for s, number in enumerate(used) if formats.get(number, 1) != 1
        }


def _scan(
    xml: bytes, name: str, styles: dict[str, float], found: Sheet, awaits: bool
) -> dict[tuple[int, int], str]:
    """Check how far a sheet reaches, and note its formats, formulas and hidden rows.

    Returns the stored value of each cell that has such a format or a formula.
    """
    row = column = height = width = 0
    style, kind, in_value = "", "", False
    values: dict[tuple[int, int], str] = {}
    formulas = []

    def element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, height, width, style, kind, in_value
        in_value = tag == "v"
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
            if attributes.get("hidden") in ("1", "true"):
                found.hidden.add(row - 1)
        elif tag == "c":
            column, style, kind = column + 1, attributes.get("s", "0"), attributes.get("t", "n")
            if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                row, column = int(reference[2]), 0
                for letter in reference[1].upper():
                    column = 26 * column + ord(letter) - ord("A") + 1
            elif "r" in attributes:
                raise ValueError("a cell has no valid place")
        elif tag in ("v", "is", "f") and (tag != "f" or kind == "n"):
            if row < 1:
                raise ValueError("a cell has no valid place")
            height, width = max(height, row), max(width, column)
            check_size(name, height, height * width, width)
            if tag == "f":
                formulas.append((row - 1, column - 1))
            if tag == "f" or (style in styles and kind == "n"):
                values[row - 1, column - 1] = ""
            if style in styles and kind == "n":
                found.formats[row - 1, column - 1] = styles[style]
        elif tag != "t":
            kind = ""  # what follows the cells has formulas of its own

    def text(part: str) -> None:
        if in_value and (row - 1, column - 1) in values:
            values[row - 1, column - 1] += part.strip()

    parse(xml, element, text)
    found.formats = {cell: by for cell, by in found.formats.items() if values[cell]}
    # Some libraries store no result, and others a zero for each.
    worked_out = {column for row, column in formulas if values[row, column] not in ("", "0")}
    found.uncalculated = [
        cell for cell in formulas if not values[cell] or (awaits and cell[1] not in worked_out)
    ]
    return values
