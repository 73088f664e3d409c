"""The fund's accounts, and the measures that rest on them, for one path or many."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssfund.core.ledger import (
    MID_YEAR,
    Amount,
    Array,
    EndCondition,
    Ledger,
    least,
    percent_of,
    solve,
)
from ssfund.core.projection import (
    Projection,
    changed_in,
    income_of,
    ledger_of,
    other_income_of,
    payroll_tax_of,
    reserve_of,
    subsidy_of,
    tax_base_of,
)

_ROUNDING = 1e-11
# Income that is within this share of outgo year after year differs from it by a table's rounding.
IN_BALANCE = 0.001
# Fewer such years than this may be chance.
_BALANCED_YEARS = 3
# Rounding leaves income short in at most this share of such years.
_MOST_SHORT = 0.75


def following_outgo(outgo: Array, steps: Array) -> Array:
    """Each year's next outgo. After the last year T it is O(T)² / O(T−1), less a change's step."""
    last, previous = outgo[..., -1:], outgo[..., -2:-1] * (steps[-1] / steps[-2])
    beyond = last * (last / np.where(previous > 0, previous, np.where(last > 0, last, 1)))
    return np.concatenate([outgo[..., 1:], beyond], axis=-1)


def next_outgo_of(projection: Projection) -> Array:
    """A projection's outgo in the year after each."""
    return following_outgo(projection.outgo, changed_in(projection).steps)


def _in_balance(projection: Projection) -> Array:
    """The first years, for as long as income equals outgo but for rounding.

    Rounding falls both ways, so income that is short in nearly all of them is a real deficit.
    """
    short, outgo = projection.outgo - income_of(projection), projection.outgo
    near = np.logical_and.accumulate(np.abs(short) <= IN_BALANCE * outgo)
    is_deficit = (short > _ROUNDING * outgo)[near].sum() > _MOST_SHORT * near.sum()
    return np.zeros_like(near) if is_deficit else near


def is_in_balance(projection: Projection) -> bool:
    """Whether it opens with no debt, and is in balance in every year."""
    return bool(_in_balance(projection)[-1]) and reserve_of(projection) >= 0


def _rounding_of(projection: Projection, ledger: Ledger) -> Amount:
    """By year, the most that the rounding of those first years could have put the fund in debt."""
    in_balance = _in_balance(projection)
    if in_balance.sum() < min(_BALANCED_YEARS, len(projection)):
        return 0.0
    return ledger.fund(0, ledger.value(IN_BALANCE * projection.outgo * in_balance))


def yearly_growth(series: Array, last: int, window: int) -> Array:
    """The mean yearly growth factor over the `window` years that end at position `last`."""
    growth: Array = (series[..., last] / series[..., last - window]) ** (1 / window)
    return growth


