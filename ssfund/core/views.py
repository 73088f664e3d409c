"""How a command wants its result shown: columns, layouts and charts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

import pandas as pd

from .base import Base
from .words import LARGEST_SHARE, of_all

Row = Mapping[Any, Any]
# A column of the rows to read. It is true for a pay-as-you-go scheme, and else empty or absent.
NO_FUND = "no_fund"
# Another such column. It is true where a higher yield only discounts the debt of an empty fund.
WITHHELD = "withheld"


class Units(NamedTuple):
    """The words for a chart's axes: of its amounts, and of what its rates are a percent of."""

    money: str
    base: Base
    tax_base: Base
    is_reformed: bool

    @property
    def rate(self) -> str:
        """The label of an axis of rates."""
        return f"Percent of {self.base.axis}"

    @property
    def tax_rate(self) -> str:
        """The label of an axis of tax rates."""
        return f"Percent of {self.tax_base.axis}"


# Draws one input's rows on a row of matplotlib axes.
Draw = Callable[[list[Any], pd.DataFrame, Units], None]


@dataclass(frozen=True)
class Column:
    """A column of a result, as people read it.

    `style` is a number of decimals, or "money", or "digits" for six significant ones, or "text".
    A number is shown times `scale`. `empty` stands for no value. `names` has words for the
    values, or `cell` writes a row's cell itself.
    A column of `prose` may wrap. `group` is a header that spans neighbouring columns.
    An `optional` column is left out for an input with no value in it, and any column for a table
    of which `unless` is true. One that `needs_fund` is not given for a pay-as-you-go scheme,
    nor one that is `discounted` for a row that is `WITHHELD`.
    """

    name: str
    header: str = ""
    style: int | Literal["money", "digits", "text"] = "text"
    _: KW_ONLY
    scale: float = 1
    signed: bool = False
    empty: str = ""
    names: Mapping[str, str] = field(default_factory=dict)
    cell: Callable[[Row], str] | None = None
    prose: bool = False
    group: str = ""
    optional: bool = False
    unless: Callable[[pd.DataFrame], bool] | None = None
    needs_fund: bool = False
    discounted: bool = False


@dataclass(frozen=True)
class Layout:
    """A table for reading.

    The first `keys` columns identify a row. `split` gives one table for each of its values, and
    the values of `across` spread across the top. `turned` lists the columns down the side. `ditto`
    names a column whose repeats down the page are shown as arrows.
    """

    title: str
    columns: Sequence[Column]
    _: KW_ONLY
    keys: int = 1
    split: Column | None = None
    across: Column | None = None
    turned: bool = False
    ditto: str = ""


@dataclass(frozen=True)
class Chart:
    """A picture of a result. If it needs another table, `detail` has the arguments that give it."""

    title: str
    draw: Draw
    panels: int = 1
    detail: Mapping[str, Any] = field(default_factory=dict)


def same(column: str, other: str) -> Callable[[pd.DataFrame], bool]:
    """For `unless`: the column only repeats another."""
    return lambda table: table[column].equals(table[other])


def nothing_in(column: str) -> Callable[[pd.DataFrame], bool]:
    """For `unless`: the column is all zeros."""
    return lambda table: not table[column].any()


def has_no_fund(rows: pd.DataFrame) -> bool:
    """Whether all the rows are of pay-as-you-go schemes."""
    return NO_FUND in rows and bool(rows[NO_FUND].notna().all())


def payroll_column(base: Base) -> Column:
    """The base's amounts. Where a reform gives the tax a base of its own, `TAX_BASE` is shown."""
    is_tax_base = same("payroll", "tax_base")
    return Column("payroll", base.heading, "money", unless=lambda table: not is_tax_base(table))


TAX_BASE = Column("tax_base", "Tax\nbase", "money", unless=same("payroll", "tax_base"))
YEARS_IN_DEBT = Column("years_in_debt", "Years\nin\ndebt", unless=nothing_in("years_in_debt"))
YEAR = Column("year", "Year")


def _depletion(row: Row) -> str:
    if pd.notna(row["depletion_year"]):
        return str(row["depletion_year"])
    return f"not by {row['end_year']}" if pd.notna(row.get("end_year")) else ""


# Its table says in `end_year` how far the fund was followed.
DEPLETION = Column(
    "depletion_year", "Fund runs\nout in", cell=_depletion, empty="–", needs_fund=True
)


def payable_column(name: str, header: str) -> Column:
    """The percent of benefits that can be paid once the fund is gone."""

    def cell(row: Row) -> str:
        return "" if pd.isna(row[name]) else of_all(row[name])

    return Column(name, header, cell=cell, needs_fund=True)


def gap_column(name: str, header: str, empty: str = "") -> Column:
    """The percent of a gap that a change closes."""

    def cell(row: Row) -> str:
        if pd.isna(share := row[name]):
            return empty
        if abs(share) > LARGEST_SHARE:
            return f"over {LARGEST_SHARE}" if share > 0 else f"under -{LARGEST_SHARE}"
        return of_all(share)

    return Column(name, header, cell=cell, empty=empty)


def percentiles(style: int | Literal["text"], empty: str = "") -> list[Column]:
    """The five percentiles of random futures."""
    return [Column(f"p{p}", f"{p}%", style, empty=empty) for p in (2.5, 10, 50, 90, 97.5)]
