"""Yearly series from what a file gives: gaps filled smoothly, and yields from interest factors."""

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reading.tables.table import Table

MAX_GAP = 10
NEW_ISSUES = (
    "The only interest factor is for new issues, not the fund's effective yield, so results will "
    "differ from the report's. On the 2014 report it gives a balance of -2.74 for a "
    "published -2.88."
)


def has_gaps(table: Table, values: Array) -> bool:
    """Whether any year lacks a row, or has a value to fill."""
    return int((~np.isnan(values)).sum()) <= table.keys[-1] - table.keys[0]


def fill(table: Table, column: str, values: Array, is_amount: bool) -> Array:
    """Interpolate values, shape (rows,), to (years,). A NaN is filled, as a missing year is.

    Amounts follow a cubic spline through their logarithms, since they grow by proportions.
    Rates, and amounts that touch zero, follow a shape-preserving cubic, which cannot overshoot.
    """
    if not has_gaps(table, values):
        return values
    years = np.array(table.keys)
    wanted = np.arange(years[0], years[-1] + 1)
    known = ~np.isnan(values)
    if not (known[0] and known[-1]):
        raise table.error(f"{column} must be given in the first and the last year")
    years, values = years[known], values[known]
    widest = int(np.diff(years).argmax())
    if years[widest + 1] - years[widest] > MAX_GAP:
        raise table.error(
            f"{column} has a gap from {years[widest]} to {years[widest + 1]}; at most "
            f"{MAX_GAP} years may lie between given years"
        )

    from scipy.interpolate import CubicSpline, PchipInterpolator

    filled: Array
    if is_amount and (values > 0).all():
        filled = np.exp(np.minimum(CubicSpline(years, np.log(values))(wanted), 700))
    else:
        filled = PchipInterpolator(years, values)(wanted)
    filled[years - wanted[0]] = values
    return filled


def yields_from_factors(factors: Array, yearly: bool = True) -> tuple[Array, bool]:
    """Derive yields in percent from interest factors, both (years,), and say if that is exact.

    Such factors are F = E · (1 + i/2), where E is 1 on the first 1 January, so E(t+1) = 2F − E.
    If the factors are 1 at any other moment, that recursion swings up and down, and the yields
    come from the ratios of neighbouring factors instead. So do those of interpolated factors.
    """
    accumulation = np.ones(len(factors) + 1)
    for year, factor in enumerate(factors):
        accumulation[year + 1] = 2 * factor - accumulation[year]
    if yearly and factors[0] != 1 and (accumulation > 0).all():
        yields = 100 * (accumulation[1:] / accumulation[:-1] - 1)
        steps = np.diff(yields[:7])
        swings = (np.abs(steps) > 0.5).all() and (steps[1:] * steps[:-1] < 0).all()
        if not swings or (len(steps) < 3 and np.abs(steps).max(initial=0) < 2):
            return yields, True
    return 100 * np.expm1(np.clip(np.gradient(np.log(factors)), -50, 50)), False
