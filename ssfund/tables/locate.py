"""The one tolerant table reader: find a table among titles, notes and empty rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..errors import SsfundError, quoted
from .files import decode, display_name, read_bytes, split_selector
from .grid import HEADER_ROWS, Grid, Row, from_text, is_blank
from .headers import Label, Schema, read_label
from .numbers import read_number
from .table import Table
from .xlsx import Workbook, is_workbook

_NOTE = re.compile(r"\W*(#(?![A-Z/0]+[!?A]$)|//|(?i:(foot)?notes?|sources?)\b)")  # not #REF!
_UNSPLIT = re.compile(r"\s*\d+[,;\t |]+\d[-\d.,;\t |%$]*")
_SUMMARY = re.compile(r"\W*(grand |sub-?)?(totals?|sum|average|mean)\b", re.IGNORECASE)

Prepare = Callable[[Grid], Grid]


@dataclass(frozen=True)
class _Header:
    labels: list[Label]
    names: list[str | None]
    key_row: int
    first_data_row: int

    @property
    def score(self) -> int:
        return len(set(self.names) - {None})


def read_table(spec: str, schema: Schema, prepare: Prepare = lambda grid: grid) -> Table:
    """Read a CSV, TSV or xlsx file. `spec` may end in `#sheet`; `prepare` may trim each grid."""
    path, sheet = split_selector(spec)
    content, name = read_bytes(path), display_name(path)
    if is_workbook(content, name):
        return workbook_table(Workbook(content, name), sheet, schema, prepare)
    return text_table(content, name, sheet, schema, prepare)


def text_table(
    content: bytes, name: str, sheet: str, schema: Schema, prepare: Prepare = lambda grid: grid
) -> Table:
    """The table in a text file."""
    if sheet:
        raise SsfundError(f"{name}: '#{sheet}' picks a sheet, but this is not a workbook")
    grid = from_text(decode(content, name), name, lambda cell: bool(schema.name_of(cell)))
    return find_table(prepare(grid), schema)


def workbook_table(
    book: Workbook, sheet: str, schema: Schema, prepare: Prepare = lambda grid: grid
) -> Table:
    """The table on the named sheet, or on the only sheet that has one."""
    sheets = [book.sheet_named(sheet)] if sheet else book.sheet_names
    grids = {name: prepare(book.grid(name)) for name in sheets}
    scores = {
        name: found[1].score if (found := _locate(g, schema)) else 0 for name, g in grids.items()
    }
    # A sheet with half the known columns of the best one is a side table, not a rival.
    rivals = [name for name, score in scores.items() if 2 * score > max(scores.values())]
    if len(rivals) > 1:
        raise SsfundError(
            f"{book.name}: the sheets {', '.join(map(quoted, rivals[:8]))} each hold a table; "
            f"pick one, as in '{book.name}#{rivals[0]}'"
        )
    return find_table(grids[(rivals or sheets)[0]], schema)


def find_table(grid: Grid, schema: Schema) -> Table:
    """The table in a grid, whether its key runs down the side or across the top."""
    found = _locate(grid, schema)
    if found is None:
        raise SsfundError(
            f"{grid.name}: found no table; it needs a header row with the column {schema.key!r}, "
            "and rows of numbers under it"
        )
    grid, header = found
    columns, unused = _columns(grid, header, schema)
    table = Table(grid, schema.key, columns, unused, [], [])
    _collect_rows(table, header, schema)
    return table


def _locate(grid: Grid, schema: Schema) -> tuple[Grid, _Header] | None:
    header = _best_header(grid, schema)
    if header is None or header.score < 2:
        turned = _turn(grid, schema)
        if turned is not None and (across := _best_header(turned, schema)) and across.score > 1:
            return turned, across
    return None if header is None else (grid, header)


def _turn(grid: Grid, schema: Schema) -> Grid | None:
    """Turn a grid whose keys run across the top, leaving out its titles and notes."""
    for top in range(min(len(grid.rows), HEADER_ROWS)):
        row = grid.rows[top]
        keyed = [c for c, cell in enumerate(row[:20]) if schema.read_key(cell) is not None]
        if len(keyed) >= 2 and keyed[0] > 0:
            break
    else:
        return None
    body = [
        index
        for index in range(top + 1, len(grid.rows))
        if any(read_number(cell) for cell in grid.rows[index][keyed[0] : keyed[0] + 20])
        and not _NOTE.match(str(grid.cell(index, 0)))
    ]
    kept = grid.only([top, *body])
    corner = [""] * keyed[0]
    labelled = [c for c in range(keyed[0]) if any(schema.name_of(grid.cell(r, c)) for r in body)]
    if not labelled:
        return None
    corner[labelled[0]] = schema.key
    return replace(kept, rows=[[*corner, *row[keyed[0] :]], *kept.rows[1:]]).turned()


def _best_header(grid: Grid, schema: Schema) -> _Header | None:
    best = None
    for row in range(min(len(grid.rows), HEADER_ROWS)):
        if best is not None and best.score > 1 and row >= best.first_data_row:
            break
        for header in _headers_at(grid, row, schema):
            if best is None or header.score > best.score:
                best = header
    return best


def _headers_at(grid: Grid, row: int, schema: Schema) -> Iterator[_Header]:
    """Each way to read a header whose key is in this row: alone, or joined with rows around it."""
    names = [schema.name_of(cell) for cell in grid.rows[row][:500]]
    if schema.key in names:
        key = names.index(schema.key)
    elif len(set(names) - {None}) > 1 and is_blank(grid.cell(row, 0)):
        key = 0  # an unnamed first column, as pandas writes its index
    else:
        return
    below = range(row + 1, min(row + 20, len(grid.rows)))
    first = next((r for r in below if schema.read_key(grid.cell(r, key)) is not None), None)
    if first is None:
        return
    # Rows of units or symbols under the header belong to it; a row with numbers is data.
    units = []
    for r in range(row + 1, first):
        others = [cell for c, cell in enumerate(grid.rows[r]) if c != key and not is_blank(cell)]
        if any(read_number(cell) for cell in others):
            first = r
            break
        if others and not _NOTE.match(str(grid.cell(r, 0))):
            units.append(r)

    def joined(rows: Sequence[int]) -> _Header:
        width = max(len(grid.rows[r]) for r in rows)
        parts = ([str(grid.cell(r, c)) for r in rows] for c in range(width))
        labels = [read_label(" ".join(cells)) for cells in parts]
        matched = [schema.match(label) for label in labels]
        labels[key], matched[key] = read_label(str(grid.cell(row, key))), schema.key
        return _Header(labels, matched, row, first)

    blocks = [joined([*range(top, row + 1), *units]) for top in range(row, max(row - 4, -1), -1)]
    yield from blocks if max(block.score for block in blocks) > 1 else [joined([row])]


def _columns(
    grid: Grid, header: _Header, schema: Schema
) -> tuple[dict[str, tuple[int, Label]], list[str]]:
    claims: dict[str | None, list[int]] = {}
    for index, name in enumerate(header.names):
        claims.setdefault(name, []).append(index)
    unused, columns = claims.pop(None, []), {}
    for name, indices in claims.items():
        assert name is not None
        best = [i for i in indices if schema.exact(header.labels[i])] or indices
        if len(best) > 1 and name == "lx":  # lx is survivors, Lx is years lived
            best = [i for i in best if "L" not in header.labels[i].text] or best
        if len(best) > 1:
            twins = " and ".join(quoted(header.labels[i].text) for i in best[:2])
            raise SsfundError(
                f"{grid.name}, {grid.place(header.key_row, best[1])}: the columns {twins} both "
                f"give {name}; remove or rename one"
            )
        columns[name] = (best[0], header.labels[best[0]])
        unused += [i for i in indices if i != best[0]]
    sample = range(header.first_data_row, min(header.first_data_row + 50, len(grid.rows)))
    return columns, [
        header.labels[i].text or f"column {i + 1}, which has no header"
        for i in sorted(unused)
        if header.labels[i].text or any(not is_blank(grid.cell(r, i)) for r in sample)
    ]


def _collect_rows(table: Table, header: _Header, schema: Schema) -> None:
    grid, key = table.grid, table.columns[schema.key][0]
    others = []
    for row in range(header.first_data_row, len(grid.rows)):
        value = schema.read_key(grid.cell(row, key))
        if value is not None and not (table.rows and _is_footnote(grid.rows[row], value)):
            table.rows.append(row)
            table.keys.append(value)
        elif not all(map(is_blank, grid.rows[row])):
            others.append(row)
    for row in others:
        _check_skipped(table, header, schema, row)
    if grid.delimiter and not grid.transposed:
        _check_widths(table, header)


def _is_footnote(cells: Row, key: int) -> bool:
    """Whether a row is a small number beside a sentence."""
    if key > 20 or sum(not is_blank(cell) for cell in cells) != 2:
        return False
    return any(len(re.findall(r"[^\W\d]{2,}", str(cell))) > 2 for cell in cells)


def _check_skipped(table: Table, header: _Header, schema: Schema, row: int) -> None:
    """A row with no key may be a note or a total. If it may be data, it must not be lost."""
    grid, key = table.grid, table.columns[schema.key][0]
    cell, place = grid.cell(row, key), f"{grid.name}, {grid.place(row, key)}"
    values = [grid.cell(row, index) for index, _ in table.columns.values() if index != key]
    if schema.name_of(cell) == schema.key and any(map(schema.name_of, values)):
        if list(grid.rows[row]) != list(grid.rows[header.key_row]):
            raise SsfundError(f"{place}: a second table starts here; keep one table in a file")
        return
    text = str(next(c for c in grid.rows[row] if not is_blank(c)))
    numbers = sum(read_number(value) is not None for value in values)
    if not numbers and _UNSPLIT.fullmatch(str(cell)[:300]):
        raise SsfundError(f"{place}: this row does not use the header's separator")
    is_prose = row > table.rows[-1] and len(re.findall(r"[^\W\d]{2,}", text)) > 1
    if not numbers or (is_prose and 2 * numbers <= len(values)):
        return
    if _NOTE.match(text) or _SUMMARY.match(text):
        table.notes.append(f"The row {quoted(text)} ({grid.place(row, key)}) was left out.")
        return
    what = "is empty" if is_blank(cell) else f"{quoted(cell)} cannot be read"
    raise SsfundError(f"{place}: the {schema.key} {what}, in a row that has numbers")


def _check_widths(table: Table, header: _Header) -> None:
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
