"""xlsx workbooks, as in ECMA-376 Part 1, chapter 18."""

import posixpath
import re
import zipfile
from datetime import datetime
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from ssfund.reading.grid import TOP_ROWS, Uncalculated, check_size

from .book import Sheet, Workbook, elements, local, refusing_damage, unpacked
from .shown import EPOCH_1900, EPOCH_1904, Style, joined

# Formats that a workbook names only by number. Those from 27 to 36 and from 50 are East Asian, and
# those from 59 Thai.
_DATES = [*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59), *range(71, 82)]
_PERCENTS = [9, 10, 67, 68]
_BUILT_IN = dict.fromkeys(map(str, _DATES), "yyyy") | dict.fromkeys(map(str, _PERCENTS), "0%")
_MERGED = re.compile(rb"mergeCell\s+ref=.([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})")
_ESCAPED = re.compile("_x(00[0-9A-Fa-f]{2})_")
_TRUE = ("1", "true")
_PLAIN = Style()

# Pieces of text, and whether each is raised; None for one that has the cell's own font.
Runs = list[tuple[str, bool | None]]


class Xlsx(Workbook):
    """An Excel workbook of 2007 or later."""

    kind = "xlsx"

    def __init__(self, package: zipfile.ZipFile, name: str) -> None:
        super().__init__(name)
        self._zip = package
        with refusing_damage(name, self.kind):
            book = self._linked("", "officeDocument", "xl/workbook.xml")
            self._parts, settings = self._contents(book)
            self._styles = self._read_styles(
                self._linked(book, "styles", "xl/styles.xml"),
                EPOCH_1904 if settings.get("date1904") in _TRUE else EPOCH_1900,
            )
            strings = unpacked(package, self._linked(book, "sharedStrings", "xl/sharedStrings.xml"))
            check_size(name, 0, strings.count(b"si>") // 2)
            self._strings = [_runs(item) for _, item in elements(strings, ["si"])]
        # Cells that share a string share its memory too.
        self._shared = cache(lambda number, style: _text(self._strings[number], style))
        # Libraries that write formulas but cannot work them out leave this mark.
        self._awaits_calculation = settings.get("fullCalcOnLoad") in _TRUE
        self.sheet_names = list(self._parts)

    def _links(self, part: str, kind: str) -> dict[str | None, str]:
        """List the parts of one kind that a part refers to, by id. The package is the part ""."""
        folder, name = posixpath.split(part)
        links = unpacked(self._zip, posixpath.join(folder, "_rels", f"{name}.rels"))
        targets = {
            link.get("Id"): posixpath.join("/", folder, link.attrib["Target"])
            for _, link in elements(links, ["Relationship"])
            if link.get("Type", "").endswith(f"/{kind}")
        }
        return {key: posixpath.normpath(path).lstrip("/") for key, path in targets.items()}

    def _linked(self, part: str, kind: str, usual: str) -> str:
        return next(iter(self._links(part, kind).values()), usual)

    def _contents(self, book: str) -> tuple[dict[str, str], dict[str, str]]:
        """Find the part that holds each visible sheet, and the workbook's settings."""
        targets = self._links(book, "worksheet")
        parts = {}
        settings: dict[str, str] = {}
        for tag, element in elements(unpacked(self._zip, book), ["sheet", "workbookPr", "calcPr"]):
            attributes = {local(key): value for key, value in element.items()}
            if tag != "sheet":
                settings |= attributes
            elif (
                attributes.get("state", "visible") == "visible" and attributes.get("id") in targets
            ):
                parts[attributes["name"]] = targets[attributes["id"]]
        return parts, settings

    def _read_styles(self, part: str, epoch: datetime) -> dict[str, Style]:
        codes = dict(_BUILT_IN)
        raised = {}
        used = []
        xml = unpacked(self._zip, part)
        for tag, items in elements(xml, ["numFmts", "fonts", "cellXfs"]):
            if tag == "numFmts":
                codes |= {item.attrib["numFmtId"]: item.get("formatCode", "") for item in items}
            elif tag == "fonts":
                raised = {str(number): _is_raised(font) for number, font in enumerate(items)}
            else:
                used = [(item.get("numFmtId", ""), item.get("fontId", "")) for item in items]
        return {
            str(number): Style(codes.get(code, ""), raised.get(font, False), epoch)
            for number, (code, font) in enumerate(used)
        }

    def _read(self, sheet: str, into: Sheet) -> None:
        xml = unpacked(self._zip, self._parts[sheet])
        if not xml:
            raise ValueError("a sheet is missing")
        # Merged cells are listed after the last row, which the reading may never reach.
        for first, line, last in _MERGED.findall(xml):
            into.merged[int(line) - 1, _column(first.decode())] = _column(last.decode())
        row = -1
        zeros = []
        worked_out = set()
        for _, element in elements(_narrowed(xml, into.width), ["row"]):
            row = int(element.get("r", row + 2)) - 1
            column = -1
            if not into.wants(row):
                break
            if element.get("hidden") in _TRUE:
                into.hidden.add(row)
            for cell in element:
                place = cell.get("r")
                column = _column(place.rstrip("0123456789")) if place else column + 1
                if not len(cell) or local(cell.tag) != "c":
                    continue
                value, is_formula = self._value(cell)
                if value != "":
                    into.put(row, column, value)
                if is_formula and value == 0:
                    zeros.append((row, column))
                elif is_formula and not isinstance(value, str):
                    worked_out.add(column)
        # Some libraries store no result, and others a zero for each.
        for row, column in zeros:
            if self._awaits_calculation and column not in worked_out:
                into.put(row, column, Uncalculated("="))

    def _value(self, cell: Element) -> tuple[Any, bool]:
        """Read what a cell shows, and whether a formula gives it."""
        kind, style = cell.get("t", "n"), self._styles.get(cell.get("s", "0"), _PLAIN)
        stored, is_formula = None, False
        for part in cell:
            tag = local(part.tag)
            if tag == "v":
                stored = part.text or ""
            elif tag == "is":
                return _text(_runs(part), style), False
            elif tag == "f":
                is_formula = True
        if stored is None or not stored.strip():
            has_no_result = is_formula and (stored is None or kind == "n")
            return Uncalculated("=") if has_no_result else "", is_formula
        if kind == "n":
            try:
                return style.number(float(stored)), is_formula
            except ValueError:
                return stored, is_formula
        if kind == "s":
            return self._shared(int(stored), style), False
        if kind == "b":
            return stored in _TRUE, False
        return style.text(stored), is_formula  # a formula's text, an error value or an ISO date


def _narrowed(xml: bytes, width: int | None) -> bytes:
    """Cut the ends off a sheet's rows below the top, since they would cost most to parse."""
    at = xml.find(b'<row r="%d"' % (TOP_ROWS + 1))
    if width is None or at < 0:
        return xml
    letters, number = "", width + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    first_unwanted = re.compile(rb'<c r="%s\d' % letters.encode())
    kept = []
    start = 0
    while (cell := first_unwanted.search(xml, at)) and (at := xml.find(b"</row>", cell.end())) > 0:
        kept.append(xml[start : cell.start()])
        start = at
    return b"".join([*kept, xml[start:]])


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,9}", letters):
        raise ValueError("a cell has no valid place")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _is_raised(element: Element) -> bool:
    return any(part.get("val") == "superscript" for part in element.iter())


def _runs(item: Element) -> Runs:
    """Read a string's runs, without the phonetic guides of Japanese text."""
    return [
        (
            _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text.text or ""),
            _is_raised(run) if len(run) > 1 else None,
        )
        for run in item
        if local(run.tag) in ("t", "r")
        for text in run.iter()
        if local(text.tag) == "t"
    ]


def _text(runs: Runs, style: Style) -> str:
    return joined((text, style.raised if raised is None else raised) for text, raised in runs)
