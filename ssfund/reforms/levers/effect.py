"""What a change does to a projection. Factors multiply and points add, so order does not matter."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from ssfund.core.ledger import Amount


@dataclass(frozen=True)
class Effect:
    """By year: factors on outgo, the tax on benefits and the tax base; then points.

    `trend` is the part of `outgo` that goes on for ever, as indexing does. `tax_rate` is in points
    of the final base, and `interest` in points of yield. The rest are in points of payroll, but
    `equities` and `equity_risk`, which are as in `projection.Changed`.
    """

    outgo: Amount = 1.0
    benefit_tax: Amount = 1.0
    tax_base: Amount = 1.0
    trend: Amount = 1.0
    tax_rate: Amount = 0.0
    interest: Amount = 0.0
    other_income: Amount = 0.0
    added_cost: Amount = 0.0
    added_income: Amount = 0.0
    added_benefit_tax: Amount = 0.0
    equities: Amount = 0.0
    equity_risk: float = 0.0


def combined(effects: Iterable[Effect]) -> Effect:
    """All the effects at once."""
    total = Effect()
    for effect in effects:
        both: dict[str, Any] = {}
        for part in fields(Effect):
            ours, theirs = getattr(total, part.name), getattr(effect, part.name)
            both[part.name] = ours * theirs if part.default else ours + theirs
        total = Effect(**both)
    return total
