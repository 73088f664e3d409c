"""What a table's rates are measured against: payroll, or else GDP, or else contributions."""

from dataclasses import replace

import numpy as np

from ...errors import SsfundError, quoted
from ...ledger import Array
from ...tables.grid import is_blank, is_error
from ...tables.labels import read_label
from ...tables.numbers import read_number
from ...tables.table import Table
from .columns import FLOWS, RATES, RESERVES, How

# Under a title that says percent of GDP, a flow with larger numbers than this is still an amount.
MOST_OF_GDP = 50


def weigh_title(table: Table, how: How) -> None:
    """Take a title's percent of GDP off all columns, unless outgo can be in that unit."""
    outgo = "outgo" if "outgo" in table else "cost_rate"
    small = all(
        n.value() <= MOST_OF_GDP for n in filter(None, map(read_number, table.cells(outgo)))
    )
    applies = small and (table.label(outgo).is_of_gdp or table.label(outgo).source == "user")
    if "payroll" in table and not (table.label("payroll").given and _is_gdp(table)):
        # Beside payroll, a cost rate is of payroll.
        applies &= "cost_rate" not in table and (_has_gdp(table) or how.growth is not None)
    for column, (index, label) in table.columns.items():
        if label.source == "title" and label.is_of_gdp and not applies:
            table.columns[column] = index, replace(label, to_percent=None, of="", source="header")


def _measures(table: Table) -> dict[str, str]:
    """What each flow is in percent of. An amount has ""."""
    found = {}
    for column in [*(part for flow in FLOWS for part in table.parts(flow)), *RATES]:
        if column in table:
            label, numbers = (
                table.label(column),
                [*filter(None, map(read_number, table.cells(column)))],
            )
            too_large = label.implied and any(n.value() > MOST_OF_GDP for n in numbers)
            is_rate = (label.to_percent and not too_large) or any(n.percent for n in numbers[:1])
            found[column] = (label.of or "payroll") if is_rate or column in RATES else ""
    # A rate beside its own amount is not needed.
    return {
        column: of
        for column, of in found.items()
        if not any(column == rate and found.get(flow) == "" for flow, (rate, _) in FLOWS.items())
    }


def _has_gdp(table: Table) -> bool:
    return "gdp" in table and not (is_blank(last := table.cells("gdp")[-1]) or is_error(last))


def _has_payroll(table: Table) -> bool:
    """Whether payroll is there as an amount, or as a share of a GDP that is there."""
    if "payroll" not in table:
        return False
    label = table.label("payroll")
    if not label.is_of_gdp or label.source == "span" or _is_gdp(table) or _has_gdp(table):
        return True
    return any(n.value() > 100 for n in filter(None, map(read_number, table.cells("payroll"))))


def _is_gdp(table: Table) -> bool:
    """Whether the column that is named as payroll holds GDP."""
    label = table.label("payroll")
    in_full = label.given and (not label.to_percent or label.implied)
    if in_full and read_label(label.text).of == "GDP":
        return True
    by_header = (
        table.label(c).source != "title" for c, of in _measures(table).items() if of == "GDP"
    )
    return in_full and "gdp" not in table and any(by_header)


def growth_for(table: Table, how: How) -> float | None:
    """The growth of the base, if the table holds rates alone. It is refused if it has no base."""
    measures = set(_measures(table).values())
    if _has_payroll(table) or measures == {""} or (_has_gdp(table) and "payroll" not in measures):
        if how.growth is not None and how.strict:
            raise SsfundError(
                f"--growth is for a table of rates alone, and {table.name} has amounts"
            )
        return None
    if "" in measures or len(measures) > 1:
        table.require("payroll" if "payroll" in measures else "gdp")
    (base,) = measures
    if how.growth is None:
        table.require(base.lower(), also="; a table of rates alone needs --growth instead")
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
        return "GDP" if _is_gdp(table) else "payroll", ["payroll"]
    measures = _measures(table)
    if growth is not None:
        return next(iter(measures.values())), []
    # An amount's own rate cannot be checked with no payroll.
    table.set_aside(*(rate for rate in RATES if rate not in measures))
    if _has_gdp(table):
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
