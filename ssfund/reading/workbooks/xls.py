"""xls workbooks, of Excel 97 to 2003. xlrd gives their formats, errors and rich text."""

import io
import struct
from itertools import pairwise
from typing import Any, NamedTuple

import xlrd
from xlrd.compdoc import CompDoc

from ssfund.core.errors import SsfundError
from ssfund.reading.grid import BlankOrZero, Uncalculated

from .book import Sheet, Workbook, refusing_damage
from .shown import EPOCH_1900, EPOCH_1904, Style, joined

_SUPERSCRIPT = 1
# Record types and formula tokens, as in [MS-XLS] 2.3 and 2.5.198.
_START, _FORMULA, _SHARED_FORMULA, _SHEET = 0x809, 0x6, 0x4BC, 0x85
_EMPTY_TEXT, _AS_SHARED = b"\x17\x00\x00", b"\x01"
_NO_TEXT = b"\x03\x00\x00\x00\x00\x00\xff\xff"

# A sheet, a row and a column.
Place = tuple[int, ...]


class Xls(Workbook):
    """An old Excel workbook."""

    kind = "xls"

    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(name)
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise SsfundError(f"{name}: the workbook has a password; save it without one")
        with refusing_damage(name, self.kind, Exception):  # xlrd raises all kinds on a damaged file
            self._book = book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
            self.sheet_names = [sheet.name for sheet in book.sheets() if not sheet.visibility]
            fonts = enumerate(book.font_list)
            self._raised = {number for number, font in fonts if font.escapement == _SUPERSCRIPT}
            self._styles = [
                Style(
                    book.format_map[xf.format_key].format_str or "",
                    xf.font_index in self._raised,
                    EPOCH_1904 if book.datemode else EPOCH_1900,
                )
                for xf in book.xf_list
            ]
            self._in_doubt = _in_doubt(_formulas(content), book.user_name.startswith("Calc"))

    def _read(self, sheet: str, into: Sheet) -> None:
        read = self._book.sheet_by_name(sheet)
        for row in filter(into.wants, range(read.nrows)):
            for column in range(read.row_len(row))[: into.width_at(row)]:
                runs = read.rich_text_runlist_map.get((row, column), [])
                value = self._value(read.cell(row, column), runs)
                if (read.number, row, column) in self._in_doubt:
                    into.put(row, column, self._in_doubt[read.number, row, column])
                elif value != "":
                    into.put(row, column, value)
        into.merged = {(row, first): end - 1 for row, _, first, end in read.merged_cells}
        into.hidden = {row for row, about in read.rowinfo_map.items() if about.hidden}

    def _value(self, cell: Any, runs: list[tuple[int, int]]) -> Any:
        """Read what a cell shows. `runs` has the place at which each later font starts."""
        style = self._styles[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if not isinstance(cell.value, str):
            # xlrd knows the East Asian date formats, which have a number but no code.
            is_date = cell.ctype == xlrd.XL_CELL_DATE and not style.code
            return (Style("yyyy", epoch=style.epoch) if is_date else style).number(cell.value)
        starts = [(0, style.raised), *((at, font in self._raised) for at, font in runs)]
        spans = pairwise([*starts, (len(cell.value), False)])
        return joined((cell.value[start:end], raised) for (start, raised), (end, _) in spans)


class _Formula(NamedTuple):
    """A formula's stored `result`, and whether it has "" in it."""

    result: bytes
    has_empty_text: bool


def _in_doubt(formulas: dict[Place, _Formula], by_libreoffice: bool) -> dict[Place, str]:
    """Find the formulas whose stored result may not be what they give.

    LibreOffice stores a zero for the "" of a formula that may also give a number. A library that
    cannot work formulas out stores "" for every one.
    """
    if by_libreoffice:
        zeros = (p for p, each in formulas.items() if each.has_empty_text and not any(each.result))
        return dict.fromkeys(zeros, BlankOrZero())
    if any(each.result != _NO_TEXT for each in formulas.values()):
        return {}
    return {p: Uncalculated("=") for p, each in formulas.items() if not each.has_empty_text}


def _formulas(content: bytes) -> dict[Place, _Formula]:
    """Find the formulas in the file's raw records, since xlrd does not tell them from values."""
    stream = CompDoc(content, logfile=io.StringIO()).get_named_stream("Workbook") or b""
    at = 0
    sheet = -1
    starts = []  # where each sheet starts in the stream
    results = {}  # each formula's result, with the cell that holds its tokens
    has_empty = set()
    cell: Place = ()
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        data = stream[at + 4 : at + 4 + size]
        if kind == _SHEET:
            starts.append(struct.unpack_from("<I", data)[0])
        elif kind == _START and at in starts:
            sheet = starts.index(at)
        elif kind == _FORMULA:
            cell, tokens = (sheet, *struct.unpack_from("<HH", data)), data[22:]
            is_shared = tokens.startswith(_AS_SHARED)
            first = (sheet, *struct.unpack_from("<HH", tokens, 1)) if is_shared else cell
            results[cell] = data[6:14], first
            if not is_shared and _EMPTY_TEXT in tokens:
                has_empty.add(cell)
        elif kind == _SHARED_FORMULA and _EMPTY_TEXT in data[10:]:
            has_empty.add(cell)
        at += 4 + size
    return {cell: _Formula(result, first in has_empty) for cell, (result, first) in results.items()}
