"""The one tolerant table reader: find a table among titles, notes and empty rows."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.grid import HEADER_ROWS, Grid, Uncalculated, is_blank

from .claims import best_claims, claims_on
from .header import KEY_COLUMNS, NOTE, Header, header_at, list_headers
from .labels import read_label
from .numbers import read_number
from .rows import collect_rows
from .schema import Rank, Schema
from .table import Column, Table, part_name, uncalculated
from .traces import Trace

# The most rows that are weighed as the header, so that a file full of them is soon refused.
_CANDIDATES = 8
# Where no header is known, only this many columns are looked at.
_LOOKED_AT = 50
_NO_HEADER = "column {}, with no header"


class NoTable(SsfundError):
    """A `grid` has no header with the key in it. `traces` has any columns that it does show."""

    traces: Sequence[Trace] = ()

    def __init__(self, grid: Grid, cause: str, advice: str = "") -> None:
        super().__init__(f"found no table; {cause}", advice=advice, places=(grid.name,))
        self.grid = grid


class Located(NamedTuple):
    """A header, and its grid. That has been turned if its keys ran across the top."""

    grid: Grid
    header: Header


def find_table(grid: Grid, schema: Schema) -> Table:
    """Find the table in a grid, whether its key runs down the side or across the top."""
    located = locate(grid, schema)
    if located is None:
        _refuse_formulas(grid, range(len(grid.rows)), None)
        raise _no_table(grid, schema)
    grid, header = located
    columns = {}
    for name, claims in claims_on(grid, header, schema).items():
        for number, position in enumerate(best_claims(grid, header, schema, name, claims), 1):
            label = header.labels[position]
            columns[part_name(name, number)] = Column(position, label)
            if header.ranks[position] >= Rank.TOTAL_BY_WORDS and label.text and not label.given:
                header.notes.append(f"{quoted(label.text)} was read as {name}.")
    used = {column.position for column in columns.values()}
    _refuse_formulas(grid, range(header.key_row, len(grid.rows)), used)
    unused = [column for column in filled_columns(grid, header) if column.position not in used]
    table = Table(grid, schema, columns, unused, [], [], header.titles, header.notes)
    collect_rows(table, header, schema)
    return table


def filled_columns(grid: Grid, header: Header) -> Iterable[Column]:
    """Yield each column that has a header or something near its top, with words to call it by."""
    top = range(header.first_data_row, min(header.first_data_row + 50, len(grid.rows)))
    for position, label in enumerate(header.labels):
        if label.text:
            yield Column(position, replace(label, text=label.forms[0]))
        elif any(not is_blank(grid.cell(row, position)) for row in top):
            yield Column(position, replace(label, text=_NO_HEADER.format(position + 1)))


def _has_numbers(grid: Grid, row: int) -> bool:
    """Whether a row has two numbers or more."""
    return len([cell for cell in grid.rows[row][:_LOOKED_AT] if read_number(cell)]) > 1


def _words_in(grid: Grid, row: int) -> list[str]:
    cells = grid.rows[row][:_LOOKED_AT]
    return [
        cell for cell in cells if isinstance(cell, str) and cell.strip() and not read_number(cell)
    ]


def _words_over_numbers(grid: Grid) -> int | None:
    """Find the first row that looks like a header, whatever its words mean."""
    rows = range(min(len(grid.rows) - 1, HEADER_ROWS))
    return next(
        (r for r in rows if len(_words_in(grid, r)) > 1 and _has_numbers(grid, r + 1)), None
    )


def _no_table(grid: Grid, schema: Schema) -> NoTable:
    need = f"it needs a header row with the column {schema.key!r}, and rows of numbers under it"
    top = _words_over_numbers(grid)
    if top is None:
        if len(grid.rows) > HEADER_ROWS:
            need += f", within the limit of {HEADER_ROWS} rows from the top"
        return NoTable(grid, need)
    names = [schema.name_of(cell) for cell in grid.rows[top][:_LOOKED_AT]]
    if schema.key in names:
        cell = quoted(grid.cell(top + 1, names.index(schema.key)))
        return NoTable(grid, f"the {schema.key} {cell} on {grid.place(top + 1)} cannot be read")
    headers = list_headers(map(read_label, _words_in(grid, top)))
    advice = "" if schema.given is None else f"name it with --column {schema.key}=HEADER"
    return NoTable(grid, f"{need}; {headers}", advice)


def _refuse_formulas(grid: Grid, rows: Iterable[int], columns: set[int] | None) -> None:
    if grid.delimiter:
        return  # text has no formulas
    for row in rows:
        for column, cell in enumerate(grid.rows[row]):
            if isinstance(cell, Uncalculated) and (columns is None or column in columns):
                raise uncalculated(grid, row, column)


def locate(grid: Grid, schema: Schema) -> Located | None:
    """Find the header with the most known columns, if any has the key."""
    header = _best_header(grid, schema)
    if header is None or header.score < 2:
        turned = _turn(grid, schema)
        across = None if turned is None else _best_header(turned, schema)
        is_asked_for = header is None and schema.key_position == 0
        if turned and across and (across.score > 1 or is_asked_for):
            return Located(turned, across)
    return None if header is None else Located(grid, header)


def _turn(grid: Grid, schema: Schema) -> Grid | None:
    """Turn a grid whose keys run across the top. A heading between its rows becomes a span."""
    for top in range(min(len(grid.rows), HEADER_ROWS)):
        row = grid.rows[top]
        keyed = [c for c, cell in enumerate(row[:20]) if schema.read_key(cell) is not None]
        if len(keyed) >= 2 and keyed[0] > 0:
            break
    else:
        return None

    def has_values(index: int) -> bool:
        cells = grid.rows[index][keyed[0] :]
        return any(read_number(cell) or isinstance(cell, Uncalculated) for cell in cells[:200])

    rows = range(top + 1, min(len(grid.rows), top + HEADER_ROWS))
    body = [r for r in rows if has_values(r) and not NOTE.match(str(grid.cell(r, 0)))]
    labelled = [c for c in range(keyed[0]) if any(schema.name_of(grid.cell(r, c)) for r in body)]
    corner = [""] * keyed[0]
    if body and schema.key_position == 0:
        corner[-1] = schema.key
    elif labelled:
        corner[labelled[0]] = dict(schema.given or ()).get(schema.key, schema.key)
    else:
        return None
    turned = [["", *corner, *row[keyed[0] :]]]
    turned += [["" if r - 1 in (top, *body) else grid.text(r - 1), *grid.rows[r]] for r in body]
    titles = (*grid.titles, *map(grid.text, range(top)), *(str(cell) for cell in row[: keyed[0]]))
    footnotes = tuple(grid.text(r) for r in rows if r > body[-1])
    kept = grid.only([top, *body])
    return replace(kept, rows=turned, titles=titles, footnotes=footnotes, added=1).turned()


def _best_header(grid: Grid, schema: Schema) -> Header | None:
    best: Header | None = None
    candidates = 0
    for row in range(min(len(grid.rows), HEADER_ROWS)):
        is_in_data = best is not None and best.score > 1 and row >= best.first_data_row
        if is_in_data or candidates > _CANDIDATES:
            break
        if header := header_at(grid, row, schema, KEY_COLUMNS):
            candidates += 1
            if best is None or header.score > best.score:
                best = header
    if best is not None and len(best.labels) == KEY_COLUMNS:
        return header_at(grid, best.key_row, schema)
    return best
