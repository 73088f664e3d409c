"""Which reading of a table stands.

A table may hold more than a projection needs, and a fault there should not stop it:

- An optional column that cannot be read is left out, with a warning, if the rest is whole.
- Headers that are read by their words may supply income or a reserve, but never change what the
  known names give.
- Shorthand may supply income, or mend a table that is refused without it. A yield that the
  user gives does not keep it from that.
"""

import re

import numpy as np

from ssfund.core.errors import MissingColumn, SsfundError, quoted
from ssfund.core.projection import Projection
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.schema import Rank
from ssfund.reading.tables.table import CellError, Table, whole_of
from ssfund.reading.tables.traces import not_used

from .columns import INTEREST, SCHEMA
from .missing import IncompleteTable
from .naming import Namings
from .options import ReadingOptions
from .shorthand import with_income, with_shorthand
from .stages import Loaded, read_all_columns

_OPTIONAL = (
    "other_income",
    "other_income_rate",
    "total_income",
    "investment_income",
    "closing_reserve",
)
_MOST_LEFT_OUT = 8

Outcome = Loaded | SsfundError


def choose_reading(namings: Namings, name: str, options: ReadingOptions) -> Loaded:
    """Read a table by its known names, and by other headers if those mend or complete it."""
    outcome = _with_readable_columns(namings.table, name, options)
    if namings.with_words is not None:
        outcome = _better_outcome(outcome, namings.with_words, name, options)
    table = namings.fullest
    if _reads_only_at_given_yield(outcome, table, options):
        outcome = _with_shorthand_reserve(table, name, options) or outcome
    if not _has_income_and_reserve(outcome, options):
        outcome = _completed_by_shorthand(outcome, table, name, options)
    if isinstance(outcome, SsfundError):
        raise outcome
    return outcome


def _with_shorthand_reserve(table: Table, name: str, options: ReadingOptions) -> Loaded | None:
    """Read the table with its shorthand too. None if the reserve then could be a year off."""
    in_full = with_shorthand(table) or table
    outcome = _with_readable_columns(in_full, name, options)
    if isinstance(outcome, SsfundError) or not _has_income_and_reserve(outcome, options):
        return None
    return outcome if "reserve" not in in_full or outcome.reserves_agree else None


def _completed_by_shorthand(
    outcome: Outcome, table: Table, name: str, options: ReadingOptions
) -> Outcome:
    """Read shorthand headers too, for a table that is refused or lacks income or a reserve.

    A table that already reads gets only income: a reserve would change released results.
    """
    spelt_out = with_income(table) if isinstance(outcome, Loaded) else with_shorthand(table)
    if spelt_out is None:
        return outcome
    fuller = _better_outcome(outcome, spelt_out, name, options)
    is_undated = "reserve" in spelt_out and "reserve" not in table
    if not is_undated or (isinstance(fuller, Loaded) and fuller.reserves_agree):
        return fuller
    # Only the user knows, then, whether the reserve opens or closes the year.
    return _better_outcome(
        outcome, with_shorthand(table, but_for="reserve") or table, name, options
    )


def _reads_only_at_given_yield(outcome: Outcome, table: Table, options: ReadingOptions) -> bool:
    """Whether a table has investment income and no reserve, so that only --interest saves it."""
    if isinstance(outcome, SsfundError) or table.first_of(*INTEREST) != "investment_income":
        return False
    return outcome.projection.reserve is None and options.reserve is None


def _better_outcome(outcome: Outcome, table: Table, name: str, options: ReadingOptions) -> Outcome:
    """Read `table`, which has more headers named, and keep that if it improves on `outcome`."""
    if _has_income_and_reserve(outcome, options):
        return outcome
    fuller = _with_readable_columns(table, name, options)
    if isinstance(outcome, Loaded):
        adds = isinstance(fuller, Loaded) and _only_adds(outcome.projection, fuller.projection)
        return fuller if adds else outcome
    return fuller if isinstance(fuller, Loaded) or isinstance(outcome, MissingColumn) else outcome


def _projection_or_error(table: Table, name: str, options: ReadingOptions) -> Outcome:
    try:
        return read_all_columns(table, name, options)
    except SsfundError as error:
        return error


def _with_readable_columns(table: Table, name: str, options: ReadingOptions) -> Outcome:
    """Read every column. If that fails, leave out one optional column, or else all of them."""
    fault = _projection_or_error(table, name, options)
    if isinstance(fault, Loaded | IncompleteTable):
        return fault
    optional = [column for column in table.columns if _is_optional(table, column)][:_MOST_LEFT_OUT]
    choices = [[column] for column in optional]
    if len(optional) > 1:
        choices.append(optional)
    for left_out in choices:
        rest = _projection_or_error(_without(table, left_out, fault), name, options)
        if isinstance(rest, SsfundError):
            continue
        if _has_income_and_reserve(rest, options) and rest.projection.base == "payroll":
            unused = (not_used(table.label(column).text) for column in left_out)
            return rest._replace(traces=(*rest.traces, *unused))
    return fault


def _without(table: Table, columns: list[str], fault: SsfundError) -> Table:
    """Copy a table without some columns, and with a warning that names them."""
    rest = table.copied()
    for column in columns:
        del rest.columns[column]
    headers = " and ".join(quoted(table.label(column).text) for column in columns)
    in_file = fault.but(places=(fault.cell,) if isinstance(fault, CellError) else ())
    rest.warnings.append(f"Not used in any year: {headers}. The cause: {in_file}.")
    return rest


def _is_optional(table: Table, column: str) -> bool:
    """Whether a column that cannot be read may be left out. One with an error value may not."""
    label, cells, name = table.label(column), table.cells(column), whole_of(column)
    if label.given or name == "year" or any(map(is_error, cells)):
        return False
    if name.startswith("other_income") and not table.has_any("income", "income_rate"):
        # It adds to contributions, so a mistyped number in a finished column must be mended.
        is_finished = not any(map(is_blank, cells)) and any(map(read_number, cells))
        has_slip = any(re.search(r"\d", str(cell)) for cell in cells if not read_number(cell))
        return not (is_finished and has_slip)
    return name in _OPTIONAL or SCHEMA.rank(label) in (Rank.RESPELT, Rank.SECOND_CHOICE)


def _has_income_and_reserve(outcome: Outcome, options: ReadingOptions) -> bool:
    """Whether there is a projection, with income and a reserve."""
    if isinstance(outcome, SsfundError):
        return False
    p = outcome.projection
    return p.income is not None and (p.reserve is not None or options.reserve is not None)


def _only_adds(p: Projection, fuller: Projection) -> bool:
    return all(
        getattr(p, part) is None or np.array_equal(getattr(p, part), getattr(fuller, part))
        for part in ("first_year", "payroll", "outgo", "interest_rate", "income", "reserve")
    )
