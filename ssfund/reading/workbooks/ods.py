"""OpenDocument workbooks, as in ODF 1.3 Part 3. One part holds the cells of all sheets."""

import math
import re
import zipfile
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element

from ssfund.reading.grid import MAX_ROWS, Uncalculated

from .book import Sheet, Workbook, elements, local, refusing_damage, unpacked
from .shown import Style, joined

_FORMATS = ("number-style", "currency-style", "percentage-style", "text-style")
_PERCENT = Style("0%")


@dataclass
class _Table:
    """Rows and cells as the file has them, each with the positions that repeat it."""

    rows: list[tuple[range, list[tuple[range, Any]]]] = field(default_factory=list)
    merged: dict[tuple[int, int], int] = field(default_factory=dict)
    hidden: list[range] = field(default_factory=list)
    # Where each run of columns ends, and the style of its cells.
    ends: list[int] = field(default_factory=lambda: [0])
    styles: list[str] = field(default_factory=lambda: [""])
    height: int = 0

    def style_of(self, column: int) -> str:
        index = bisect(self.ends, column)
        return self.styles[index] if index < len(self.styles) else ""


def _attributes(element: Element) -> dict[str, str]:
    """Read an element's attributes. Of two with one name the first, the standard's, wins."""
    return {local(key): value for key, value in reversed(list(element.items()))}


class Ods(Workbook):
    """A LibreOffice workbook."""

    kind = "ods"

    def __init__(self, package: zipfile.ZipFile, name: str) -> None:
        super().__init__(name)
        self._tables: dict[str, _Table] = {}
        self._codes: dict[str, str] = {}
        self._properties: dict[tuple[str, str], dict[str, str]] = {}
        self._styles: dict[str, Style] = {}
        with refusing_damage(name, self.kind):
            for part in ("styles.xml", "content.xml"):
                self._parse(unpacked(package, part))
        self.sheet_names = list(self._tables)

    def _read(self, sheet: str, into: Sheet) -> None:
        table = self._tables[sheet]
        for rows, cells in table.rows:
            for columns, value in cells:
                for row in rows[: MAX_ROWS + 1]:
                    if not into.wants(row):
                        break
                    into.put_across(row, columns, value)
        into.merged = table.merged
        into.hidden = {row for rows in table.hidden for row in rows}

    def _parse(self, xml: bytes) -> None:
        table = _Table()
        for tag, element in elements(
            xml, [*_FORMATS, "style", "table-column", "table-row", "table"]
        ):
            attributes = _attributes(element)
            if tag in _FORMATS:
                self._codes[attributes["name"]] = self._code(element)
            elif tag == "style":
                key = attributes.get("family", ""), attributes["name"]
                properties = dict(
                    self._properties.get((key[0], attributes.get("parent-style-name", "")), {})
                )
                for part in element.iter():
                    properties |= _attributes(part)
                self._properties[key] = properties
            elif tag == "table-column":
                table.ends.append(
                    table.ends[-1] + int(attributes.get("number-columns-repeated", 1))
                )
                table.styles.append(attributes.get("default-cell-style-name", ""))
            elif tag == "table-row":
                self._add_row(table, element, attributes)
            else:
                properties = self._properties.get(("table", attributes.get("style-name", "")), {})
                if properties.get("display") != "false":
                    self._tables[attributes.get("name", "")] = table
                table = _Table()

    def _code(self, style: Element) -> str:
        """Translate a data style into the format code that scales a number in the same way."""
        conditional = ""
        own = "%" if local(style.tag) == "percentage-style" else ""
        for part in style:
            tag, attributes = local(part.tag), _attributes(part)
            if tag == "map":
                test = attributes["condition"].removeprefix("value()").replace("!=", "<>")
                conditional += f"[{test}]{self._codes.get(attributes['apply-style-name'], '')};"
            elif tag in ("number", "scientific-number", "fraction"):
                own += "0" + "," * round(math.log(float(attributes.get("display-factor", 1)), 1000))
            elif tag == "text":
                own += '"' + (part.text or "").replace('"', "") + '"'
        return conditional + own

    def _style(self, name: str) -> Style:
        if name not in self._styles:
            properties = self._properties.get(("table-cell", name), {})
            code = self._codes.get(properties.get("data-style-name", ""), "")
            self._styles[name] = Style(code, _is_raised(properties, False))
        return self._styles[name]

    def _add_row(self, table: _Table, row: Element, about: dict[str, str]) -> None:
        rows = range(table.height, table.height + int(about.get("number-rows-repeated", 1)))
        table.height = max(rows.stop, rows.start)
        columns = range(0)
        cells = []
        if about.get("visibility", "visible") != "visible":
            table.hidden.append(range(rows.start, min(rows.stop, MAX_ROWS)))
        for cell in row:
            attributes = _attributes(cell)
            columns = range(
                columns.stop, columns.stop + int(attributes.get("number-columns-repeated", 1))
            )
            if "number-columns-spanned" in attributes:
                last = columns.start + int(attributes["number-columns-spanned"]) - 1
                table.merged[rows.start, columns.start] = last
            name = attributes.get("style-name") or about.get("default-cell-style-name")
            # Equal neighbours are one element, though their columns' styles may differ.
            for run in [columns] if name else _split(columns, table.ends):
                value = self._value(
                    cell, attributes, self._style(name or table.style_of(run.start))
                )
                if value == "":
                    break
                cells.append((run, value))
        table.rows.append((rows, cells))

    def _value(self, cell: Element, attributes: dict[str, str], style: Style) -> Any:
        kind = attributes.get("value-type")
        # Comments and text boxes are also children of a cell, but they are not its text.
        lines = [part for part in cell if local(part.tag) == "p"]
        if kind in ("float", "currency", "percentage") and "error" not in cell.attrib.values():
            return (_PERCENT if kind == "percentage" else style).number(float(attributes["value"]))
        if kind == "date" and re.match(r"\d{4}-", attributes["date-value"]):
            return datetime.fromisoformat(attributes["date-value"])
        if kind == "boolean":
            return attributes.get("boolean-value") == "true"
        if "formula" in attributes and not (kind or lines):
            return Uncalculated("=")
        text = "\n".join(joined(self._runs(line, style.raised)) for line in lines)
        return text or attributes.get("string-value", "")

    def _runs(self, element: Element, raised: bool) -> Iterator[tuple[str, bool]]:
        properties = self._properties.get(("text", _attributes(element).get("style-name", "")), {})
        raised = _is_raised(properties, raised)
        is_space = local(element.tag) in ("s", "tab", "line-break")
        yield " " if is_space else element.text or "", raised
        for part in element:
            yield from self._runs(part, raised)
            yield part.tail or "", raised


def _split(columns: range, ends: list[int]) -> Iterator[range]:
    start = columns.start
    while start < columns.stop:
        index = bisect(ends, start)
        stop = min(ends[index], columns.stop) if index < len(ends) else columns.stop
        yield range(start, stop)
        start = stop


def _is_raised(properties: dict[str, str], inherited: bool) -> bool:
    """Whether a text position, such as "super 58%" or "33% 58%", is above the line."""
    position = properties.get("text-position")
    return inherited if position is None else bool(re.match(r"super|0*[1-9]", position))
