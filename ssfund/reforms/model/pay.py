"""The distribution of pay, and what taxing more of it brings in."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import BY_FORMULA, Credit, Law

from .parameters import INDEX_LAG, ReformModel

_POINTS = 32
# The open top band is taken to end at this many times its start.
_TOP = 100


@lru_cache(maxsize=4)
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

    @classmethod
    def of(cls, law: Law, rows: Array | slice) -> "Reach":
        """Under a law, in some of its years."""
        return cls(law.top[rows], law.reach_above[rows])

    def newly_taxed(self, pay: Array) -> tuple[Array, Array]:
        """The pay that the new maximum brings in or leaves out, and that which is taxed above it.

        The year is on the first axis.
        """
        raised = np.minimum(pay, self.top[:, None]) - np.minimum(pay, 1)
        return raised, np.maximum(pay - self.above[:, None], 0)


def flat_credit(credit: Credit) -> float:
    """The factor on newly taxed pay, as a share; none if it runs through the formula."""
    return 0.0 if isinstance(credit, str) else credit / 100


class Taxes(NamedTuple):
    """By year, as shares of current-law payroll: the base of the whole tax, a tax at its own rate,
    and newly taxed pay times its flat credit. The wage index is lower by the share `wage_fall`.

    By year and point of `distribution`, if there is any: the share of taxed pay that is `dropped`
    by a lower maximum, and the pay that is `added` to the formula, in multiples of mean taxed pay.
    """

    base: Array
    surtax: Array
    credited: Array
    wage_fall: Array
    dropped: Array | None = None
    added: Array | None = None


def taxes(model: ReformModel, law: Law) -> Taxes:
    """What the levers on the maximum bring in. Pay falls by the employer's half of the new tax."""
    now, count = model.law, len(law.years)
    found = Taxes(np.ones(count), np.zeros(count), np.zeros(count), np.zeros(count))
    changed = np.flatnonzero((law.top != 1) | np.isfinite(law.above))
    if not len(changed):
        return found
    rows, (pay, earners) = slice(changed[0], None), distribution(model)
    limits, payroll, total = Reach.of(law, rows), np.minimum(pay, 1) @ earners, pay @ earners
    # Nothing changes for pay that is well under both maximums.
    everyone, touched = earners.sum(), pay > min(limits.top.min(), 1) / 2
    pay, earners = pay[touched], earners[touched]
    rate = np.full(count, now.payroll_tax) if law.above_rate is None else law.above_rate
    raised, above = limits.newly_taxed(pay)
    fall = (
        (now.payroll_tax * raised + rate[rows, None] * above) / 2 / (100 + now.other_employer_tax)
    )
    found.wage_fall[rows] = fall @ earners / total

    # The maximum follows the lower index, and so does a threshold that it has overtaken.
    top = limits.top * (1 - np.append(np.zeros(INDEX_LAG), found.wage_fall[rows])[:-INDEX_LAG])
    after = Reach(top, np.where(limits.above == limits.top, top, limits.above))
    raised, above = after.newly_taxed(pay - fall)
    found.base[rows] += (
        (raised + np.minimum(pay - fall, 1) - np.minimum(pay, 1)) @ earners / payroll
    )
    if law.above_rate is None:
        found.base[rows] += above @ earners / payroll
    else:
        found.surtax[rows] = rate[rows] / 100 * (above @ earners) / payroll
    raised, above = limits.newly_taxed(pay - fall)
    credits = [(np.maximum(raised, 0), law.top_credit), (above, law.above_credit)]
    found.credited[rows] = sum(more @ earners * flat_credit(c) for more, c in credits) / payroll
    if not (law.credits_by_formula or (law.top < 1).any()):
        return found
    dropped, added = np.zeros((2, count, len(touched)))
    dropped[rows, touched] = -np.minimum(limits.newly_taxed(pay)[0], 0) / np.minimum(pay, 1)
    added[rows, touched] = sum(more for more, c in credits if c == BY_FORMULA) * everyone / payroll
    return found._replace(dropped=dropped, added=added)
