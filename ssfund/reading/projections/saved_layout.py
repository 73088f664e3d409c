"""The headers that `project` writes, by which a saved table is known."""

from dataclasses import replace

from ssfund.reading.grid import is_blank
from ssfund.reading.tables.table import Table

# Every release wrote these.
_ALWAYS = {"payroll", "income", "outgo", "interest", "reserve_start", "reserve_end", "fund_ratio"}


def is_saved(table: Table) -> bool:
    """Whether a table has the headers that `project` writes."""
    return by_header(table).columns.keys() >= _ALWAYS


def by_header(table: Table) -> Table:
    """Copy the table, with each column that has something in it named by its own header."""
    columns = {column.label.text: column for column in (*table.columns.values(), *table.unused)}
    columns["year"] = table.columns["year"]
    saved = replace(table, columns=columns, unused=[], notes=[])
    empty = [name for name in columns if all(map(is_blank, saved.cells(name)))]
    saved.set_aside(*(name for name in empty if name not in _ALWAYS))
    return saved
