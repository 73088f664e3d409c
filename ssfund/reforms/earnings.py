"""The distribution of pay, and what taxing more of it brings in."""

from typing import NamedTuple

import numpy as np

from ..errors import SsfundError
from ..ledger import Array
from ..schedule import path
from .economy import Economy
from .levers import Levers
from .model import INDEX_LAG, ReformModel

_POINTS = 32
# The open top band is taken to end at this many times its start.
_TOP = 100


def distribution(model: ReformModel) -> tuple[Array, Array]:
    """Rising pay in multiples of the maximum, and the earners at each.

    A power law in each band keeps its mean. Pay above the maximum is then stretched until the
    law's share of all pay is taxable.
    """
    starts = model.wage_bands
    ratios = np.append(starts[1:] / starts[:-1], _TOP)[:, None] ** (
        (np.arange(_POINTS) + 0.5) / _POINTS
    )
    low, high = np.full((len(starts), 1), -30.0), np.full((len(starts), 1), 30.0)
    for _ in range(40):
        power = (low + high) / 2
        shares = ratios**power
        shares /= shares.sum(axis=1, keepdims=True)
        too_low = (shares * ratios).sum(axis=1, keepdims=True) < (model.wage_means / starts)[
            :, None
        ]
        low, high = np.where(too_low, power, low), np.where(too_low, high, power)
    pay, earners = (
        (starts[:, None] * ratios).ravel(),
        (shares * model.wage_earners[:, None]).ravel(),
    )
    taxable, excess = np.minimum(pay, 1), np.maximum(pay - 1, 0)
    if not excess @ earners > 0:
        raise SsfundError(f"the wages of the reform model {model.name} do not pass the maximum")
    stretch = (100 / model.law.taxable_share - 1) * (taxable @ earners) / (excess @ earners)
    return taxable + stretch * excess, earners


class Reach(NamedTuple):
    """By year, in multiples of current law's maximum: the reformed maximum, and the pay above which
    tax starts again. That is infinite while there is no such tax."""

    top: Array
    above: Array

    def credited(self, levers: Levers, pay: Array) -> Array:
        """Newly taxed pay times its factor in the formula. The year is on the first axis."""
        raised, above = self.newly_taxed(pay)
        share, extra = levers.taxable_share, levers.tax_above_maximum
        credit: Array = raised * (share.credit if share else 0) + above * (
            extra.credit if extra else 0
        )
        return credit / 100

    def newly_taxed(self, pay: Array) -> tuple[Array, Array]:
        """The pay that a higher maximum brings in, and that which is taxed above it."""
        raised = np.minimum(pay, self.top[:, None]) - np.minimum(pay, 1)
        return raised, np.maximum(pay - self.above[:, None], 0)


def reach(economy: Economy, levers: Levers, years: Array) -> Reach:
    """How far up the tax goes."""
    top, above = np.ones(len(years)), np.full(len(years), np.inf)
    if levers.taxable_share is not None:
        pay, earners = distribution(economy.model)
        taxable = np.cumsum(pay * earners) + pay * (earners.sum() - np.cumsum(earners))
        now = economy.model.law.taxable_share
        percent = path(levers.taxable_share.percent, years, now)
        top = np.where(percent == now, 1, np.interp(percent, 100 * taxable / taxable[-1], pay))
    if (extra := levers.tax_above_maximum) is not None:
        threshold = np.maximum(extra.above / economy.maximum(years), top)
        above = np.where(years >= extra.start, threshold, np.inf)
    return Reach(top, above)


class Taxes(NamedTuple):
    """By year, as shares of current-law payroll: the base of the whole tax, a tax at its own rate,
    and `Reach.credited`. `wage_fall` is the share by which the wage index is lower."""

    base: Array
    surtax: Array
    credited: Array
    wage_fall: Array


def taxes(economy: Economy, levers: Levers) -> Taxes:
    """What the levers on the maximum bring in. Pay falls by the employer's half of the new tax."""
    law, count = economy.model.law, len(economy.years)
    if levers.taxable_share is None and levers.tax_above_maximum is None:
        return Taxes(np.ones(count), *np.zeros((3, count)))
    pay, earners = distribution(economy.model)
    limits, payroll = reach(economy, levers, economy.years), np.minimum(pay, 1) @ earners
    own_rate = levers.tax_above_maximum.rate if levers.tax_above_maximum else None
    raised, above = limits.newly_taxed(pay)
    added = law.payroll_tax * raised + (law.payroll_tax if own_rate is None else own_rate) * above
    fall = added / 2 / (100 + law.other_employer_tax)
    wage_fall = fall @ earners / (pay @ earners)

    # The maximum follows the lower index, and so does a threshold that it has overtaken.
    top = limits.top * (1 - np.concatenate([np.zeros(INDEX_LAG), wage_fall])[:count])
    after = Reach(top, np.where(limits.above == limits.top, top, limits.above))
    raised, above = after.newly_taxed(pay - fall)
    under = 1 + (raised + np.minimum(pay - fall, 1) - np.minimum(pay, 1)) @ earners / payroll
    over = above @ earners / payroll
    credited = limits.credited(levers, pay - fall) @ earners / payroll
    if own_rate is None:
        return Taxes(under + over, np.zeros(count), credited, wage_fall)
    return Taxes(under, own_rate / 100 * over, credited, wage_fall)
