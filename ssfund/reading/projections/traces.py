"""How each column of a projection's table was read, for `inspect`."""

from dataclasses import replace

from ssfund.core.projection import Projection
from ssfund.reading.tables.labels import UNITS, Label
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table, whole_of
from ssfund.reading.tables.traces import Trace, ends, not_used

from .base import is_percent
from .columns import FLOWS, INTEREST, RATE_OF, RATES
from .fund import Fund
from .roll import FundReading


def trace_columns(table: Table, p: Projection, fund: Fund) -> tuple[Trace, ...]:
    """Each column's header, unit, and first and last values as the file has them."""
    rows = replace(table.from_key(p.first_year), notes=[])
    traces = [
        not_used(table.label(column).fullest)
        if column in fund.passed_over
        else _trace(rows, column, p.base, fund.reading)
        for column in table.names_from_left()
    ]
    unused = sorted(table.unused, key=lambda column: column.position)
    return (*traces, *(not_used(column.label.text) for column in unused))


def _trace(table: Table, column: str, base: str, reading: FundReading) -> Trace:
    label, name = table.label(column), whole_of(column)
    filled = table.only(i for i, cell in enumerate(table.cells(column)) if read_number(cell))
    values = table.keys if name == "year" else filled.read(column).values.tolist()
    is_yield = name == "interest" and reading.interest.yields is not None
    is_flow_rate = name in FLOWS and is_percent(filled, column)
    is_rate = is_yield or is_flow_rate or name in (*RATES, "interest_rate", "force_of_interest")
    unit = _unit(name, label, base, is_rate)
    if is_flow_rate:
        name = RATE_OF[name]
    elif name == "interest":
        name = "interest_rate" if is_yield else "investment_income"
    elif name == "reserve" and reading.reserves.unusual:
        name = "closing_reserve"
    note = "named by --column" if label.given else ""
    return Trace(name, label.fullest, unit, *ends(values), note)


def _unit(name: str, label: Label, base: str, is_rate: bool) -> str:
    if is_rate or (label.to_percent and label.of and not label.implied):
        unit = "fraction" if label.to_percent == 100 else "percent"
        return unit if name in INTEREST else f"{unit} of {label.of or base}"
    if name in ("year", "cpi") or name.endswith("_factor"):
        return ""
    if label.scale:
        return UNITS[label.scale]
    return "not stated" if name in ("payroll", base.lower()) else f"as {base}"
