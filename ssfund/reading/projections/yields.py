"""A fund's yields: as a table states them, or as its investment income implies them."""

import numpy as np

from ssfund.core.errors import SsfundError, spans
from ssfund.core.ledger import Array
from ssfund.reading.tables.table import Table

from .series import MAX_GAP, NEW_ISSUES, fill, yields_from_factors

_FRACTION_BELOW = 0.25
# A fund implies no yield if rounding leaves that this many points in doubt, or if it is under this
# share of the year's flows, so that their timing decides.
_DOUBT, _LEAST_FUND = 0.25, 0.05


def stated_yields(table: Table, form: str) -> Array:
    """Effective yields in percent, from a column of rates, forces or factors."""
    years = np.array(table.keys)
    if form.endswith("_factor"):
        if form == "new_issue_factor":
            table.warnings.append(NEW_ISSUES)
        factors = table.numbers(form, gaps=True)
        table.refuse((factors < 1e-100) | (factors > 1e100), form, "it must be above zero")
        filled = fill(table.name, form, years, factors, amount=True)
        if _is_one_plus_rate(filled):
            raise SsfundError(
                f"{table.name}: interest_factor does not accumulate from year to year; if it is "
                "1 + i, give interest_rate in percent instead"
            )
        yields, exact = yields_from_factors(filled, yearly=len(filled) == (factors > 0).sum())
        if not exact:
            table.notes.append(
                "Yields were taken from the ratios of neighbouring interest factors."
            )
        return yields
    rates = table.rates(form, _FRACTION_BELOW, gaps=True)
    if form == "interest" and not table.label(form).to_percent:
        cause = "say which it is with --column interest_rate=HEADER or investment_income=HEADER"
        table.refuse(np.abs(rates) > 20, form, cause)
    table.refuse((rates <= -100) | (rates > 200), form, "it must be above -100 and at most 200%")
    sizes = np.abs(rates)
    dips = (sizes[1:-1] > 0) & (50 * sizes[1:-1] < np.minimum(sizes[:-2], sizes[2:]))
    for index in np.flatnonzero(dips)[:1] + 1:
        table.warnings.append(f"{form} is {rates[index]:g} in {years[index]}; is that a fraction?")
    filled = fill(table.name, form, years, rates, amount=False)
    return 100 * np.expm1(filled / 100) if form == "force_of_interest" else filled


def _is_one_plus_rate(factors: Array) -> bool:
    """Whether factors stay near 1 + i. True ones add about twice their first excess a year."""
    excess = factors[0] - 1
    added = (factors.max() - factors[0]) / (len(factors) - 1)
    return bool(excess > 0 and factors.max() < 1.25 and added < excess / 5)


def implied_yields(
    table: Table, opening: Array, net: Array, earned: Array, outgo: Array, rounding: float
) -> Array:
    """The i at which the opening fund, and the net flow for half a year, earn that income.

    With s = √(1 + i): opening · s² + net · s = opening + net + earned.
    """
    years = table.keys[0] + np.arange(len(net))
    mean = opening + net / 2
    with np.errstate(all="ignore"):
        # The root near s = 1, in a form that holds for an opening fund of zero.
        root = np.sqrt(1 + opening * earned / mean**2)
        yields: Array = 100 * ((1 + earned / mean / (1 + root)) ** 2 - 1)
        sound = (np.abs(mean) > _LEAST_FUND * outgo) & (100 * rounding < _DOUBT * np.abs(mean))
    # A fund that is shown as spent earns nothing, which says nothing of yields.
    sound &= np.isfinite(yields) & ((mean > 0) | (earned != 0))
    if sound.all():
        return yields
    if not (sound[0] and sound[-1]) or np.diff(years[sound]).max() > MAX_GAP:
        raise SsfundError(
            f"{table.name}: in {spans(years[~sound])[:60]} the fund is too small for its "
            "investment income to imply a yield; give one with --interest"
        )
    table.notes.append(
        f"In {spans(years[~sound])} the fund is too small to imply a yield, so that is "
        "interpolated; --interest sets one for all years."
    )
    return np.asarray(np.interp(years, years[sound], yields[sound]))
