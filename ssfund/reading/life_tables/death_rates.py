"""Death rates by age and year, for a Lee-Carter fit."""

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError, whole
from ssfund.reading.tables.schema import Named
from ssfund.reading.tables.sources import open_source

from .columns import life_columns, one_sex, per_one, row_years


def read_death_rates(
    spec: str, sex: str, start: int | None, end: int | None, max_age: int, columns: Named = ()
) -> pd.DataFrame:
    """Read central death rates, with ages down and years across. From q they are −ln(1 − q)."""
    table = life_columns(open_source(spec, columns), columns)
    table.require("year")
    table, _ = one_sex(table, sex, must_have=False)
    form, of_row = table.require("mx", "qx"), row_years(table)
    first, last, why = min(of_row), max(of_row), f"the years of {table.name}"
    first = first if start is None else whole("--start", start, first, last, why)
    last = last if end is None else whole("--end", end, first, last, why)
    kept = [
        i for i, year in enumerate(of_row) if first <= year <= last and table.keys[i] <= max_age
    ]
    if not kept:
        raise SsfundError(f"{table.name}: no rates for {first}-{last} at ages up to {max_age}")
    table, of_row = table.only(kept), [of_row[i] for i in kept]
    rates = per_one(table, form)
    if form == "qx":
        table.refuse(rates == 1, form, "certain death has no finite rate; lower --max-age")
        rates = -np.log1p(-rates)
    series = pd.Series(rates, index=pd.MultiIndex.from_arrays([table.keys, of_row]))
    table.refuse(series.index.duplicated(), "age", "that age and year are repeated")
    return series.unstack()
