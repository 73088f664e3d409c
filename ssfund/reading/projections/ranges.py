"""Warnings of values that are possible, but more likely a slip."""

from collections.abc import Iterator

import numpy as np

from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection

# Years of outgo that no real reserve reaches, and percents of each base that few costs lie outside.
_MOST_YEARS = 100
_COST_RATES = {"payroll": (1.5, 100), "GDP": (0.2, 30), "contributions": (0, np.inf)}
# No series moves by this factor in a year, and income is within it of outgo.
_JUMP = 5


def reserve_warnings(p: Projection) -> list[str]:
    """Warn of a reserve in another unit than the flows."""
    years = abs(p.reserve or 0) / p.outgo[p.outgo > 0][:10].max()
    if years <= _MOST_YEARS:
        return []
    return [
        f"The reserve of {p.reserve:,.6g} is {years:,.0f} years' outgo; is it in the same unit?"
    ]


def range_warnings(p: Projection) -> Iterator[str]:
    """Warn of series that make no sense as a whole, and of a slipped decimal mark or digit."""
    paying = (p.outgo > 0) & (p.payroll > 0)
    if paying.any():
        cost_rate = float(np.median(percent_of(p.outgo, p.payroll)[paying]))
        low, high = _COST_RATES[p.base]
        if cost_rate < low or (cost_rate > high and p.payroll[-1] > 0):
            yield (
                f"Outgo is typically {cost_rate:.3g}% of {p.base}. If it is in another unit, or is "
                "itself a percent, say so in its header or with --column."
            )
    if p.income is not None and not p.income.any():
        yield "Income is zero in every year."
    elif p.income is not None and paying.any():
        times = float(np.median(p.income[paying] / p.outgo[paying]))
        if not 1 / _JUMP < times < _JUMP:
            yield f"Income is typically {times:.3g} times outgo; are they in one unit?"
    yield from _jumps(p)


def _jumps(p: Projection) -> Iterator[str]:
    """Warn of the first sudden jump in each series."""
    for column in ("payroll", "outgo", "income", "benefit_tax", "gdp", "cpi"):
        values = getattr(p, column)
        if values is None:
            continue
        before, after = values[:-1], values[1:]
        smaller, larger = np.minimum(before, after), np.maximum(before, after)
        jumps = (smaller > 0) & (larger > _JUMP * smaller)
        if jumps.any():
            index = jumps.argmax()
            yield (
                f"{p.base if column == 'payroll' else column} jumps from {before[index]:,.6g} to "
                f"{after[index]:,.6g} in {p.first_year + index + 1}; check that cell."
            )
