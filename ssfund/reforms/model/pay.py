"""The distribution of pay, and what taxing more of it brings in.

Pay is in multiples of current law's maximum.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import BY_FORMULA, Credit, UsLaw

from .parameters import INDEX_LAG, ReformModel

# Points in each of the model's bands of pay.
_POINTS = 32
# The open top band is taken to end at this many times its start.
_TOP = 100


class PayDistribution(NamedTuple):
    """Rising points of pay, and the earners at each."""

    pay: Array
    earners: Array


@lru_cache(maxsize=4)
def pay_distribution(model: ReformModel) -> PayDistribution:
    """The distribution of yearly pay, made from the model's bands.

    Within a band it follows a power law, whose power is found by bisection so that the band has its
    known mean.

    Pay above the maximum is then stretched until the law's share of all pay is taxable.
    """
    starts = model.wage_bands[:, None]
    means = model.wage_means[:, None] / starts
    ends = np.append(starts[1:] / starts[:-1], _TOP)[:, None]
    points = ends ** ((np.arange(_POINTS) + 0.5) / _POINTS)  # these three are over the start
    low = np.full(starts.shape, -30.0)
    high = np.full(starts.shape, 30.0)
    for _ in range(40):
        power = (low + high) / 2
        shares = points**power
        shares /= shares.sum(axis=1, keepdims=True)
        is_too_low = (shares * points).sum(axis=1, keepdims=True) < means
        low = np.where(is_too_low, power, low)
        high = np.where(is_too_low, high, power)
    pay = (starts * points).ravel()
    earners = (shares * model.wage_earners[:, None]).ravel()

    taxable = np.minimum(pay, 1)
    excess = np.maximum(pay - 1, 0)
    if not excess @ earners > 0:
        raise SsfundError(f"the wages of the reform model {model.name} do not pass the maximum")
    stretch = (100 / model.law.taxable_share - 1) * (taxable @ earners) / (excess @ earners)
    return PayDistribution(taxable + stretch * excess, earners)


def newly_taxed(pay: Array, maximum: Array, threshold: Array) -> tuple[Array, Array]:
    """The taxed pay that a new maximum adds (or takes away), and the pay above a threshold."""
    return np.minimum(pay, maximum) - np.minimum(pay, 1), np.maximum(pay - threshold, 0)


def flat_credit(credit: Credit) -> float:
    """The factor on newly taxed pay, as a share; none if it runs through the formula."""
    return 0.0 if isinstance(credit, str) else credit / 100


def lagged(wage_fall: Array) -> Array:
    """A yearly fall in the wage index, moved to the years in which the law's amounts follow it."""
    return np.append(np.zeros(INDEX_LAG), wage_fall)[:-INDEX_LAG]


class CountedPay(NamedTuple):
    """Changes in the pay that the formula counts, by year and point of `pay_distribution`."""

    first_row: int  # the position in `Law.years` of the first of those years
    dropped: Array | None  # the share of taxed pay that a lower maximum leaves out
    added: Array | None  # in multiples of mean taxed pay


class Taxes(NamedTuple):
    """What the levers on the maximum do, in each of the law's years.

    The first three are shares of current-law payroll.
    """

    tax_base: Array  # the pay that bears the whole tax
    surtax: Array  # the income from a tax at its own rate
    credited: Array  # newly taxed pay times its flat credit
    wage_fall: Array  # the share by which the wage index is lower
    counted_pay: CountedPay | None = None


@lru_cache(maxsize=4)
def taxes_under(model: ReformModel, law: UsLaw) -> Taxes:
    """What the levers on the maximum bring in. Pay falls by the employer's half of the new tax.

        fall = (t · R + r · A) / 2 / (100 + e)

    R is the pay that a new maximum brings in, and t the payroll tax. A is the pay above the
    threshold, and r its rate. e is the employer's other tax on pay.
    """
    count = len(law.years)
    taxes = Taxes(
        tax_base=np.ones(count),
        surtax=np.zeros(count),
        credited=np.zeros(count),
        wage_fall=np.zeros(count),
    )
    is_changed = (law.maximum_ratio != 1) | np.isfinite(law.threshold_ratio)
    if not is_changed.any():
        return taxes
    first_row = int(is_changed.argmax())
    rows = slice(first_row, None)
    maximum = law.maximum_ratio[rows, None]
    threshold = law.effective_threshold[rows, None]
    payroll_tax = model.law.payroll_tax
    rate = payroll_tax if law.surtax_rate is None else law.surtax_rate[rows, None]

    everyone = pay_distribution(model)
    payroll = np.minimum(everyone.pay, 1) @ everyone.earners
    # Nothing changes for pay that is well under both maximums.
    is_reached = everyone.pay > min(maximum.min(), 1) / 2
    pay = everyone.pay[is_reached]
    earners = everyone.earners[is_reached]

    raised_before_fall, above = newly_taxed(pay, maximum, threshold)
    new_tax = payroll_tax * raised_before_fall + rate * above
    fall = new_tax / 2 / (100 + model.law.other_employer_tax)
    lower_pay = pay - fall
    taxes.wage_fall[rows] = fall @ earners / (everyone.pay @ everyone.earners)

    # The maximum follows the lower index, and so does a threshold that it has overtaken.
    lower_maximum = maximum * (1 - lagged(taxes.wage_fall[rows]))[:, None]
    lower_threshold = np.where(threshold == maximum, lower_maximum, threshold)
    under = np.minimum(lower_pay, lower_maximum) - np.minimum(pay, 1)
    share_above = np.maximum(lower_pay - lower_threshold, 0) @ earners / payroll
    taxes.tax_base[rows] += under @ earners / payroll
    if law.surtax_rate is None:
        taxes.tax_base[rows] += share_above
    else:
        taxes.surtax[rows] = law.surtax_rate[rows] / 100 * share_above

    raised, above = newly_taxed(lower_pay, maximum, threshold)
    credits = [(np.maximum(raised, 0), law.maximum_credit), (above, law.threshold_credit)]
    for new_pay, credit in credits:
        taxes.credited[rows] += new_pay @ earners * flat_credit(credit) / payroll

    def at_every_point(values: Array) -> Array:
        return np.pad(values, [(0, 0), (len(everyone.pay) - len(pay), 0)])

    dropped = None
    if (maximum < 1).any():
        dropped = at_every_point(-np.minimum(raised_before_fall, 0) / np.minimum(pay, 1))
    added = None
    if law.credits_by_formula:
        by_formula = sum(new_pay for new_pay, credit in credits if credit == BY_FORMULA)
        added = at_every_point(by_formula * (everyone.earners.sum() / payroll))
    if dropped is None and added is None:
        return taxes
    return taxes._replace(counted_pay=CountedPay(first_row, dropped, added))
