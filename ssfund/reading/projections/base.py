"""What a table's rates are measured against: payroll, or else GDP, or else contributions."""

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.labels import read_label
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import FLOWS, RATES, RESERVES, How

# A flow with larger numbers than this is an amount, though a percent unit stands near it.
_MOST_IMPLIED = 50


def flow_columns(table: Table) -> list[str]:
    """The columns of money in or out, as amounts or as rates."""
    return [column for name in (*FLOWS, *RATES) for column in table.parts(name)]


def is_percent(table: Table, column: str) -> bool:
    """Whether a column is in percent by its name, its own unit or its first cell."""
    label, first = table.label(column), read_number(table.cells(column)[0])
    marked = (label.to_percent and not label.implied) or (first and first.percent)
    return column in RATES or bool(marked)


def _measures(table: Table) -> dict[str, str]:
    """What each flow is in percent of. An amount has ""."""
    found = {}
    for column in flow_columns(table):
        label = table.label(column)
        may_be = label.to_percent and max(table.seen(column), default=0) <= _MOST_IMPLIED
        found[column] = (label.of or "payroll") if may_be or is_percent(table, column) else ""
    # A rate is not needed beside its own flow in another unit.
    for flow, (rate, _) in FLOWS.items():
        if flow in found and rate in found and found[flow] != found[rate]:
            del found[rate]
    return found


def has_gdp(table: Table) -> bool:
    """Whether GDP is there up to the last year."""
    return "gdp" in table and not (is_blank(last := table.cells("gdp")[-1]) or is_error(last))


def _has_payroll(table: Table) -> bool:
    """Whether payroll is there as an amount, or as a share of a GDP that is there."""
    if "payroll" not in table:
        return False
    label = table.label("payroll")
    if not label.is_of_gdp or label.source == "span" or is_gdp(table) or has_gdp(table):
        return True
    return max(table.seen("payroll"), default=0) > 100


def is_gdp(table: Table) -> bool:
    """Whether the column that is named as payroll holds GDP."""
    label = table.label("payroll")
    in_full = label.given and (not label.to_percent or label.implied)
    if in_full and read_label(label.text).of == "GDP":
        return True
    by_header = (
        table.label(c).source != "caption" for c, of in _measures(table).items() if of == "GDP"
    )
    return in_full and "gdp" not in table and any(by_header)


def growth_for(table: Table, how: How) -> float | None:
    """The growth of the base, if the table holds rates alone. It is refused if it has no base."""
    headers = {of: quoted(table.label(c).text) for c, of in reversed(_measures(table).items())}
    measures = set(headers)
    if _has_payroll(table) or measures == {""} or (has_gdp(table) and "payroll" not in measures):
        if how.growth is not None and how.strict:
            unless = ""
            if measures == {""}:
                unless = '; if they are percents, say so, as in --column "outgo=HEADER (%)"'
            raise SsfundError(
                f"--growth is for a table of rates alone, and {table.name} has amounts{unless}"
            )
        return None
    units = " and ".join(
        f"{header} is {f'in percent of {of}' if of else 'an amount'}"
        for of, header in headers.items()
    )
    if len(measures) > 1:
        table.require("payroll" if "payroll" in measures else "gdp", also=f", as {units}")
    (base,) = measures
    if how.growth is None:
        also = f"; {units}, and rates alone need --growth instead"
        if any(table.label(column).source == "caption" for column in table.columns):
            also += '; if they are money, say so of each, as in --column "outgo=HEADER (amount)"'
        table.require(base.lower(), also=also)
    table.notes.append(
        f"The table has rates alone, so {base} is set to 100 in the valuation year and grows by "
        f"{how.growth:g}% a year. Amounts are in that unit."
    )
    for column in ("gdp", "tax_base", "investment_income", *RESERVES):
        if column in table and (column == "gdp" or table.label(column).of != base):
            if column in RESERVES and how.reserve is None:
                table.warnings.append(
                    f"{quoted(table.label(column).text)} is not used, as its unit is not known. "
                    f"Give --reserve in percent of the first year's {base}."
                )
            table.set_aside(column)
    return how.growth


def base_of(table: Table, growth: float | None) -> tuple[str, list[str]]:
    """The name of the base, and the columns that give it. Rates alone have none."""
    if "payroll" in table:
        return "GDP" if is_gdp(table) else "payroll", ["payroll"]
    measures = _measures(table)
    # An amount's own rate cannot be checked with no payroll.
    table.set_aside(*(rate for rate in RATES if rate not in measures))
    if growth is not None:
        return next(iter(measures.values())), []
    if has_gdp(table):
        table.notes.append("The table has no payroll, so rates are in percent of GDP.")
        return "GDP", ["gdp"]
    columns, joiner = table.parts("contributions") or table.parts("income"), " and "
    if not columns and "total_income" in table and "investment_income" in table:
        columns, joiner = ["total_income", "investment_income"], " less "
    if not columns or ("contributions" not in table and "other_income" in table):
        table.require("payroll", "gdp", "contributions")
    headers = joiner.join(quoted(table.label(column).text) for column in columns)
    table.notes.append(
        f"The table has no payroll or GDP, so rates are in percent of contributions: {headers}."
    )
    return "contributions", columns


def grown(table: Table, year: int, growth: float | None) -> Array:
    """A base that is 100 in `year`, in each of the table's rows."""
    with np.errstate(over="ignore"):
        return np.asarray(100 * (1 + (growth or 0) / 100) ** (np.array(table.keys) - float(year)))
