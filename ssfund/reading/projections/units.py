"""Stage 3: the unit of each named column, and whether income is a total."""

import numpy as np

from ssfund.core.errors import quoted
from ssfund.core.ledger import Array
from ssfund.reading.grid import Scaled, is_blank
from ssfund.reading.tables.table import Table

from .base import is_percent, refuse_needless_growth
from .captions import apply_captions, ignore_captions
from .columns import FLOWS, OUTGO, RATE_OF
from .flows import FlowReader
from .money import Money
from .options import ReadingOptions
from .totals import name_totals

# What the small flows are, very roughly, as a share of outgo; and outgo as a share of each base.
_SMALL_FLOWS = {"benefit_tax": 0.05, "other_income": 0.2}
_USUAL_COST = {"payroll": 0.15, "GDP": 0.07, "contributions": 1.0}


def read_units(named: Table, options: ReadingOptions) -> Table:
    """Copy a table in order of its years, with each unit in its label, and no empty column."""
    table = named.copied().sorted()
    table.set_aside(*(name for name in table.columns if all(map(is_blank, table.cells(name)))))
    if "payroll" not in table and "tax_base" in table:
        table.rename("tax_base", "payroll")
    _take_units_from_formats(table)
    _take_sign_of_outgo(table)
    if options.guess:
        name_totals(table)
    if table.has_any(*OUTGO):  # without it, nothing shows whether the flows are amounts
        if options.guess:
            apply_captions(table, options)
        else:
            ignore_captions(table)
        refuse_needless_growth(table, options)
    return table


def _take_units_from_formats(table: Table) -> None:
    """Give a column whose header has no unit the one that its format writes after the numbers."""
    for column, (_, label) in table.columns.items():
        if label.source == "user" or (label.scale or 1) > 1:
            continue
        cells = (cell for cell in table.cells(column) if isinstance(cell, Scaled))
        scale = next((cell.unit / cell.divisor for cell in cells if cell.unit), 1)
        if scale > 1:
            table.relabel(column, to_percent=None, scale=scale, source="header")


def _take_sign_of_outgo(table: Table) -> None:
    """Turn the sign of outgo that is negative throughout, as accounts often show it."""
    for name in OUTGO:
        parts = table.parts(name)
        values = [value for column in parts for value in table.numbers_found(column)]
        if values and min(values) < 0 and max(values) <= 0:
            for column in parts:
                table.relabel(column, sign=-1)
            table.notes.append(f"{name} is negative throughout, and was read as money paid out.")


def settle_implied_percents(money: Money) -> None:
    """Decide, for each flow, whether a percent in a title or a span is its unit."""
    table, outgo = money.table, None
    for flow in FLOWS:
        for column in table.parts(flow):
            if table.label(column).to_percent and not is_percent(table, column):
                _settle_percent(money, flow, column, outgo)
        if flow == "outgo":
            outgo = FlowReader(money).read(flow)[np.array(table.keys) - table.keys[0]]


def _settle_percent(money: Money, flow: str, column: str, outgo: Array | None) -> None:
    """Label one column as in percent or not. `outgo`, (rows,), is its yardstick if known."""
    table, label = money.table, money.table.label(column)
    if not money.base_columns:
        applies = True
    elif label.source == "title" and RATE_OF[flow] in table and label.of:
        applies = False  # the title is about the rate beside it
    else:
        applies = _is_nearer_as_percent(money, flow, column, outgo)
        is_small = np.nanmax(table.numbers_or_nan(column)) <= 100 and flow == "outgo"
        if not applies and is_small and label.source == "title":
            table.warnings.append(
                f"A title speaks of percent, but {quoted(label.text)} was read as an amount; "
                'if it is a percent, say so, as in --column "outgo=HEADER (%)".'
            )
    table.relabel(column, source="header", to_percent=label.to_percent if applies else None)
    if applies:
        of = f" of {label.of}" if label.of else ""
        table.notes.append(f"{quoted(label.text)} was taken to be under the unit of percent{of}.")


def _is_nearer_as_percent(money: Money, flow: str, column: str, outgo: Array | None) -> bool:
    """Whether a column is nearer the usual size of its flow as percents than as amounts."""
    table, label = money.table, money.table.label(column)
    values = table.read(column, gaps=True).values
    if outgo is None:
        usual = _USUAL_COST[money.base_name] * money.base
    else:
        usual = outgo * _SMALL_FLOWS.get(flow, 1)
    lacks_gdp = label.of == "GDP" and "gdp" not in table
    base = money.base if lacks_gdp else money.base_for(column)
    with np.errstate(all="ignore"):
        readings = np.array([values, values * (label.to_percent or 1) / 100 * base])
        distances = np.abs(np.log(readings / usual))
    usable = np.isfinite(distances).all(axis=0)
    if not usable.any():
        return False
    as_amount, as_percent = distances[:, usable].mean(axis=1)
    if max(as_amount, as_percent) < 1.5 * min(as_amount, as_percent) + 0.05:
        statement = (
            f"{quoted(label.text)} may or may not be under the percent unit to its left or above it"
        )
        advice = "put a unit in its own header"
        if label.source != "title":
            raise table.error(statement, advice)
        table.warnings.append(f"{statement}; {advice}.")
    return bool(as_percent < as_amount)
