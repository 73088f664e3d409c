"""Which rows under a header are data. One that may be is never dropped in silence."""

import re

from ssfund.core.errors import SsfundError, quoted, spans
from ssfund.reading.grid import Row, is_blank, is_error

from .header import NOTE, Header
from .numbers import read_number
from .schema import Schema
from .table import Table

# This many rows with no key are kept for what they say of units.
_FOOTNOTES = 30
_UNSPLIT = re.compile(r"\s*\d+[,;\t |]+\d[-\d.,;\t |%$]*")
_SUMMARY = re.compile(r"\W*(grand |sub-?)?(totals?|sum|average|mean)\b", re.IGNORECASE)


def collect_rows(table: Table, header: Header, schema: Schema) -> None:
    """Fill in the table's rows and keys."""
    grid, key = table.grid, table.columns[schema.key].position
    others = []
    for row in range(header.first_data_row, len(grid.rows)):
        value = schema.read_key(grid.cell(row, key))
        if value is not None and not (table.rows and _is_footnote(grid.rows[row], value)):
            table.rows.append(row)
            table.keys.append(value)
        elif not all(map(is_blank, grid.rows[row])):
            others.append(row)
    if not table.rows:
        header_text = quoted(table.label(schema.key).text)
        raise table.error(f"the column {header_text} holds no {schema.key}s")
    for row in others:
        _check_skipped(table, header, schema, row)
    _warn_of_errors(table, others)
    table.footnotes = [*grid.footnotes, *map(grid.text, others[:_FOOTNOTES])]
    if grid.delimiter and not grid.transposed:
        _check_widths(table, header)


def _warn_of_errors(table: Table, skipped: list[int]) -> None:
    """Name the rows that would have been data, had their formulas worked."""
    grid = table.grid
    columns = [column.position for column in table.columns.values()]
    errors = {row: cell for row in skipped for c in columns if is_error(cell := grid.cell(row, c))}
    if errors:
        if grid.transposed:
            kind = "columns"
            places = [row + 1 - grid.added for row in errors]
        else:
            kind = "lines" if grid.delimiter else "rows"
            places = [grid.lines[row] for row in errors]
        table.warnings.append(
            f"The {kind} {spans(dict.fromkeys(places))[:60]} hold errors such as "
            f"{quoted(errors[min(errors)])} and no {table.key}, so they were left out."
        )


def _is_footnote(cells: Row, key: int) -> bool:
    """Whether a row is a small number beside a sentence."""
    if key > 20 or sum(not is_blank(cell) for cell in cells) != 2:
        return False
    return any(len(re.findall(r"[^\W\d]{2,}", str(cell))) > 2 for cell in cells)


def _check_skipped(table: Table, header: Header, schema: Schema, row: int) -> None:
    """Refuse a row with no key if it may be data. A note or a total is passed over."""
    grid, key = table.grid, table.columns[schema.key].position
    cell, place = grid.cell(row, key), f"{grid.name}, {grid.place(row, key)}"
    values = [grid.cell(row, index) for index, _ in table.columns.values() if index != key]
    if schema.name_of(cell) == schema.key and any(map(schema.name_of, values)):
        if list(grid.rows[row]) != list(grid.rows[header.key_row]):
            raise SsfundError(f"{place}: a second table starts here")
        return
    text = str(next(c for c in grid.rows[row] if not is_blank(c)))
    numbers = sum(read_number(value) is not None for value in values)
    if not numbers and _UNSPLIT.fullmatch(str(cell)[:300]):
        raise SsfundError(f"{place}: this row does not use the header's separator")
    is_prose = row > table.rows[-1] and len(re.findall(r"[^\W\d]{2,}", text)) > 1
    if not numbers or (is_prose and 2 * numbers <= len(values)):
        return
    if NOTE.match(text) or _SUMMARY.match(text):
        table.notes.append(f"The row {quoted(text)} ({grid.place(row, key)}) was left out.")
        return
    what = "is empty" if is_blank(cell) else f"{quoted(cell)} cannot be read"
    raise SsfundError(f"{place}: the {schema.key} {what}, in a row that has numbers")


def _check_widths(table: Table, header: Header) -> None:
    """Refuse a row that an unquoted comma in a number has shifted."""
    grid, width = table.grid, len(header.labels)
    named = max(i for i, label in enumerate(header.labels) if label.text) + 1
    narrowest = min(len(grid.rows[row]) for row in table.rows)
    for row in table.rows:
        cells = grid.rows[row]
        overflow = any(read_number(cell) for cell in cells[width:])
        ragged = len(cells) > max(width, narrowest) and read_number(grid.cell(row, named - 1))
        if overflow or (ragged and _is_blank_elsewhere(table, row, named - 1)):
            raise SsfundError(
                f"{grid.name}, {grid.place(row)}: {len(cells)} cells under a header of {width}; "
                "put quotes around any number that holds the separator"
            )


def _is_blank_elsewhere(table: Table, row: int, column: int) -> bool:
    """Whether a column is one that later rows leave empty, as a reserve column is."""
    others = [other for other in table.rows[-2:] if other != row]
    return row != table.rows[0] and all(is_blank(table.grid.cell(r, column)) for r in others)
