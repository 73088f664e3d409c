"""Stage 4: every part that a projection needs and a table lacks."""

from collections.abc import Sequence
from typing import NamedTuple

from ssfund.core.errors import SsfundError
from ssfund.reading.tables.table import Table
from ssfund.reading.tables.traces import Trace

from .base import contribution_columns, describe_measures, has_gdp, has_own_base, measures
from .columns import INTEREST, OUTGO, YIELDS
from .options import ReadingOptions
from .units import Units


class Missing(NamedTuple):
    """A part that any one of `columns` would give. `more_advice` follows the advice to name it."""

    columns: tuple[str, ...]
    more_advice: str = ""


class IncompleteTable(SsfundError):
    """The refusal of a table that has parts `missing`. `traces` has the columns that it has."""

    def __init__(
        self, refusal: SsfundError, missing: Sequence[Missing], traces: Sequence[Trace]
    ) -> None:
        super().__init__(refusal.statement, advice=refusal.advice, places=refusal.places)
        self.missing = missing
        self.traces = traces


def missing_parts(units: Units, options: ReadingOptions) -> list[Missing]:
    """Of outgo, the base and interest. Income and the reserve are for each command to ask for."""
    table = units.table
    missing = []
    if not table.has_any(*OUTGO):
        missing.append(Missing(OUTGO))
    if units.growth is None and not has_own_base(table):
        missing.append(_base_of_rates(table))
    if options.interest is None and not table.has_any(*INTEREST):
        missing.append(Missing((*YIELDS, "investment_income"), ", or give --interest"))
    has_base_column = "payroll" in table or has_gdp(table) or contribution_columns(table)
    if has_own_base(table) and not has_base_column:
        missing.append(Missing(("payroll", "gdp", "contributions")))
    return missing


def _base_of_rates(table: Table) -> Missing:
    """What a table's flows are a percent of."""
    bases = set(measures(table).values())
    column = "payroll" if "payroll" in bases else "gdp"
    if len(bases) > 1:
        return Missing((column,), f", as {describe_measures(table)}")
    advice = f"; {describe_measures(table)}, and rates alone need --growth instead"
    if any(table.label(name).source == "caption" for name in table.columns):
        advice += '; if they are money, say so of each, as in --column "outgo=HEADER (amount)"'
    return Missing((column,), advice)
