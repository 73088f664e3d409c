"""How a fund fares, in figures and in words."""

from dataclasses import dataclass, replace

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array, first_index
from ssfund.core.projection import Projection, side_of
from ssfund.core.remarks import Remark, Topic
from ssfund.core.words import money, of_all

from .accounts import IN_BALANCE, Accounts, is_in_balance
from .funded import funded_words
from .horizon import summary_years
from .kind import Kind, kind_of
from .shortfall import shortfall_words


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


def depletion_sentence(
    projection: Projection, accounts: Accounts, kind: Kind | None = None
) -> Remark:
    """The verdict on a scheme, by the question of its kind: by default, the projection's own."""
    kind = kind or kind_of(projection)
    if is_in_balance(projection):
        words = (
            f"Income and outgo are in balance in every year through {projection.last_year}, within "
            f"the table's rounding: they differ by at most {IN_BALANCE:.1%}."
        )
    elif kind is Kind.PAY_AS_YOU_GO:
        words = shortfall_words(projection, accounts)
    else:
        words = _depletion(projection, accounts)
    if kind is Kind.FUNDED:
        words = f"{funded_words(projection)} {words}"
    return Remark(words, topic=Topic.VERDICT)


def _depletion(projection: Projection, accounts: Accounts) -> str:
    debt, last = Debt.of(projection, accounts.in_debt()), projection.last_year
    if debt.first is None:
        return f"{side_of(projection)} fund is not depleted by {last}, when the data ends."
    return (
        f"{side_of(projection)} fund is depleted in {debt.first}. Income then pays "
        f"{payable_words(projection, accounts)}"
    )


def payable_words(projection: Projection, accounts: Accounts) -> str:
    """What follows "income pays", to the full stop, of a fund that is depleted."""
    debt, last = Debt.of(projection, accounts.in_debt()), projection.last_year
    payable = accounts.payable()
    sentence = f"{of_all(payable[debt.years[0] - projection.first_year])}% of benefits"
    if debt.first == last:
        return f"{sentence}."
    cuts = Debt.of(projection, accounts.cut_years())
    if len(cuts.years) == last - debt.years[0] + 1:
        return f"{sentence}, and {of_all(payable[-1])}% in {last}."
    repaid = "" if last in debt.years else ", which later surpluses would repay"
    return (
        f"{sentence}. With cuts in {cuts}, it pays in full in the other years. Paying in full "
        f"throughout means debt in {debt}{repaid}."
    )


def gap_of(projection: Projection, kind: Kind) -> float:
    """Minus the actuarial balance, but with no final fund for a pay-as-you-go scheme."""
    last = summary_years(projection) - 1
    return -float(Accounts.of(projection).actuarial_balance(last, kind.final_fund))


def has_idle_yield(before: Projection, after: Projection) -> bool:
    """Whether a change raises the yield of a fund that is in debt in some year.

    The balance then improves because later shortfalls are discounted more, which closes no gap.
    """
    is_raised = (after.interest_rate > before.interest_rate).any()
    return bool(is_raised and Accounts.of(after).in_debt().any())


def extra_interest(before: Projection, after: Projection) -> str:
    """The interest that a change's new yield adds while the fund lasts, as an amount in words."""

    def earned(p: Projection) -> float:
        accounts = Accounts.of(p)
        return float(accounts.interest[: first_index(accounts.in_debt())].sum())

    at_old_yield = replace(after, interest_rate=before.interest_rate)
    return money(earned(after) - earned(at_old_yield), after.unit)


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
        return cls(
            float(accounts.actuarial_balance(last)),
            -float(accounts.shortfall_rate[last]),
            Debt.of(projection, accounts.in_debt()[: last + 1]),
            Debt.of(projection, accounts.in_debt()),
        )
