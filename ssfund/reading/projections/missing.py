"""Stage 4: every part that a projection needs and a table lacks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ssfund.core.errors import MissingColumn, listed
from ssfund.reading.tables.header import list_headers
from ssfund.reading.tables.table import Table
from ssfund.reading.tables.traces import unread_columns

from .base import contribution_columns, describe_measures, has_gdp, has_own_base, measures
from .columns import INTEREST, OUTGO, RESERVES, SCHEMA, way_to_name
from .options import ReadingOptions


class Missing(NamedTuple):
    """A `column` that a table lacks in all its forms, and any `advice` beyond naming it."""

    column: str
    advice: str = ""


class IncompleteTable(MissingColumn):
    """The refusal of a `table` that has parts `missing`. `traces` has the columns that it has."""

    def __init__(self, table: Table, missing: Sequence[Missing]) -> None:
        names = [part.column for part in missing]
        lacks = listed(f"no {'usable ' * (name in table)}{name} column" for name in names)
        naming = f"name {'each' if names[1:] else 'it'} with {way_to_name(names[0])}"
        advice = [naming + " and so on" * bool(names[1:]), *(part.advice for part in missing)]
        if table.schema.only_named:
            lacks += " among those named, and 'guess: false' reads no other"
        statement = f"{lacks}; {list_headers(table.labels.values())}"
        super().__init__(statement, names[0], advice="; ".join(filter(None, advice)))
        self.places = (table.name,)
        self.args = (str(self),)
        self.traces = unread_columns(table, table.names)


def missing_parts(table: Table, growth: float | None, options: ReadingOptions) -> list[Missing]:
    """List what a table lacks.

    Income and the reserve count only if more is missing, or yields need them. Otherwise each
    command asks for those two itself.
    """
    missing = []
    if not table.has_any(*OUTGO):
        missing.append(Missing("outgo"))
    if not has_own_base(table):
        if growth is None:
            missing.append(_base_of_rates(table))
    elif not ("payroll" in table or has_gdp(table) or contribution_columns(table)):
        missing.append(Missing("payroll", "gdp or contributions may stand in for payroll"))
    if options.interest is None and not table.has_any(*INTEREST):
        missing.append(Missing("interest_rate", "--interest gives one yield for every year"))
    implies_yields = options.interest is None and table.first_of(*INTEREST) == "investment_income"
    if missing or implies_yields:
        missing += _fund_parts(table, options, implies_yields)
    return missing


def _fund_parts(table: Table, options: ReadingOptions, implies_yields: bool) -> Iterator[Missing]:
    why = (
        "investment income implies no yield without income, but --interest gives one"
        if implies_yields
        else ""
    )
    if not table.has_any(*SCHEMA.family_of("income")):
        yield Missing("income", why)
    if options.reserve is None and not table.has_any(*RESERVES):
        yield Missing("reserve", "--reserve gives the opening fund")


def _base_of_rates(table: Table) -> Missing:
    """Name the missing column that a table's flows are a percent of."""
    bases = set(measures(table).values())
    advice = describe_measures(table)
    if len(bases) == 1:
        advice += ", and rates alone need --growth instead"
        if any(table.label(name).source == "caption" for name in table.columns):
            advice += '; if they are money, say so of each, as in --column "outgo=HEADER (amount)"'
    return Missing("payroll" if "payroll" in bases else "gdp", advice)
