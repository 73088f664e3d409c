"""A projection after an effect."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import (
    Changed,
    Projection,
    base_words,
    changed_in,
    other_income_of,
    payroll_tax_of,
    subsidy_of,
    tax_base_of,
)
from ssfund.reforms.levers.effect import Effect


def under(p: Projection, effect: Effect, settling: Iterable[tuple[str, int]]) -> Projection:
    """The projection after an effect. Its `payroll` stays current law's."""
    points, base = p.payroll / 100, tax_base_of(p) * effect.tax_base
    taxed = p.tax_on_benefits * effect.benefit_tax
    before, subsidy = changed_in(p), subsidy_of(p)
    transfers = before.transfers * other_income_of(p) + effect.other_income * points
    other = other_income_of(p) + subsidy * (effect.outgo - 1) + effect.other_income * points
    income = None
    if p.income is not None or any(map(np.any, (effect.tax_rate, effect.added_income, other))):
        tax = payroll_tax_of(p) * effect.tax_base + effect.tax_rate / 100 * base
        for year in p.years[tax < -1e-9 * base][:1]:
            raise SsfundError(f"{base_words(p).tax_rate} falls below zero in {year}")
        income = tax + taxed + other + effect.added_income * points
    # Ending the tax on benefits can overshoot zero by the rounding of published rates.
    taxed = np.maximum(taxed + effect.added_benefit_tax * points, 0)
    outgo = p.outgo * effect.outgo + effect.added_cost * points
    changed = Changed(
        p.first_year,
        before.steps * _ratio(outgo, p.outgo * effect.trend, 1),
        _ratio(transfers, other, 0),
        before.equities + effect.equities,
        effect.equity_risk or before.equity_risk,
        (*before.settling, *settling),
    )
    return replace(
        p,
        _changed=changed,
        outgo=outgo,
        interest_rate=p.interest_rate + effect.interest,
        income=income,
        benefit_tax=taxed if taxed.any() or p.benefit_tax is not None else None,
        other_income=other if other.any() else None,
        tax_base=None if np.array_equal(base, p.payroll) else base,
    )


def _ratio(part: Array, whole: Array, otherwise: float) -> Array:
    known = (part > 0) & (whole > 0)
    ratio: Array = np.divide(part, whole, out=np.full(len(part), float(otherwise)), where=known)
    return ratio
