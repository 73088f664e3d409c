"""The fund's accounts, and the measures that rest on them, for one path or many."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..ledger import MID_YEAR, Amount, Array, EndCondition, Ledger, solve
from ..projection import Projection, income_of, ledger_of, reserve_of


def following_outgo(outgo: Array) -> Array:
    """Each year's next outgo. After the last year T it is O(T)² / O(T−1)."""
    beyond = outgo[..., -1:] * (outgo[..., -1:] / outgo[..., -2:-1])
    return np.concatenate([outgo[..., 1:], beyond], axis=-1)


def yearly_growth(series: Array, last: int, window: int) -> Array:
    """The mean yearly growth factor over the `window` years that end at position `last`."""
    growth: Array = (series[..., last] / series[..., last - window]) ** (1 / window)
    return growth


@dataclass(frozen=True, eq=False)
class Accounts:
    """Yearly flows with the year on the last axis. `last` is always a horizon's position."""

    ledger: Ledger
    reserve: float
    payroll: Array
    outgo: Array
    payroll_tax: Array
    benefit_tax: Array
    tax_timing: float
    benefit_tax_timing: float

    @classmethod
    def of(cls, projection: Projection) -> "Accounts":
        """The accounts of a projection that has income and a reserve."""
        return cls(
            ledger=ledger_of(projection),
            payroll=projection.payroll,
            outgo=projection.outgo,
            payroll_tax=income_of(projection) - projection.tax_on_benefits,
            reserve=reserve_of(projection),
            benefit_tax=projection.tax_on_benefits,
            tax_timing=projection.tax_timing,
            benefit_tax_timing=projection.benefit_tax_timing,
        )

    @cached_property
    def net_outgo_value(self) -> Array:
        """The value of each year's outgo, less the tax on it."""
        taxed = self.ledger.value(self.benefit_tax, self.benefit_tax_timing)
        value: Array = self.ledger.value(self.outgo) - taxed
        return value

    @cached_property
    def fund(self) -> Array:
        """Year-end balances. After depletion they are negative: debt at the fund's interest."""
        taxes = self.ledger.value(self.payroll_tax, self.tax_timing)
        return self.ledger.fund(self.reserve, taxes - self.net_outgo_value)

    def raised(self, points: Amount) -> Array:
        """What a payroll tax rise, in points by year, adds to each year-end balance."""
        return self.ledger.fund(0, self.ledger.value(points / 100 * self.payroll, self.tax_timing))

    @cached_property
    def per_point(self) -> Array:
        """What one more point of payroll tax in every year adds to each year-end balance."""
        return self.raised(1.0)

    def opening(self, fund: Array) -> Array:
        """The 1 January balances that go with year-end balances."""
        first = np.full((*fund.shape[:-1], 1), self.reserve)
        return np.concatenate([first, fund[..., :-1]], axis=-1)

    def payroll_value(self, last: int) -> Array:
        """The value of payroll through a horizon."""
        value: Array = self.ledger.value(self.payroll)[..., : last + 1].sum(axis=-1)
        return value

    def rise(self, last: int, condition: EndCondition, per_unit: Array | None = None) -> Array:
        """The rise, level unless `per_unit` gives another shape, that meets an end condition."""
        per_unit = self.per_point if per_unit is None else per_unit
        return solve(self.fund[..., : last + 1], per_unit[..., : last + 1], condition)

    def actuarial_balance(self, last: int) -> Array:
        """The fund at the horizon less the next year's outgo, in percent of payroll, as values."""
        # The Trustees value payroll at mid-year here, whenever the tax on it arrives.
        per_point = self.ledger.fund(0, self.ledger.value(self.payroll / 100))
        return -self.rise(last, EndCondition(following_outgo(self.outgo)[..., last]), per_point)

    def payable(self) -> Array:
        """The percent of each year's benefits that its income can pay, at most 100."""
        share: Array = 100 * np.minimum(self.payroll_tax / (self.outgo - self.benefit_tax), 1)
        return share


def sustainable_tax(
    fund: Amount,
    *,
    payroll: Amount,
    outgo: Amount,
    benefit_tax: Amount,
    growth: Amount,
    interest: Amount,
    tax_timing: float = MID_YEAR,
    benefit_tax_timing: float = MID_YEAR,
) -> Array:
    """Lee and Yamagata's A.14 in yearly steps: the payroll tax, in percent, that lasts for ever.

    τ* = (O − B − (r − β) · F / ((1 + β) · √(1 + r))) / W when all flows come at mid-year.

    F is the year-end `fund`; W, O and B are that year's flows; `growth` is 1 + β and `interest`
    is 1 + r.
    """
    needed = outgo * interest**MID_YEAR - benefit_tax * interest**benefit_tax_timing
    spare_interest = fund * (interest - growth) / growth
    return np.asarray(100 * (needed - spare_interest) / (payroll * interest**tax_timing))


def tax_after(
    accounts: Accounts, fund: Amount, last: int, growth: Amount, interest: Amount
) -> Array:
    """The sustainable tax after a horizon at which the accounts hold `fund`."""
    return sustainable_tax(
        fund,
        payroll=accounts.payroll[..., last],
        outgo=accounts.outgo[..., last],
        benefit_tax=accounts.benefit_tax[..., last],
        growth=growth,
        interest=interest,
        tax_timing=accounts.tax_timing,
        benefit_tax_timing=accounts.benefit_tax_timing,
    )
