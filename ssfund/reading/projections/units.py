"""Stage 3: the unit of each named column, and whether income is a total."""

from ssfund.reading.grid import Scaled, is_blank
from ssfund.reading.tables.table import Table

from .base import refuse_needless_growth
from .captions import apply_captions
from .columns import OUTGO
from .options import ReadingOptions
from .totals import name_totals


def read_units(named: Table, options: ReadingOptions) -> Table:
    """A copy in order of its years, with each column's unit in its label, and no empty column."""
    table = named.copied().sorted()
    table.set_aside(*(name for name in table.columns if all(map(is_blank, table.cells(name)))))
    if "payroll" not in table and "tax_base" in table:
        table.rename("tax_base", "payroll")
    _take_units_from_formats(table)
    _take_sign_of_outgo(table)
    name_totals(table)
    if table.has_any(*OUTGO):  # without it, nothing shows whether the flows are amounts
        apply_captions(table, options)
        refuse_needless_growth(table, options)
    return table


def _take_units_from_formats(table: Table) -> None:
    """A column whose header has no unit takes one that its format writes after the numbers."""
    for column, (_, label) in table.columns.items():
        if label.source == "user" or (label.scale or 1) > 1:
            continue
        cells = (cell for cell in table.cells(column) if isinstance(cell, Scaled))
        scale = next((cell.unit / cell.divisor for cell in cells if cell.unit), 1)
        if scale > 1:
            table.relabel(column, to_percent=None, scale=scale, source="header")


def _take_sign_of_outgo(table: Table) -> None:
    """Accounts often show all that is paid out as negative."""
    for name in OUTGO:
        parts = table.parts(name)
        values = [value for column in parts for value in table.seen(column)]
        if values and min(values) < 0 and max(values) <= 0:
            for column in parts:
                table.relabel(column, sign=-1)
            table.notes.append(f"{name} is negative throughout, and was read as money paid out.")
