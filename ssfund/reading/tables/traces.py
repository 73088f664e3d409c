"""A table's columns as `inspect` lists them, whether or not they could be read."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .table import Table


class Trace(NamedTuple):
    """How one column was read. One that was left out has no `column`."""

    column: str
    header: str
    unit: str = ""
    first: float | None = None
    last: float | None = None
    note: str = ""


def ends(values: Sequence[float]) -> tuple[float | None, float | None]:
    """Pick the first and the last of some values, or None twice if there are none."""
    return (values[0], values[-1]) if values else (None, None)


def not_used(header: str) -> Trace:
    """Make the trace of a column that was left out."""
    return Trace("", header, note="not used")


def unread_columns(table: Table, names: Mapping[int, str | None]) -> list[Trace]:
    """List every column of a table that was found but not read, with any name that it has."""
    key = table.columns[table.key].position
    traces = []
    for position, label in table.labels.items():
        name = names.get(position) or ""
        values = table.keys if position == key else table.numbers_found(position)
        traces.append(Trace(name, label.text, "", *ends(values), "" if name else "not used"))
    return traces