@dataclass(frozen=True, eq=False)
class Accounts:
    """Yearly flows with the year on the last axis. `last` is always a horizon's position.

    `subsidy` is the part of `other_income` that follows outgo. `steps` is as in `Changed`. A
    debt of up to `rounding` is only that of a table's rounding. On random paths, `indexing` may
    have the factor by which indexing rules put benefits above those of the central path.
    """

    ledger: Ledger
    reserve: float
    payroll: Array
    outgo: Array
    payroll_tax: Array
    benefit_tax: Array
    other_income: Array
    subsidy: Array
    tax_base: Array
    steps: Array
    tax_timing: float
    benefit_tax_timing: float
    rounding: Amount = 0.0
    indexing: Array | None = None

    @classmethod
    def of(cls, projection: Projection) -> "Accounts":
        """The accounts of a projection that has income and a reserve."""
        ledger = ledger_of(projection)
        return cls(
            ledger=ledger,
            payroll=projection.payroll,
            outgo=projection.outgo,
            payroll_tax=payroll_tax_of(projection),
            other_income=other_income_of(projection),
            subsidy=subsidy_of(projection),
            tax_base=tax_base_of(projection),
            steps=changed_in(projection).steps,
            reserve=reserve_of(projection),
            benefit_tax=projection.tax_on_benefits,
            tax_timing=projection.tax_timing,
            benefit_tax_timing=projection.benefit_tax_timing,
            rounding=_rounding_of(projection, ledger),
        )

    @property
    def next_outgo(self) -> Array:
        """The outgo of the year after each."""
        return following_outgo(self.outgo, self.steps)

    @property
    def income(self) -> Array:
        """All income but interest."""
        income: Array = self.payroll_tax + self.benefit_tax + self.other_income
        return income

    @property
    def shortfall_rate(self) -> Array:
        """Each year's outgo less its income, in percent of payroll."""
        return percent_of(self.outgo - self.income, self.payroll)

    @property
    def is_short(self) -> Array:
        """The years in which outgo exceeds income."""
        is_short: Array = self.outgo - self.income > _ROUNDING * self.outgo
        return is_short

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
        other = self.ledger.value(self.other_income)
        return self.ledger.fund(self.reserve, taxes + other - self.net_outgo_value)

    @property
    def interest(self) -> Array:
        """What the fund earns in each year, or owes on its debt."""
        interest: Array = self.fund - self.opening(self.fund) - self.income + self.outgo
        return interest

    def in_debt(self, fund: Array | None = None) -> Array:
        """Which years end in debt. A fund that is solved to be zero misses it by rounding."""
        slack = self.rounding + _ROUNDING * self.outgo
        debt: Array = (self.fund if fund is None else fund) < -slack
        return debt

    @property
    def tax_rate(self) -> Array:
        """Payroll tax in percent of its base."""
        return percent_of(self.payroll_tax, self.tax_base)

    def raised(self, points: Amount) -> Array:
        """What a payroll tax rise, in points by year, adds to each year-end balance."""
        return self.ledger.fund(0, self.ledger.value(points / 100 * self.tax_base, self.tax_timing))

    def saved(self, percent: Amount) -> Array:
        """What a benefit cut, in percent by year, adds to each year-end balance."""
        own = self.net_outgo_value - self.ledger.value(self.subsidy)
        return self.ledger.fund(0, percent / 100 * own)

    @cached_property
    def per_point(self) -> Array:
        """What one more point of payroll tax in every year adds to each year-end balance."""
        return self.raised(1.0)

    def opening(self, fund: Array) -> Array:
        """The 1 January balances that go with year-end balances."""
        first = np.full((*fund.shape[:-1], 1), self.reserve)
        return np.concatenate([first, fund[..., :-1]], axis=-1)

    def worth(self, flow: Array, last: int) -> Array:
        """The value of a mid-year flow through a horizon."""
        value: Array = self.ledger.value(flow)[..., : last + 1].sum(axis=-1)
        return value

    def rise(self, last: int, condition: EndCondition, per_unit: Array | None = None) -> Array:
        """The rise, level unless `per_unit` gives another shape, that meets an end condition."""
        per_unit = self.per_point if per_unit is None else per_unit
        return solve(self.fund[..., : last + 1], per_unit[..., : last + 1], condition)

    def solvency_rise(self, last: int, per_unit: Array | None = None) -> Array:
        """The least such rise with which no year through the horizon ends in debt."""
        per_unit = self.per_point if per_unit is None else per_unit
        return least(self.fund[..., : last + 1], per_unit[..., : last + 1])

    def shortfall(self, last: int, final_fund: float = 1.0) -> Array:
        """The value of `final_fund` times the next year's outgo less the fund, at the horizon."""
        missing = final_fund * self.next_outgo[..., last] - self.fund[..., last]
        value: Array = missing * self.ledger.to_year_end[..., last]
        return value

    def balancing_rise(self, last: int) -> Array:
        """The actuarial deficit as a tax rate: the shortfall in percent of the tax base."""
        return percent_of(self.shortfall(last), self.worth(self.tax_base, last))

    def actuarial_balance(self, last: int, final_fund: float = 1.0) -> Array:
        """Minus the shortfall, in percent of payroll."""
        # The Trustees value payroll at mid-year here, whenever the tax on it arrives.
        return -percent_of(self.shortfall(last, final_fund), self.worth(self.payroll, last))

    def summarized_cost(self, last: int, final_fund: float = 1.0) -> Array:
        """The value of outgo and of that final fund, in percent of the value of payroll."""
        target = final_fund * self.next_outgo[..., last] * self.ledger.to_year_end[..., last]
        return percent_of(self.worth(self.outgo, last) + target, self.worth(self.payroll, last))

    def payable(self) -> Array:
        """The percent of each year's benefits that its income can pay, at most 100."""
        income = self.payroll_tax + self.other_income - self.subsidy
        share: Array = np.fmin(
            percent_of(income, self.outgo - self.benefit_tax - self.subsidy), 100
        )
        return share

    def cut_years(self) -> Array:
        """Which years' benefits cannot be paid in full, by a fund that never borrows.

        Such a fund stays at zero while `fund` sinks into debt, and owes nothing afterwards. So it
        is empty in just those years in which the present value of that debt reaches a new high.
        """
        value = self.fund * self.ledger.to_year_end
        is_lowest = value <= np.minimum.accumulate(value, axis=-1)
        return np.asarray(self.in_debt() & is_lowest)

    def paid(self) -> Array:
        """The percent of each year's benefits that a fund which never borrows can pay."""
        return np.where(self.cut_years(), self.payable(), 100.0)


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
        payroll=accounts.tax_base[..., last],
        outgo=accounts.outgo[..., last] - accounts.other_income[..., last],
        benefit_tax=accounts.benefit_tax[..., last],
        growth=growth,
        interest=interest,
        tax_timing=accounts.tax_timing,
        benefit_tax_timing=accounts.benefit_tax_timing,
    )
