"""How a fund fares, in figures and in words."""

from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import Projection, side_of
from ssfund.core.remarks import Remark, Topic
from ssfund.core.words import of_all

from .accounts import IN_BALANCE, Accounts, is_in_balance
from .horizon import summary_years


@dataclass(frozen=True)
class Debt:
    """The years that a fund ends in debt: true if there are any, and printed as their spans."""

    years: tuple[int, ...]

    @classmethod
    def of(cls, projection: Projection, in_debt: Array) -> "Debt":
        """From a flag for each year."""
        return cls(tuple((projection.first_year + np.flatnonzero(in_debt)).tolist()))

    def __bool__(self) -> bool:
        return bool(self.years)

    def __str__(self) -> str:
        return spans(self.years)

    @property
    def first(self) -> int | None:
        """The year of depletion."""
        return self.years[0] if self.years else None

    @property
    def columns(self) -> dict[str, int | None]:
        """What a row says of its own borrowing."""
        return {"first_debt_year": self.first, "years_in_debt": len(self.years)}

    def through(self, year: int) -> "Debt":
        """That part of it which is no later than a year."""
        return Debt(tuple(each for each in self.years if each <= year))

    def warnings(self, what: str) -> list[str]:
        """Say that `what` rests on borrowing, if it does."""
        return [f"{what} rests on borrowing: the fund is in debt in {self}."] if self else []


def depletion_year(projection: Projection) -> int | None:
    """The year in which the fund runs out, over all the years of the data."""
    return Debt.of(projection, Accounts.of(projection).in_debt()).first


def depletion_sentence(projection: Projection, accounts: Accounts) -> Remark:
    """When the fund runs out and what it can pay then, in words."""
    return Remark(_depletion(projection, accounts), topic=Topic.VERDICT)


def _depletion(projection: Projection, accounts: Accounts) -> str:
    debt, last = Debt.of(projection, accounts.in_debt()), projection.last_year
    if is_in_balance(projection):
        return (
            f"Income and outgo are in balance in every year through {last}, within the table's "
            f"rounding: they differ by at most {IN_BALANCE:.1%}."
        )
    if debt.first is None:
        return f"{side_of(projection)} fund is not depleted by {last}, when the data ends."
    payable = accounts.payable()
    sentence = (
        f"{side_of(projection)} fund is depleted in {debt.first}. Income then pays "
        f"{of_all(payable[debt.first - projection.first_year])}% of benefits"
    )
    if debt.first == last:
        return f"{sentence}."
    if last in debt.years:
        return f"{sentence}, and {of_all(payable[-1])}% in {last}."
    return f"{sentence}. Paying in full means debt in {debt}, which later surpluses would repay."


@dataclass(frozen=True)
class Outcome:
    """A projection over its valuation period, with balances in percent of payroll.

    `debt` is in that period, and `all_debt` in every year of the data.
    """

    balance: float
    final_year_balance: float
    debt: Debt
    all_debt: Debt

    @classmethod
    def of(cls, projection: Projection) -> "Outcome":
        """The outcome of a projection that has income and a reserve."""
        accounts, last = Accounts.of(projection), summary_years(projection) - 1
        income = accounts.payroll_tax + accounts.benefit_tax + accounts.other_income
        return cls(
            float(accounts.actuarial_balance(last)),
            float(percent_of(income - accounts.outgo, accounts.payroll)[last]),
            Debt.of(projection, accounts.in_debt()[: last + 1]),
            Debt.of(projection, accounts.in_debt()),
        )
