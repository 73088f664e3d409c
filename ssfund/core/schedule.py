"""Schedules: values by year that are linear between their years and held after the last."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from .ledger import Amount, Array

Schedule = Mapping[int, float]


def first_step(schedule: Schedule) -> float:
    """The first year in which a schedule is not zero; infinite if there is none."""
    years = sorted(schedule)
    starts = zip([years[0], *(year + 1 for year in years)], years, strict=False)
    return next((start for start, year in starts if schedule[year]), np.inf)


def last_step(schedule: Schedule, before: float = 0.0) -> int:
    """The last year in which a schedule's value moves, or 0 if it never leaves `before`."""
    years = sorted(schedule)
    values = [before, *(schedule[year] for year in years)]
    moves = (year for year, (a, b) in zip(years, pairwise(values), strict=True) if a != b)
    return max(moves, default=0)


def path(schedule: Schedule, years: Array, before: Amount | None = None) -> Array:
    """A schedule's value in each year. Before its first year it is `before`, or its first value."""
    if not schedule:
        return np.zeros(len(years)) + (0.0 if before is None else before)
    known = sorted(schedule)
    values: Array = np.interp(years, known, [schedule[year] for year in known])
    return values if before is None else np.where(years < known[0], before, values)
