"""A long table, with a row for each key and item, turned into one with a column for each item."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.grid import HEADER_ROWS, Grid, check_size, is_blank

from .labels import plain, read_label
from .numbers import read_number
from .schema import Schema

# A long table has few columns.
_MOST_COLUMNS = 30


def widened(grid: Grid, schema: Schema) -> Grid:
    """Turn a long table into a wide one. Any other grid passes as it is."""
    for top, row in enumerate(grid.rows[:HEADER_ROWS]):
        names = [schema.name_of(cell) for cell in row[:_MOST_COLUMNS]]
        if schema.key in names and sum(not is_blank(cell) for cell in row) > 2:
            key = names.index(schema.key)
            keys = {r: schema.read_key(grid.cell(r, key)) for r in range(top + 1, len(grid.rows))}
            body = {r: each for r, each in keys.items() if each is not None}
            if len(set(body.values())) < len(body) and len(row) <= _MOST_COLUMNS:
                return _pivot(grid, schema, top, key, body)
            break
    return grid


class Long(NamedTuple):
    """The columns of a long table: that of each row's `item`, its `value`, and any `units`.

    `labels` has every column of words that vary, the item among them.
    """

    item: int
    value: int
    units: list[int]
    labels: list[int]


def long_columns(
    grid: Grid, schema: Schema, top: int, key: int, body: Collection[int]
) -> Long | None:
    """Sort a long table's columns by role; None unless exactly one column holds its values."""
    header = grid.rows[top]
    held = {c: {grid.cell(r, c) for r in body} for c in range(len(header)) if c != key}
    numeric = [c for c, cells in held.items() if any(map(read_number, cells))]
    called = [c for c in numeric if {"value", "amount"} & set(read_label(str(header[c])).words)]
    texts = [c for c in held if c not in numeric]
    units = [c for c in texts if any(_is_unit(str(cell)) for cell in held[c])]
    items = [c for c in texts if c not in units and len(held[c]) > 1]
    values = called or numeric
    if len(values) != 1 or not items or schema.name_of(header[values[0]]):
        return None
    # Of two labels that say as much, the later is usually the finer.
    item = max(reversed(items), key=lambda c: sum(bool(schema.name_of(cell)) for cell in held[c]))
    return Long(item, values[0], units, items)


def count_distinct(grid: Grid, rows: Collection[int], *columns: int) -> int:
    """Count the different combinations of cells that some columns have in some rows."""
    return len({tuple(grid.cell(row, column) for column in columns) for row in rows})


def _naming_labels(
    grid: Grid, schema: Schema, key: int, body: Collection[int], long: Long
) -> list[int]:
    """Find the columns of labels that tell a long table's series apart.

    A label that only cuts series in two, as "observed" and "projected" do, is not one of them.
    Several labels make a header only for a user who names columns, so none is guessed from them.
    """

    def count(*columns: int) -> int:
        return count_distinct(grid, body, *columns, *long.units)

    # The last observed year may stand again as the first projected one.
    if count(key, long.item) == count(key, long.item, long.value):
        return [long.item]
    labels = long.labels
    for label in long.labels:
        rest = [column for column in labels if column != label]
        if count(key, *rest) == len(body) and count(*rest) < count(*labels):
            labels = rest
    return labels if len(labels) == 1 or schema.given else [long.item]


def _pivot(grid: Grid, schema: Schema, top: int, key: int, body: dict[int, int]) -> Grid:
    header, long = grid.rows[top], long_columns(grid, schema, top, key, body)
    if long is None:
        return grid
    value, naming = long.value, [*_naming_labels(grid, schema, key, body, long), *long.units]

    columns: dict[str, int] = {}
    spellings: dict[str, str] = {}
    # For each key, the row that has each of its columns.
    rows_of: dict[int, dict[int, int]] = {}
    for row, each in body.items():
        name = " ".join(filter(None, (str(grid.cell(row, c)).strip() for c in naming)))
        column = columns.setdefault(spellings.setdefault(plain(name), name), len(columns) + 1)
        place = f"{grid.name}, {grid.place(row)}"
        earlier = rows_of.setdefault(each, {}).setdefault(column, row)
        is_overlap = len(long.labels) > 1 and grid.cell(earlier, value) == grid.cell(row, value)
        if earlier != row and not is_overlap:
            raise SsfundError(
                f"{place}: {quoted(name)} for {each} is also on {grid.place(earlier)}"
            )
        if any(map(read_number, grid.rows[row][len(header) :])):
            raise SsfundError(f"{place}: put quotes around any number that holds the separator")
    check_size(grid.name, len(rows_of), len(rows_of) * len(columns), len(columns))

    rows: list[Sequence[Any]] = [*grid.rows[:top], [header[key], *columns]]
    lines = list(grid.lines[: top + 1])
    moved: dict[tuple[int, int], int] = {}
    for sources in rows_of.values():
        first = min(sources.values())
        cells = {column: grid.cell(row, value) for column, row in sources.items()}
        moved |= {(len(rows), column): grid.lines[row] for column, row in sources.items()}
        rows.append([grid.cell(first, key), *(cells.get(c, "") for c in columns.values())])
        lines.append(grid.lines[first])
    # A row with no key stays, to be refused if it has a number.
    for row in (r for r in range(top + 1, len(grid.rows)) if r not in body):
        rows.append([grid.cell(row, key), *[grid.cell(row, value)] * min(len(columns), 50)])
        lines.append(grid.lines[row])
    titles = (*grid.titles, str(header[value]))
    return replace(grid, rows=rows, lines=lines, moved=moved, merged={}, titles=titles)


def _is_unit(text: str) -> bool:
    return read_label(text).is_unit
