"""Computed figures, keyed as the published ones are."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ssfund.core.projection import Projection
from ssfund.reading.bundled import DATA, trusted_yaml

# Each figure by table, row and column.
Figures = dict[tuple[str, str, str], float]
# Gives a bundled projection by name, or the user's replacement for it.
Projections = Callable[[str], Projection]


def cells(table: str, frame: pd.DataFrame, row: str, suffix: str = "") -> Figures:
    """Every number of a result. `row` is a template of column names, such as "m={m} {year}"."""
    records: list[dict[Any, Any]] = frame.to_dict("records")
    return {
        (table, row.format_map(record), column + suffix): float(value)
        for record in records
        for column, value in record.items()
        if isinstance(value, int | float)
    }


def example_inputs(paper: str) -> Any:
    """The inputs that a paper prints for its worked examples."""
    return trusted_yaml(DATA / "worked-examples.yaml")[paper]
