"""Nesbitt and Clark's rule, year by year, on one path of experience or many."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ssfund.core.errors import SsfundError, number, whole
from ssfund.core.ledger import MID_YEAR, Array, percent_of, window_sums
from ssfund.core.projection import (
    Projection,
    first_year_of,
    ledger_of,
    other_income_of,
    payroll_tax_of,
    reserve_of,
    subsidy_of,
    tax_base_of,
)
from ssfund.core.result import padded

from .accounts import Accounts, next_outgo_of
from .reserves import required_reserve
from .spending import LARGE_EXCESS, opening_years, years_of_outgo

# A term that aims at a bound of the corridor hits it only to within rounding.
_ROUNDING = 1e-9
# A plan's own rate drifts a little. One that moves by this many points is a schedule.
_RATE_MOVES = 0.25
# A fund of fewer years' outgo than this is far below the corridor.
_FAR_BELOW = 0.5


def untaxed(projection: Projection) -> Projection:
    """A projection with no payroll tax, which the rule supplies."""
    income = projection.tax_on_benefits + other_income_of(projection)
    return replace(projection, income=income, reserve=projection.reserve or 0.0)


@dataclass(frozen=True)
class Course:
    """What the rule did in each year, with the year on the last axis.

    `starts` flags the first year of each term, and `reviews` the years that cut one short. `side`
    is -1 below the corridor, 1 above it and 0 inside. `level` is benefits as a share of the plan's.
    """

    rate: Array
    fund: Array
    starts: Array
    reviews: Array
    side: Array
    lower: Array
    upper: Array
    level: Array


@dataclass(frozen=True, eq=False)
class Rule:
    """A plan, and the settings by which rates are set on it.

    `benefit_share` is the percent of each adjustment that falls on benefits, if one was asked for.
    """

    plan: Projection
    m: int
    target: float
    benefit_tax: bool
    review: bool
    benefit_share: float | None = None

    def __post_init__(self) -> None:
        plan = self.plan
        m = whole("--m", self.m, 1, len(plan), f"{plan.name} ends in {plan.last_year}")
        object.__setattr__(self, "m", m)
        number("--target", self.target, 0, 25, "it counts years of outgo")
        if self.benefit_share is not None:
            number("--benefit-share", self.benefit_share, 0, 100, "a percent: 50, not 0.5")
        if (year := first_year_of(plan, tax_base_of(plan) <= 0)) is not None:
            raise SsfundError(
                f"{plan.name} has no {plan.base} in {year}, so no rate can be set then"
            )

    def describe(self) -> str:
        """The settings."""
        counted = "counted" if self.benefit_tax else "left out"
        settings = f"m = {self.m}; target {self.target:g} × next year's outgo"
        if self.benefit_share is not None:
            settings += f"; {self.benefit_share:g}% of each adjustment on benefits"
        return f"{settings}; tax on benefits {counted}"

    @cached_property
    def own_rates(self) -> Array:
        """The plan's own rate in each year. The first adjustment is to that of its first year."""
        income = payroll_tax_of(self.plan)
        if not self.benefit_tax:
            income = income + self.plan.tax_on_benefits
        return percent_of(income, tax_base_of(self.plan))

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

        # For a term that starts in each year: the value of what follows benefits, of other income,
        # and of one point of the rate. A rate r and a level L reach the target if
        #     fund + r · per_point + other = L · owed
        subsidy = subsidy_of(plan)
        owed = self.owed - self.term_value(subsidy)
        if self.benefit_tax:
            owed = owed - self.term_value(plan.tax_on_benefits, plan.benefit_tax_timing)
        owed = before(outgo_seen) * owed[:count]
        other = self.term_value(other_income_of(plan) - subsidy)[:count]
        if other.any():
            other = before(self.seen(actual.payroll, plan.payroll)) * other
        per_point = before(self.seen(actual.tax_base, tax_base_of(plan)))
        per_point *= self.term_value(tax_base_of(plan) / 100, plan.tax_timing)[:count]

        # What each year's flows are worth at its end.
        levied = ledger.at_year_end(actual.tax_base / 100, actual.tax_timing)
        received = ledger.at_year_end(actual.other_income - actual.subsidy)
        paid = ledger.at_year_end(actual.outgo - actual.subsidy)
        if self.benefit_tax:
            paid -= ledger.at_year_end(actual.benefit_tax, actual.benefit_tax_timing)

        share = (self.benefit_share or 0) / 100
        floor, ceiling = lower * (1 - _ROUNDING), upper * (1 + _ROUNDING)
        rates, funds, levels = np.empty_like(paid), np.empty_like(paid), np.empty_like(paid)
        starts, reviews = np.empty_like(paid, bool), np.empty_like(paid, bool)
        shape = paid.shape[:-1]
        fund, level, end = np.full(shape, reserve_of(plan)), np.ones(shape), np.zeros(shape, int)
        rate = np.full(shape, self.own_rates[0] if share else 0.0)
        for k in range(count):
            is_new = end == k
            on_hand = fund + other[..., k]
            if share:
                gap = level * owed[..., k] - on_hand - rate * per_point[..., k]
                cut = share * np.nan_to_num(percent_of(gap, owed[..., k])) / 100
                level = np.where(is_new, np.maximum(level - cut, 0), level)
            if share < 1:
                rate = np.where(is_new, (level * owed[..., k] - on_hand) / per_point[..., k], rate)
            end = np.where(is_new, min(k + self.m, len(plan)), end)
            flows = rate * levied[..., k] + received[..., k] - level * paid[..., k]
            fund = fund * ledger.growth[..., k] + flows
            is_outside = (fund < level * floor[..., k]) | (fund > level * ceiling[..., k])
            is_reviewed = is_outside & (end > k + 1) & self.review
            end = np.where(is_reviewed, k + 1, end)
            rates[..., k], levels[..., k], funds[..., k] = rate, level, fund
            starts[..., k], reviews[..., k] = is_new, is_reviewed
        side = (funds > levels * ceiling).astype(np.int8) - (funds < levels * floor)
        return Course(rates, funds, starts, reviews, side, levels * lower, levels * upper, levels)

    def remarks(self) -> tuple[list[str], list[str]]:
        """The notes and warnings on the opening fund and on a benefit share."""
        warnings = self._opening_warnings()
        if not self.benefit_share:
            return [], warnings
        first, own = self.plan.first_year, self.own_rates
        notes = [
            f"The first adjustment is to {first}'s own rate of {own[0]:.2f}% and to benefits as "
            "planned. Later ones may raise benefits too, even above the plan."
        ]
        if (np.abs(own - own[0]) > _RATE_MOVES).any():
            furthest = int(np.abs(own - own[0]).argmax())
            warnings.append(
                f"The plan's own rate moves to {own[furthest]:.2f}% by {first + furthest}, but the "
                f"rule starts from that of {first} and sets later ones aside."
            )
        if self.benefit_share < 1:
            share = self.benefit_share
            warnings.append(f"The benefit share is in percent: {share:g} means {share:g}%.")
        return notes, warnings

    def _opening_warnings(self) -> list[str]:
        """The rule is for a fund of one to two years' outgo, and first brings any other to that."""
        years = opening_years(Accounts.of(untaxed(self.plan)))
        opens = f"The fund opens at {years_of_outgo(years)}"
        if years > 2 + LARGE_EXCESS and years > self.target:
            return [
                f"{opens}, far above the corridor of 1 to 2. The rule runs it down towards "
                f"{self.target:g}. That pays for lower rates or higher benefits at first, which "
                "cannot last."
            ]
        if years < _FAR_BELOW and years < self.target:
            return [
                f"{opens}, far below the corridor of 1 to 2. The first terms must also build it up "
                f"towards {self.target:g}, so they ask for more than benefits alone need."
            ]
        return []


def before(values: Array, first: float = 1.0) -> Array:
    """Each year's value in the year before."""
    earlier = np.empty_like(values)
    earlier[..., 0], earlier[..., 1:] = first, values[..., :-1]
    return earlier
