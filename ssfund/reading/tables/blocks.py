"""Several tables on one sheet: under each other, or told apart by a column of labels.

They are found by their runs of years or ages, so no header need be known.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ssfund.core.errors import SsfundError, suggestion
from ssfund.reading.grid import TOP_ROWS, Grid, is_blank

from .header import NOTE
from .labels import read_label
from .long import count_distinct, long_columns
from .numbers import read_number
from .schema import Schema

# Keys are looked for in this many columns, and may be this far apart.
_LOOKED_AT, _WIDEST_STEP = 50, 10
_MOST_BLOCKS = 200

# A block's name, which may be empty, and its grid.
Block = tuple[str, Grid]


def is_run(cells: Iterable[Any], schema: Schema) -> bool:
    """Whether nearly all the numbers among some cells are years, or ages, in small steps."""
    read = [(schema.read_key(cell), cell) for cell in cells if not is_blank(cell)]
    keys = [key for key, _ in read if key is not None and key in schema.usual_keys]
    numbers = sum(key is not None or read_number(cell) is not None for key, cell in read)
    steps = [later - earlier for earlier, later in pairwise(sorted(set(keys)))]
    return bool(steps) and max(steps) <= _WIDEST_STEP and len(keys) >= 0.8 * numbers


def key_columns(grid: Grid, schema: Schema) -> list[int]:
    """Find the columns that hold a run of keys."""
    rows = range(min(len(grid.rows), TOP_ROWS))
    width = min(max((len(grid.rows[row]) for row in rows), default=0), _LOOKED_AT)
    return [c for c in range(width) if is_run((grid.cell(row, c) for row in rows), schema)]


def key_rows(grid: Grid, schema: Schema) -> list[int]:
    """Find the rows that hold a run of keys."""
    top = grid.rows[:TOP_ROWS]
    return [row for row, cells in enumerate(top) if is_run(cells[:_LOOKED_AT], schema)]


def blocks(grid: Grid, schema: Schema) -> dict[str, Grid]:
    """Split a sheet into its tables, by name or else by number. Empty unless there are several."""
    if columns := key_columns(grid, schema):
        read = {row: schema.read_key(grid.cell(row, columns[0])) for row in range(len(grid.rows))}
        keys = {r: key for r, key in read.items() if key is not None and key in schema.usual_keys}
        found = _stacked(grid, keys) or _labelled(grid, schema, columns[0], keys)
    else:
        found = _stacked_across(grid, schema)
    names = [name.lower() for name, _ in found]
    if "" in names or len(set(names)) < len(names):
        return {str(number): each for number, (_, each) in enumerate(found, 1)}
    return dict(found)


def block_named(grid: Grid, schema: Schema, wanted: str) -> Grid:
    """Find the table that a user picked, by its name in any letter case or by its number."""
    found = blocks(grid, schema)
    by_number = {str(number): each for number, each in enumerate(found.values(), 1)}
    by_name = by_number | {name.lower(): each for name, each in found.items()}
    if wanted.lower() in by_name:
        return by_name[wanted.lower()]
    if not found:
        statement = f"'#{wanted}' picks a sheet or one of several tables, but this holds only one"
        raise SsfundError(statement, places=(grid.name,))
    raise SsfundError(f"no table '{wanted}'", advice=suggestion(wanted, found), places=(grid.name,))


def _filled(grid: Grid, row: int) -> list[Any]:
    return [cell for cell in grid.rows[row] if not is_blank(cell)]


def _header_in(grid: Grid, rows: Iterable[int]) -> list[Any]:
    """Find the last of some rows that has several words, and return its cells."""
    filled = (_filled(grid, row) for row in rows)
    headers = [cells for cells in filled if sum(not read_number(cell) for cell in cells) > 1]
    return headers[-1] if headers else []


def _heading_in(grid: Grid, rows: Iterable[int]) -> str:
    """Find the last of some rows that has one cell, which is no note and no unit."""
    texts = [grid.text(row) for row in rows if len(_filled(grid, row)) == 1]
    headings = [text for text in texts if not (NOTE.match(text) or read_label(text).is_unit)]
    return " ".join(headings[-1].split()).rstrip(":") if headings else ""


def _stacked(grid: Grid, keys: dict[int, int]) -> list[Block]:
    """Split tables that stand under each other, where keys start again or a new header comes."""
    first, last = min(keys), max(keys)
    header = _header_in(grid, range(first))
    runs = [[first]]
    seen = {keys[first]}
    for before, row in pairwise(keys):
        between = range(before + 1, row)
        starts_again = (
            keys[row] in seen and keys.get(row + 1) in seen - {keys[row]} if between else False
        )
        if starts_again or _header_in(grid, between) not in ([], header):
            runs.append([])
            seen = set()
        runs[-1].append(row)
        seen.add(keys[row])
    if not 1 < len(runs) <= _MOST_BLOCKS or min(map(len, runs)) < 2:
        return []

    header_end = max((row + 1 for row in range(first) if len(_filled(grid, row)) > 1), default=0)
    footnotes = range(last + 1, len(grid.rows))
    found = []
    for start, run in zip([0, *(run[-1] + 1 for run in runs)], runs, strict=False):
        above, own = range(start, run[0]), range(run[0], run[-1] + 1)
        if _header_in(grid, above):
            block = grid.only([*above, *own, *footnotes])
        else:
            block = grid.only([*range(header_end), *own, *footnotes])
            block = replace(block, titles=(*grid.titles, *map(grid.text, above)))
        found.append((_heading_in(grid, [*above, *(r for r in own if r not in keys)]), block))
    return found


def _stacked_across(grid: Grid, schema: Schema) -> list[Block]:
    """Split tables whose keys run across. Each starts at the titles above a row of keys."""
    rows = key_rows(grid, schema)
    if len(rows) < 2:
        return []
    starts = [0]
    for key_row in rows[1:]:
        starts.append(max(row for row in range(key_row) if len(_filled(grid, row)) > 1) + 1)
    spans = pairwise([*starts, len(grid.rows)])
    return [
        (_heading_in(grid, range(start, key_row)), grid.only(range(start, end)))
        for key_row, (start, end) in zip(rows, spans, strict=True)
    ]


def _labelled(grid: Grid, schema: Schema, key: int, keys: dict[int, int]) -> list[Block]:
    """Split the rows by a label, such as a scenario's name, if the keys repeat without it."""
    top = min(keys) - 1
    if top < 0 or len(set(keys.values())) == len(keys):
        return []
    long = long_columns(grid, schema, top, key, keys) if schema.may_be_long else None
    identity = [key] if long is None else [key, long.item, *long.units]

    def count(columns: Sequence[int]) -> int:
        return count_distinct(grid, keys, *columns)

    labels = [
        column
        for column, header in enumerate(grid.rows[top][:_LOOKED_AT])
        if column not in identity
        and not schema.name_of(header)
        and not any(read_number(grid.cell(row, column)) for row in keys)
        and count([column]) > 1
    ]
    if count(identity) >= len(keys) - 1:  # one repeat is a slip
        return []
    labels = next(([c] for c in labels if count([*identity, c]) == len(keys)), labels)
    groups: dict[str, list[int]] = {}
    for row in keys:
        groups.setdefault(", ".join(str(grid.cell(row, c)).strip() for c in labels), []).append(row)
    if not 1 < len(groups) <= _MOST_BLOCKS:
        return []
    others = [row for row in range(len(grid.rows)) if row not in keys]
    return [(name, grid.only(sorted([*others, *rows]))) for name, rows in groups.items()]
