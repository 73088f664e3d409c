"""How a fund fares, in figures and in words."""

from typing import Any

from ..ledger import Array, depletion_index
from ..projection import Projection
from .accounts import Accounts
from .horizon import summary_years


def depletion_year(projection: Projection, fund: Array) -> int | None:
    """The first year that `fund` ends in debt."""
    index = int(depletion_index(fund))
    return projection.first_year + index if index < len(fund) else None


def depletion_sentence(projection: Projection, accounts: Accounts) -> str:
    """When the fund runs out and what it can pay then, in words."""
    year = depletion_year(projection, accounts.fund)
    if year is None:
        return f"The fund is not depleted by {projection.last_year}, when the data ends."
    payable = accounts.payable()
    sentence = (
        f"The fund is depleted in {year}. Income then pays "
        f"{payable[year - projection.first_year]:.0f}% of benefits, and {payable[-1]:.0f}% in "
        f"{projection.last_year}."
    )
    if accounts.fund[-1] >= 0:
        sentence += " Later surpluses would repay the debt."
    return sentence


def outcome(projection: Projection) -> dict[str, Any]:
    """The actuarial balance, the last year's balance and the depletion year."""
    accounts, last = Accounts.of(projection), summary_years(projection) - 1
    surplus = accounts.payroll_tax + accounts.benefit_tax - accounts.outgo
    return {
        "actuarial_balance": float(accounts.actuarial_balance(last)),
        "final_year_balance": 100 * surplus[last] / accounts.payroll[last],
        "depletion_year": depletion_year(projection, accounts.fund[: last + 1]),
    }
