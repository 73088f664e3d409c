"""From a name or a file to the life table that engines take."""

import os
from dataclasses import replace
from typing import Annotated

import pandas as pd

from ..demography.lifetable import LifeTable
from ..readers.lifetables import read_life_table
from ..result import Result, Source
from .flags import Flag

LifeData = Annotated[
    str | os.PathLike[str] | pd.DataFrame,
    Flag("NAME|FILE", "A life table: bundled, or a file with age and qx, lx or mx."),
]
Sex = Annotated[str | None, Flag("SEX")]


def life_table(table: LifeData, year: int | None, sex: Sex) -> LifeTable:
    """One year's table for one sex."""
    spec = table if isinstance(table, pd.DataFrame) else os.fspath(table)
    return read_life_table(spec, year, sex)


def described(found: Result, table: LifeTable) -> Result:
    """A result with its life table's source and notes."""
    notes = [*table.notes, *found.notes]
    return replace(found, sources=[Source(table.name, table.source)], notes=notes)
