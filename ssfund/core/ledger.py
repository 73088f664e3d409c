"""The only place that discounts or accumulates money.

Arrays have the year on their last axis, so one projection and thousands of simulated ones go
through the same code. "Value" means present value on 1 January of the first year. A flow's
*timing* is the share of its year still to run when it is paid: 0.5 is mid-year.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Amount = Array | float

MID_YEAR = 0.5


class Ledger:
    """Discounting and accumulation at yearly effective yields, given in percent."""

    def __init__(self, interest_rate: Array) -> None:
        self.growth: Array = 1 + interest_rate / 100
        self.force: Array = np.log(self.growth)
        self.to_year_end: Array = 1 / np.cumprod(self.growth, axis=-1)
        self.to_year_start: Array = self.to_year_end * self.growth
        self._discounts: dict[float, Array] = {}

    @classmethod
    def at_force(cls, force: float, years: int) -> "Ledger":
        """A ledger with one force of interest, in percent, in every year."""
        return cls(np.full(years, 100 * np.expm1(force / 100)))

    def discount(self, timing: float = MID_YEAR) -> Array:
        """The value of 1 paid in each year."""
        if timing not in self._discounts:
            self._discounts[timing] = self.to_year_end * np.exp(timing * self.force)
        return self._discounts[timing]

    def value(self, flow: Amount, timing: float = MID_YEAR) -> Array:
        """The value of each year's flow."""
        return flow * self.discount(timing)

    def at_year_end(self, flow: Amount, timing: float = MID_YEAR) -> Array:
        """Each year's flow with interest to the end of that year."""
        return self.value(flow, timing) / self.to_year_end

    def fund(self, opening: Amount, values: Array) -> Array:
        """Year-end balances of a fund that opens with `opening` and receives `values`."""
        balances: Array = (opening + np.cumsum(values, axis=-1)) / self.to_year_end
        return balances


def window_sums(values: Array, width: int) -> Array:
    """The sum of every run of `width` years.

    Each run is summed afresh: differences of a running total would lose the small values of
    distant years.
    """
    sums: Array = np.lib.stride_tricks.sliding_window_view(values, width, axis=-1).sum(axis=-1)
    return sums


@dataclass(frozen=True)
class EndCondition:
    """What the fund F must meet in its last year T: F(T) = carry · F(T−1) + target."""

    target: Amount = 0.0
    carry: Amount = 0.0

    def measure(self, fund: Array) -> Array:
        """F(T) − carry · F(T−1)."""
        measured: Array = fund[..., -1]
        return measured - self.carry * fund[..., -2] if np.any(self.carry) else measured


def solve(fund: Array, per_unit: Array, condition: EndCondition) -> Array:
    """The x for which `fund + x · per_unit` meets the condition.

    A fund is linear in any tax rate, so every rate in ssfund is this one equation. The result is
    NaN where more tax brings the condition no closer.
    """
    slope = condition.measure(per_unit)
    return (condition.target - condition.measure(fund)) / np.where(slope > 0, slope, np.nan)


def perpetuity(last_flow: Amount, growth: Amount, interest: Amount, timing: float) -> Array:
    """The worth at the end of year T of a flow that grows for ever from its amount in year T.

    `growth` and `interest` are yearly factors, such as 1.04. The result is NaN where growth
    reaches interest, to within rounding.
    """
    gap = interest - growth
    worth: Array = last_flow * growth * interest**timing / np.where(gap > 1e-12, gap, np.nan)
    return worth


def annuity_due(force: float, years: int) -> float:
    """ä: the value of 1 at the start of each of `years` years, at a force given as a fraction."""
    return float(np.exp(-force * np.arange(years)).sum())


def first_index(events: Array) -> Array:
    """The position of the first year with an event, or the number of years if there is none."""
    index: Array = np.where(events.any(axis=-1), events.argmax(axis=-1), events.shape[-1])
    return index


def least(margins: Array, per_unit: Array) -> Array:
    """The least x for which no `margins + x · per_unit` that x can raise is below zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        needed: Array = np.where(per_unit > 0, -margins / per_unit, -np.inf).max(axis=-1)
    return needed


def percent_of(part: Amount, base: Amount) -> Array:
    """100 · part / base. A rate with no base is NaN."""
    share: Array = 100 * part / np.where(np.asarray(base) > 0, base, np.nan)
    return share
