"""Copies of a projection at another scale, or over other years."""

from dataclasses import replace
from typing import Any

import numpy as np

from .fund.accounts import Accounts
from .ledger import Amount, Array
from .projection import (
    AMOUNTS,
    SERIES,
    Projection,
    subsidy_of,
)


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


def _rows(projection: Projection, rows: Array, **facts: Any) -> Projection:
    series = {n: values[rows] for n in SERIES if (values := getattr(projection, n)) is not None}
    return replace(projection, **series | facts)


def held(projection: Projection, count: int) -> Projection:
    """A projection cut to `count` years, or with its last year's values repeated up to them."""
    return _rows(projection, np.minimum(np.arange(count), len(projection) - 1))


def starting_in(p: Projection, year: int, reserve: float | None = None) -> Projection:
    """A projection from a later year. Unless it is given, the reserve is rolled forward to it."""
    first, notes = year - p.first_year, p.notes
    if first == 0:
        return p
    if reserve is None and p.reserve is not None and p.income is not None:
        reserve = float(Accounts.of(p).fund[first - 1])
        notes += (f"The reserve at the start of {year} is that of {p.first_year}, rolled forward.",)
    return _rows(p, np.arange(first, len(p)), first_year=year, reserve=reserve, notes=notes)


def carried_on(p: Projection, count: int, payroll: float, outgo: float) -> Projection:
    """A projection of at least `count` years. Added ones grow by the given yearly factors."""
    after = np.maximum(np.arange(max(count, len(p))) - len(p) + 1, 0)
    return rescale(replace(held(p, len(after)), cpi=None), payroll**after, outgo**after)
