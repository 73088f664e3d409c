"""From a name or a file to the life table that engines take."""

import os
from dataclasses import replace
from typing import Annotated

import pandas as pd

from ssfund.core.result import Result, Source
from ssfund.demography.lifetable import LifeTable
from ssfund.reading.files import spec_of
from ssfund.reading.life_tables.columns import SCHEMA
from ssfund.reading.life_tables.sources import traced_life_table
from ssfund.reading.tables.schema import UNUSED
from ssfund.reading.tables.traces import Trace

from .arguments import pairs
from .command import ScenarioLike, load_scenarios
from .flags import Columns, Flag

LifeData = Annotated[
    str | os.PathLike[str] | pd.DataFrame,
    Flag("NAME|FILE", "A life table: bundled, or a file with age and qx, lx or mx."),
]
Sex = Annotated[str | None, Flag("SEX")]


def life_table(
    table: LifeData, year: int | None, sex: Sex, column: Columns, scenario: ScenarioLike
) -> tuple[LifeTable, list[Trace]]:
    """One year's table for one sex, and how it was read."""
    spec = table if isinstance(table, pd.DataFrame) else spec_of(table)
    # A scenario's columns may be a projection's too; `year` and `unused` are that one's.
    in_scenario = [
        (name, header)
        for name, header in load_scenarios(scenario)[0].columns
        if name in SCHEMA.known and name not in ("year", UNUSED)
    ]
    return traced_life_table(spec, year, sex, pairs(column) or in_scenario)


def described(result: Result, table: LifeTable) -> Result:
    """A result with its life table's source and notes."""
    notes = [*table.notes, *result.notes]
    warnings = [*table.warnings, *result.warnings]
    return replace(
        result, sources=[Source(table.name, table.source)], notes=notes, warnings=warnings
    )
