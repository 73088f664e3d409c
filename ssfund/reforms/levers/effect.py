"""What a change does to a projection. Factors multiply and points add, so order does not matter."""

from collections.abc import Iterable
from dataclasses import dataclass

from ssfund.core.ledger import Amount


@dataclass(frozen=True, kw_only=True)
class Effect:
    """Each field is one number, or one for each year. The defaults change nothing."""

    # Factors
    outgo: Amount = 1.0
    benefit_tax: Amount = 1.0
    tax_base: Amount = 1.0
    trend: Amount = 1.0  # the part of `outgo` that goes on for ever, as indexing does

    # Points
    tax_rate: Amount = 0.0  # of the final tax base
    interest: Amount = 0.0  # of yield
    other_income: Amount = 0.0  # of payroll, as are the next three
    added_cost: Amount = 0.0
    added_income: Amount = 0.0
    added_benefit_tax: Amount = 0.0
    equities: Amount = 0.0  # this and the next are as in `projection.Changed`
    equity_risk: float = 0.0


def combined(effects: Iterable[Effect]) -> Effect:
    """All the effects at once."""
    total = Effect()
    for effect in effects:
        total = Effect(
            outgo=total.outgo * effect.outgo,
            benefit_tax=total.benefit_tax * effect.benefit_tax,
            tax_base=total.tax_base * effect.tax_base,
            trend=total.trend * effect.trend,
            tax_rate=total.tax_rate + effect.tax_rate,
            interest=total.interest + effect.interest,
            other_income=total.other_income + effect.other_income,
            added_cost=total.added_cost + effect.added_cost,
            added_income=total.added_income + effect.added_income,
            added_benefit_tax=total.added_benefit_tax + effect.added_benefit_tax,
            equities=total.equities + effect.equities,
            equity_risk=total.equity_risk + effect.equity_risk,
        )
    return total
