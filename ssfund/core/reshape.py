"""Copies of a projection at another scale, or over other years."""

from dataclasses import replace
from typing import Any

import numpy as np

from .ledger import Amount, Array
from .projection import AMOUNTS, SERIES, Projection, subsidy_of


def rescale(projection: Projection, payroll: Amount, outgo: Amount) -> Projection:
    """Scale payroll and outgo by year. Each other flow moves with the one that it follows."""
    taxed, subsidy = projection.tax_on_benefits, subsidy_of(projection)
    with_outgo = {"income": taxed + subsidy, "other_income": subsidy}
    with_outgo |= {"outgo": projection.outgo, "benefit_tax": taxed}
    scaled: dict[str, Any] = {
        name: (values - with_outgo.get(name, 0)) * payroll + with_outgo.get(name, 0) * outgo
        for name in AMOUNTS
        if name != "cpi" and (values := getattr(projection, name)) is not None
    }
    return replace(projection, **scaled)


def at_rows(projection: Projection, rows: Array, **facts: Any) -> Projection:
    """A copy with the years at these positions, and any other `facts` changed."""
    series = {n: values[rows] for n in SERIES if (values := getattr(projection, n)) is not None}
    return replace(projection, **series | facts)


def held(projection: Projection, count: int) -> Projection:
    """A projection cut to `count` years, or with its last year's values repeated up to them."""
    return at_rows(projection, np.minimum(np.arange(count), len(projection) - 1))


def carried_on(p: Projection, count: int, payroll: float, outgo: float) -> Projection:
    """A projection of at least `count` years. Added ones grow by the given yearly factors."""
    after = np.maximum(np.arange(max(count, len(p))) - len(p) + 1, 0)
    return rescale(replace(held(p, len(after)), cpi=None), payroll**after, outgo**after)
