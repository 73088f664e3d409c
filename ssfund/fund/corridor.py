"""Nesbitt and Clark's rule, year by year, on one path of experience or many."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ssfund.core.errors import SsfundError, number, whole
from ssfund.core.ledger import MID_YEAR, Array, window_sums
from ssfund.core.projection import (
    Projection,
    first_year_of,
    ledger_of,
    other_income_of,
    reserve_of,
    subsidy_of,
    tax_base_of,
)
from ssfund.core.result import padded

from .accounts import Accounts, next_outgo_of
from .reserves import required_reserve

# A term that aims at a bound of the corridor hits it only to within rounding.
_ROUNDING = 1e-9


def untaxed(projection: Projection) -> Projection:
    """A projection with no payroll tax, which the rule supplies."""
    income = projection.tax_on_benefits + other_income_of(projection)
    return replace(projection, income=income, reserve=projection.reserve or 0.0)


@dataclass(frozen=True)
class Course:
    """What the rule did in each year, with the year on the last axis.

    `starts` flags the first year of each term, and `reviews` the years that cut one short. `side`
    is -1 below the corridor, 1 above it and 0 inside.
    """

    rate: Array
    fund: Array
    starts: Array
    reviews: Array
    side: Array
    lower: Array
    upper: Array


@dataclass(frozen=True, eq=False)
class Rule:
    """A plan, and the settings by which rates are set on it."""

    plan: Projection
    m: int
    target: float
    benefit_tax: bool
    review: bool

    def __post_init__(self) -> None:
        plan = self.plan
        m = whole("--m", self.m, 1, len(plan), f"{plan.name} ends in {plan.last_year}")
        object.__setattr__(self, "m", m)
        number("--target", self.target, 0, 25, "it counts years of outgo")
        if (year := first_year_of(plan, tax_base_of(plan) <= 0)) is not None:
            raise SsfundError(
                f"{plan.name} has no {plan.base} in {year}, so no rate can be set then"
            )

    def describe(self) -> str:
        """The settings."""
        counted = "counted" if self.benefit_tax else "left out"
        return (
            f"m = {self.m}; target {self.target:g} × next year's outgo; tax on benefits {counted}"
        )

    def term_value(self, flow: Array, timing: float = MID_YEAR) -> Array:
        """For a term that starts in each year, the value of a planned flow on its first day."""
        ledger = ledger_of(self.plan)
        values = np.append(ledger.value(flow, timing), np.zeros(self.m - 1))
        worth: Array = window_sums(values, self.m) / ledger.to_year_start
        return worth

    @cached_property
    def owed(self) -> Array:
        """For the same terms, the value of planned outgo and of the target fund."""
        plan, ledger = self.plan, ledger_of(self.plan)
        ends = np.minimum(np.arange(len(plan)) + self.m, len(plan)) - 1
        target = self.target * (next_outgo_of(plan) * ledger.to_year_end)[ends]
        owed: Array = self.term_value(plan.outgo) + target / ledger.to_year_start
        return owed

    def seen(self, actual: Array, planned: Array) -> Array:
        """Each year's ratio of experience to plan."""
        planned = planned[: actual.shape[-1]]
        ratio: Array = np.where(planned > 0, actual / np.where(planned > 0, planned, 1), 1)
        return ratio

    def follow(self, actual: Accounts) -> Course:
        """Set each rate from the plan, scaled by the latest year seen, and live with it."""
        plan, ledger, count = self.plan, actual.ledger, actual.outgo.shape[-1]
        outgo_seen = self.seen(actual.outgo, plan.outgo)
        lower = outgo_seen * next_outgo_of(plan)[:count]
        upper = outgo_seen * padded(required_reserve(plan, 2)[1:], len(plan))[:count]

        # A term that starts in year k has the rate (needed[k] − fund) / per_point[k].
        taxed = self.benefit_tax * self.term_value(plan.tax_on_benefits, plan.benefit_tax_timing)
        subsidy = subsidy_of(plan)
        other = self.term_value(other_income_of(plan) - subsidy)[:count]
        needed = before(outgo_seen) * (self.owed - taxed - self.term_value(subsidy))[:count]
        if other.any():
            needed -= before(self.seen(actual.payroll, plan.payroll)) * other
        per_point = before(self.seen(actual.tax_base, tax_base_of(plan)))
        per_point *= self.term_value(tax_base_of(plan) / 100, plan.tax_timing)[:count]
        levied = ledger.at_year_end(actual.tax_base / 100, actual.tax_timing)
        net = ledger.at_year_end(actual.other_income - actual.outgo)
        net += self.benefit_tax * ledger.at_year_end(actual.benefit_tax, actual.benefit_tax_timing)

        floor, ceiling = lower * (1 - _ROUNDING), upper * (1 + _ROUNDING)
        rates, funds = np.empty_like(net), np.empty_like(net)
        starts, reviews = np.empty_like(net, bool), np.empty_like(net, bool)
        shape = net.shape[:-1]
        fund, rate, end = np.full(shape, reserve_of(plan)), np.zeros(shape), np.zeros(shape, int)
        for k in range(count):
            starts[..., k] = new = end == k
            rates[..., k] = rate = np.where(new, (needed[..., k] - fund) / per_point[..., k], rate)
            end = np.where(new, min(k + self.m, len(plan)), end)
            funds[..., k] = fund = (
                fund * ledger.growth[..., k] + rate * levied[..., k] + net[..., k]
            )
            outside = (fund < floor[..., k]) | (fund > ceiling[..., k])
            reviews[..., k] = cut = outside & (end > k + 1) & self.review
            end = np.where(cut, k + 1, end)
        side = (funds > ceiling).astype(np.int8) - (funds < floor)
        return Course(rates, funds, starts, reviews, side, lower, upper)


def before(values: Array, first: float = 1.0) -> Array:
    """Each year's value in the year before."""
    earlier = np.empty_like(values)
    earlier[..., 0], earlier[..., 1:] = first, values[..., :-1]
    return earlier
