"""OpenDocument workbooks.

calamine reads the values of all sheets at once and repeats cells as often as it is told, so the XML
is looked at first: for its size, and for percents, spans, formulas and hidden rows.
"""

import io
import zipfile
from itertools import product

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from .grid import MAX_ROWS, check_size
from .workbook import PERCENT, Sheet, Workbook, parse, reading


class Ods(Workbook):
    """A LibreOffice workbook."""

    kind = "ods"

    def __init__(self, package: zipfile.ZipFile, content: bytes, name: str) -> None:
        super().__init__(name)
        with reading(name, self.kind):
            self._sheets = _scan(package.read("content.xml"), name)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = self._book.sheets_metadata
            self.sheet_names = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
            if not self.sheet_names:
                raise ValueError("it has no visible sheet")

    def _sheet(self, sheet: str, name: str, formats: bool) -> Sheet:
        found = self._sheets[sheet]
        found.rows = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
        return found


def _scan(xml: bytes, name: str) -> dict[str, Sheet]:
    check_size(name, xml.count(b"</table:table-row>"), xml.count(b"value-type=") // 2)
    sheets: dict[str, Sheet] = {}
    sheet, rows, column, width, earlier = Sheet(), range(0), 0, 0, 0
    reach = 0

    def element(tag: str, prefixed: dict[str, str]) -> None:
        nonlocal sheet, rows, column, width, earlier, reach
        has = {key.rpartition(":")[2]: value for key, value in prefixed.items()}
        if tag == "table":
            sheet = sheets[has["name"]] = Sheet()
            rows, width, earlier, reach = range(0), 0, earlier + reach, 0
        elif tag == "table-row":
            rows, column = range(rows.stop, rows.stop + int(has.get("number-rows-repeated", 1))), 0
            if has.get("visibility", "visible") != "visible":
                sheet.hidden.update(rows[: max(MAX_ROWS - rows.start, 0)])
        elif tag in ("table-cell", "covered-table-cell"):
            columns = range(column, column + int(has.get("number-columns-repeated", 1)))
            column = columns.stop
            if "value-type" not in has and "formula" not in has:
                return
            width = max(width, column)
            reach = rows.stop * width
            check_size(name, rows.stop, earlier + reach, width)
            if has.get("value-type") == "percentage":
                sheet.formats |= dict.fromkeys(product(rows, columns), PERCENT)
            if "formula" in has and "value-type" not in has:
                sheet.uncalculated += product(rows, columns)
            if "number-columns-spanned" in has:
                sheet.merged[rows.start, columns.start] = (
                    columns.start + int(has["number-columns-spanned"]) - 1
                )

    parse(xml, element)
    return sheets
