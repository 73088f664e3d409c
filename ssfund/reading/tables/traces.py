"""A table's columns as `inspect` lists them, whether or not they could be read."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ssfund.reading.grid import Grid, is_blank

from .locate import LOOKED_AT, NO_HEADER, has_numbers, words_over_numbers
from .numbers import read_number
from .schema import Schema
from .table import Table, whole_of


class Trace(NamedTuple):
    """How one column was read. One that was left out has no `column`."""

    column: str
    header: str
    unit: str = ""
    first: float | None = None
    last: float | None = None
    note: str = ""


def ends(values: Sequence[float]) -> tuple[float | None, float | None]:
    """A trace's first and last values."""
    return (values[0], values[-1]) if values else (None, None)


def not_used(header: str) -> Trace:
    """The trace of a column that was left out."""
    return Trace("", header, note="not used")


def unread_columns(table: Table) -> list[Trace]:
    """Every column of a table that was found but not read, from the left."""
    names = {column.position: whole_of(name) for name, column in table.columns.items()}
    traces = []
    for position, label in table.labels.items():
        name = names.get(position, "")
        values = table.keys if name == table.key else table.seen(position)
        traces.append(Trace(name, label.text, "", *ends(values), "" if name else "not used"))
    return traces


def list_columns(grid: Grid, schema: Schema) -> list[Trace]:
    """The columns under a grid's first row of words over numbers, in any language."""
    top = words_over_numbers(grid)
    if top is None:
        return []
    below = range(top + 1, len(grid.rows))
    last_row = next(r for r in reversed(below) if has_numbers(grid, r))
    rows = range(top + 1, last_row + 1)
    traces = []
    for position, header in enumerate(grid.rows[top][:LOOKED_AT]):
        first = _first_number(grid, rows, position)
        if first is None and is_blank(header):
            continue
        last = _first_number(grid, reversed(rows), position)
        name = schema.name_of(header) or ""
        text = " ".join(str(header).split()) or NO_HEADER.format(position + 1)
        traces.append(Trace(name, text, "", first, last, "" if name else "not used"))
    return traces


def _first_number(grid: Grid, rows: Iterable[int], position: int) -> float | None:
    numbers = (read_number(grid.cell(row, position)) for row in rows)
    return next((number.value() for number in numbers if number), None)
