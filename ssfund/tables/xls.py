"""xls workbooks, of Excel 97 to 2003. xlrd reads them, because it also reports their formats."""

import io
from typing import Any

import xlrd

from ..errors import SsfundError
from .grid import check_size
from .workbook import Sheet, Workbook, divisor, reading


class Xls(Workbook):
    """An old Excel workbook."""

    kind = "xls"

    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(name)
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise SsfundError(f"{name}: the workbook has a password; save it without one")
        with reading(name, self.kind, Exception):  # xlrd raises all kinds on a damaged file
            self._book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
            self.sheet_names = [sheet.name for sheet in self._book.sheets() if not sheet.visibility]
            if not self.sheet_names:
                raise ValueError("it has no visible sheet")

    def _sheet(self, sheet: str, name: str, formats: bool) -> Sheet:
        book, found = self._book, Sheet()
        read = book.sheet_by_name(sheet)
        check_size(name, read.nrows, sum(map(read.row_len, range(read.nrows))))
        divisors = [divisor(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list]
        for row in range(read.nrows):
            found.rows.append([self._value(cell) for cell in read.row(row)])
            for column, cell in enumerate(read.row(row)):
                if divisors[cell.xf_index] != 1:
                    found.formats[row, column] = divisors[cell.xf_index]
        found.merged = {(row, first): end - 1 for row, _, first, end in read.merged_cells}
        found.hidden = {row for row, about in read.rowinfo_map.items() if about.hidden}
        return found

    def _value(self, cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2_950_000:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
