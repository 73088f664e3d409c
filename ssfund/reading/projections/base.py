"""What a table's rates are a percent of: payroll, or else GDP, or else contributions."""

from typing import NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.remarks import Remark
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.labels import read_label
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import FLOWS, RATE_OF, RATES, RESERVES
from .options import ReadingOptions

# A flow with larger numbers than this is an amount, though a percent unit stands near it.
_MOST_IMPLIED = 50
# In place of what a flow is a percent of.
_AMOUNT = ""
# Income is the first of these less the second.
NET_INCOME = ("total_income", "investment_income")


class BaseColumns(NamedTuple):
    """The `name` of a table's base, and the `columns` that give it, or else its `growth`."""

    name: str
    columns: tuple[str, ...]
    growth: float | None = None


def flow_columns(table: Table) -> list[str]:
    """List the columns of money in or out, as amounts or as rates."""
    return [column for name in (*FLOWS, *RATES) for column in table.parts(name)]


def is_percent(table: Table, column: str) -> bool:
    """Whether a column is in percent by its name, its own unit or its first cell."""
    label = table.label(column)
    if column in RATES or (label.to_percent and not label.implied):
        return True
    first = read_number(table.cells(column)[0])
    return first is not None and first.percent


def measures(table: Table) -> dict[str, str]:
    """Find what each flow is a percent of: "payroll", "GDP", or "" for an amount."""
    measure = {}
    for column in flow_columns(table):
        label = table.label(column)
        may_be_percent = (
            label.to_percent and max(table.numbers_found(column), default=0) <= _MOST_IMPLIED
        )
        if may_be_percent or is_percent(table, column):
            measure[column] = label.of or "payroll"
        else:
            measure[column] = _AMOUNT
    # A rate is not needed beside its own flow in another unit.
    for flow, rate in RATE_OF.items():
        if flow in measure and rate in measure and measure[flow] != measure[rate]:
            del measure[rate]
    return measure


def describe_measures(table: Table) -> str:
    """Describe the first flow in each measure, as in "'Cost' is in percent of GDP"."""
    headers = {of: table.label(column).text for column, of in reversed(measures(table).items())}
    return " and ".join(
        f"{quoted(header)} is in percent of {of}" if of else f"{quoted(header)} is an amount"
        for of, header in headers.items()
    )


def has_gdp(table: Table) -> bool:
    """Whether GDP is there up to the last year."""
    if "gdp" not in table:
        return False
    last = table.cells("gdp")[-1]
    return not (is_blank(last) or is_error(last))


def _has_payroll(table: Table) -> bool:
    """Whether payroll is there as an amount, or as a share of a GDP that is there."""
    if "payroll" not in table:
        return False
    label = table.label("payroll")
    if not label.is_of_gdp or label.source == "span" or payroll_is_gdp(table) or has_gdp(table):
        return True
    return max(table.numbers_found("payroll"), default=0) > 100


def payroll_is_gdp(table: Table) -> bool:
    """Whether the column that the user named as payroll holds GDP."""
    label = table.label("payroll")
    if not label.given or (label.to_percent and not label.implied):
        return False
    if read_label(label.text).of == "GDP":
        return True
    of_gdp = [column for column, of in measures(table).items() if of == "GDP"]
    return "gdp" not in table and any(table.label(c).source != "caption" for c in of_gdp)


def has_own_base(table: Table) -> bool:
    """Whether the flows are amounts, or percents of a column that the table has."""
    bases = set(measures(table).values())
    return bases <= {_AMOUNT} or _has_payroll(table) or (has_gdp(table) and "payroll" not in bases)


def refuse_needless_growth(table: Table, options: ReadingOptions) -> None:
    """Refuse --growth for a table of amounts, whose percents may have been taken for money."""
    if options.growth is None or not options.strict or not has_own_base(table):
        return
    advice = ""
    if set(measures(table).values()) == {_AMOUNT}:
        advice = 'if they are percents, say so, as in --column "outgo=HEADER (%)"'
    raise SsfundError(
        f"is for a table of rates alone, and {table.name} has amounts",
        about="--growth",
        advice=advice,
    )


def growth_of_base(table: Table, options: ReadingOptions) -> float | None:
    """Return the user's growth if the table holds rates alone, and set its amounts aside."""
    if options.growth is None or has_own_base(table):
        return None
    base, *others = set(measures(table).values())
    if others:
        return None
    table.notes.append(
        f"The table has rates alone, so {base} is set to 100 in the valuation year and grows by "
        f"{options.growth:g}% a year. Amounts are in that unit."
    )
    table.set_aside("gdp")
    for column in ("tax_base", "investment_income", *RESERVES):
        if column in table and table.label(column).of != base:
            if column in RESERVES and options.reserve is None:
                table.warnings.append(
                    f"{quoted(table.label(column).text)} is not used, as its unit is not known. "
                    f"Give --reserve in percent of the first year's {base}."
                )
            table.set_aside(column)
    return options.growth


def contribution_columns(table: Table) -> tuple[str, ...]:
    """List the columns that give contributions. Income that may hold a subsidy is not one."""
    if "contributions" in table:
        return tuple(table.parts("contributions"))
    if "other_income" in table:
        return ()
    if parts := table.parts("contributions") or table.parts("income"):
        return tuple(parts)
    return tuple(c for c in NET_INCOME if c in table) if "total_income" in table else ()


def choose_base(table: Table, growth: float | None) -> BaseColumns:
    """Choose the base of a table that lacks no part, with a note if that is not payroll."""
    if "payroll" in table:
        return BaseColumns("GDP" if payroll_is_gdp(table) else "payroll", ("payroll",))
    measure = measures(table)
    # An amount's own rate cannot be checked with no payroll.
    table.set_aside(*(rate for rate in RATES if rate not in measure))
    if growth is not None:
        return BaseColumns(next(iter(measure.values())), (), growth)

    if has_gdp(table):
        base = BaseColumns("GDP", ("gdp",))
        statement = "Rates are in percent of GDP."
    else:
        base = BaseColumns("contributions", contribution_columns(table))
        joiner = " less " if base.columns == NET_INCOME else " and "
        headers = joiner.join(quoted(table.label(column).text) for column in base.columns)
        statement = f"Rates are in percent of contributions: {headers}."
    advice = (
        "No column was read as payroll; if the table has one, name it with --column payroll=HEADER."
    )
    table.notes.append(Remark(statement, advice=advice, flags=("--column",)))
    return base
