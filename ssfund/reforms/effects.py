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


def with_effect(
    p: Projection, effect: Effect, phase_in_ends: Iterable[tuple[str, int]]
) -> Projection:
    """The projection after an effect. Its `payroll` stays current law's.

        outgo′ = outgo · effect.outgo + added cost
        payroll tax′ = payroll tax · effect.tax_base + effect.tax_rate · tax base′
        income′ = payroll tax′ + tax on benefits′ + other income′ + added income

    A prime marks a value after the effect. Other income that is a subsidy follows outgo.
    """
    point = p.payroll / 100
    before = changed_in(p)
    outgo = p.outgo * effect.outgo + effect.added_cost * point
    tax_base = tax_base_of(p) * effect.tax_base
    benefit_tax = p.tax_on_benefits * effect.benefit_tax
    new_transfers = effect.other_income * point
    transfers = before.transfers * other_income_of(p) + new_transfers
    other_income = other_income_of(p) + subsidy_of(p) * (effect.outgo - 1) + new_transfers

    income = None
    adds_income = np.any(effect.tax_rate) or np.any(effect.added_income) or other_income.any()
    if p.income is not None or adds_income:
        payroll_tax = payroll_tax_of(p) * effect.tax_base + effect.tax_rate / 100 * tax_base
        negative_in = p.years[payroll_tax < -1e-9 * tax_base]
        if len(negative_in):
            raise SsfundError(f"{base_words(p).tax_rate} falls below zero in {negative_in[0]}")
        income = payroll_tax + benefit_tax + other_income + effect.added_income * point
    # `added_income` already holds this part. Ending the tax on benefits can overshoot zero by the
    # rounding of published rates.
    benefit_tax = np.maximum(benefit_tax + effect.added_benefit_tax * point, 0)

    changed = Changed(
        first_year=p.first_year,
        steps=before.steps * _ratio(outgo, p.outgo * effect.trend, otherwise=1),
        transfers=_ratio(transfers, other_income, otherwise=0),
        equities=before.equities + effect.equities,
        equity_risk=effect.equity_risk or before.equity_risk,
        phase_in_ends=(*before.phase_in_ends, *phase_in_ends),
    )
    return replace(
        p,
        _changed=changed,
        outgo=outgo,
        interest_rate=p.interest_rate + effect.interest,
        income=income,
        benefit_tax=benefit_tax if benefit_tax.any() or p.benefit_tax is not None else None,
        other_income=other_income if other_income.any() else None,
        tax_base=None if np.array_equal(tax_base, p.payroll) else tax_base,
    )


def _ratio(part: Array, whole: Array, otherwise: float) -> Array:
    """`part` over `whole` by year, or `otherwise` where either is not above zero."""
    known = (part > 0) & (whole > 0)
    ratio: Array = np.divide(part, whole, out=np.full(len(part), float(otherwise)), where=known)
    return ratio
