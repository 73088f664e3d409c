"""Stage 5: the valuation year, and the rows before it."""

from typing import NamedTuple

from ssfund.core.errors import SsfundError, whole
from ssfund.core.projection import MAX_YEARS
from ssfund.reading.grid import is_blank
from ssfund.reading.tables.table import Table

from .columns import FLOWS, RATES, RESERVES
from .options import ReadingOptions


class Years(NamedTuple):
    """Rows above `first_flows` hold nothing but a reserve. Rows before `valuation` are history.

    `history_starts` are the earlier years from which the fund could be rolled forward, to check it.
    """

    first_flows: int
    valuation: int
    history_starts: list[int]


def refuse_too_many_years(table: Table) -> None:
    """Refuse a table with too many years, before any work that grows with them."""
    first, last = min(table.keys), max(table.keys)
    if max(last - first + 1, len(table.keys)) > MAX_YEARS:
        raise table.error(
            f"the years run from {first} to {last} in {len(table.keys):,} rows; the limit is "
            f"{MAX_YEARS:,} years"
        )


def read_years(table: Table, options: ReadingOptions) -> Years:
    """Find the valuation year: the user's, or else that of the first reserve or the first flows."""
    with_reserve = _years_with(table, *RESERVES)
    only_reserve = set(with_reserve) - set(_years_with(table, "payroll", *FLOWS, *RATES))
    first_flows = next((year for year in table.keys if year not in only_reserve), table.keys[0])
    if first_flows == table.keys[-1]:
        raise table.error("a projection needs at least two years")

    if options.first_year is not None:
        valuation = _given_year(table, options.first_year, first_flows)
    elif with_reserve and with_reserve[0] > first_flows:
        valuation = _year_of_first_reserve(table, with_reserve)
    else:
        valuation = first_flows

    earlier = [max(year, first_flows) for year in with_reserve if year <= valuation]
    starts = {min(earlier), max(earlier)} - {valuation} if earlier else set()
    return Years(first_flows, valuation, sorted(starts))


def _years_with(table: Table, *columns: str) -> list[int]:
    """List the years in which any of the columns has something."""
    cells = [table.cells(column) for column in columns if column in table]
    return [
        year for year, *row in zip(table.keys, *cells, strict=True) if not all(map(is_blank, row))
    ]


def _given_year(table: Table, given: int, first_flows: int) -> int:
    why = f"the years of {table.name}"
    year = whole("--first-year", given, first_flows, table.keys[-1] - 1, why)
    if year not in table.keys:
        raise SsfundError(f"{year} has no row in {table.name}", about="--first-year")
    return year


def _year_of_first_reserve(table: Table, with_reserve: list[int]) -> int:
    """Find the year that the first reserve dates. A single closing reserve opens the next year."""
    year = with_reserve[0]
    if len(with_reserve) == 1 and "closing_reserve" in table and "opening_reserve" not in table:
        year += 1
    if year >= table.keys[-1]:
        raise table.error(
            f"its first reserve is in {with_reserve[0]}, which leaves nothing to project"
        )
    return year
