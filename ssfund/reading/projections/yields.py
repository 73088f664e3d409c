"""A fund's yields: as a table states them, or as its investment income implies them."""

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array
from ssfund.reading.tables.table import Table

from .roll import Roll
from .series import MAX_GAP, NEW_ISSUES, fill, yields_from_factors

# Yields under this could be fractions, and numbers over that could be amounts.
FRACTION_OF_FUND, MOST_YIELD = 0.25, 20
# A fund implies no yield if rounding leaves that this many points in doubt, or if it is under this
# share of the year's flows, so that their timing decides.
_MOST_ERROR, _LEAST_FUND = 0.25, 0.05


def stated_yields(table: Table, column: str) -> Array:
    """Read effective yields in percent, (years,), from a column of rates, forces or factors."""
    if column.endswith("_factor"):
        return _from_factors(table, column)
    rates = table.rates(column, FRACTION_OF_FUND, gaps=True)
    if column == "interest" and not table.label(column).to_percent:
        cause = "say which it is with --column interest_rate=HEADER or investment_income=HEADER"
        table.refuse(np.abs(rates) > MOST_YIELD, column, cause)
        table.notes.append("The column 'interest' was read as the interest rate, in percent.")
    table.refuse((rates <= -100) | (rates > 200), column, "it must be above -100 and at most 200%")
    sizes = np.abs(rates)
    dips = (sizes[1:-1] > 0) & (50 * sizes[1:-1] < np.minimum(sizes[:-2], sizes[2:]))
    if dips.any():
        index = int(dips.argmax()) + 1
        table.warnings.append(
            f"{column} is {rates[index]:g} in {table.keys[index]}; is that a fraction?"
        )
    filled = fill(table, column, rates, is_amount=False)
    return 100 * np.expm1(filled / 100) if column == "force_of_interest" else filled


def _from_factors(table: Table, column: str) -> Array:
    if column == "new_issue_factor":
        table.warnings.append(NEW_ISSUES)
    factors = table.numbers(column, gaps=True)
    table.refuse((factors < 1e-100) | (factors > 1e100), column, "it must be above zero")
    filled = fill(table, column, factors, is_amount=True)
    if _is_one_plus_rate(filled):
        raise table.error(
            "interest_factor does not accumulate from year to year",
            advice="if it is 1 + i, give interest_rate in percent instead",
        )
    yields, is_exact = yields_from_factors(filled, yearly=len(filled) == (factors > 0).sum())
    if not is_exact:
        table.notes.append("Yields were taken from the ratios of neighbouring interest factors.")
    return yields


def _is_one_plus_rate(factors: Array) -> bool:
    """Whether factors stay near 1 + i. True ones add about twice their first excess a year."""
    excess = factors[0] - 1
    added = (factors.max() - factors[0]) / (len(factors) - 1)
    return bool(excess > 0 and factors.max() < 1.25 and added < excess / 5)


def implied_yields(table: Table, roll: Roll, first: float | None, rounding: float) -> Array:
    """Find the yields i in percent, (years,), from investment income, for a fund of `first`.

    A year's opening fund earns i, and its net flow earns it for half a year. With s = √(1 + i):
    opening · s² + net · s = opening + net + earned.
    """
    if first is None or roll.earned is None:
        raise table.error(
            "investment income implies a yield only with income and a reserve",
            advice="name both with --column, or give a yield with --interest",
        )
    opening, outgo, earned = roll.openings(first), roll.outgo, roll.earned
    net = roll.income - outgo
    years = table.keys[0] + np.arange(len(net))
    mean = opening + net / 2
    with np.errstate(all="ignore"):
        # The root near s = 1, in a column that holds for an opening fund of zero.
        root = np.sqrt(1 + opening * earned / mean**2)
        yields: Array = 100 * ((1 + earned / mean / (1 + root)) ** 2 - 1)
        sound = (np.abs(mean) > _LEAST_FUND * outgo) & (100 * rounding < _MOST_ERROR * np.abs(mean))
    # A fund that is shown as spent earns nothing, which says nothing of yields.
    sound &= np.isfinite(yields) & ((mean > 0) | (earned != 0))
    if sound.all():
        return yields
    if not (sound[0] and sound[-1]) or np.diff(years[sound]).max() > MAX_GAP:
        raise table.error(
            f"in {spans(years[~sound])[:60]} the fund is too small for its "
            "investment income to imply a yield",
            advice="give one with --interest",
        )
    table.notes.append(
        f"In {spans(years[~sound])} the fund is too small to imply a yield, so that is "
        "interpolated; --interest sets one for all years."
    )
    return np.asarray(np.interp(years, years[sound], yields[sound]))
