"""The inputs of the reform model. Arrays by age run from 0 to the population's highest age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Amount, Array

# Bend points and the taxable maximum follow the wage index of this many years before.
INDEX_LAG = 2


class CurrentLaw(NamedTuple):
    """The law in the model's first year. Money is dollars a month; rates are percent a year."""

    factors: Sequence[float]
    bend_points: Sequence[float]
    computation_years: int
    earliest_age: int
    retirement_age: float
    latest_age: int
    first_early_years: float
    first_reduction: float
    later_reduction: float
    delayed_credit: float
    widow_floor: float
    payroll_tax: float
    other_employer_tax: float
    taxable_share: float

    def claim_factor(self, age: Amount, retirement_age: Amount, latest_age: Amount) -> Array:
        """The benefit for a claim at `age`, as a share of the full one."""
        early = np.maximum(retirement_age - age, 0)
        late = np.maximum(np.minimum(age, latest_age) - retirement_age, 0)
        first = np.minimum(early, self.first_early_years)
        lost = first * self.first_reduction + (early - first) * self.later_reduction
        factor: Array = np.maximum(1 + (late * self.delayed_credit - lost) / 100, 0)
        return factor


class Yearly(NamedTuple):
    """A positive series that goes on, beyond either end, at its growth there."""

    first_year: int
    values: Array

    def __call__(self, years: Array | int) -> Array:
        offset, values = np.asarray(years) - self.first_year, self.values
        inside = np.clip(offset, 0, len(values) - 1)
        growth = np.where(offset < 0, values[1] / values[0], values[-1] / values[-2])
        found: Array = values[inside] * growth ** (offset - inside)
        return found


class Fitted(NamedTuple):
    """A constant, and the provision whose score it was fitted to."""

    value: float
    to: str


@dataclass(frozen=True, eq=False)
class ReformModel:
    """Who draws what, who earns what, and under which law.

    `paid` is monthly dollars by kind and age in December of `paid_year`, and `others` those of
    each kind that have no age. `awards` and `award_dollars` are a year's, by kind and age. `pia`
    has each kind's shares of the bands that start at `pia_bands`. `wage_bands` start each band of
    yearly pay, in multiples of the maximum, as `wage_means` are. `aime_percentiles` are in
    multiples of the wage index. `top_up_share` is the part of retirees' benefits that tops their
    own up to a spouse's. `oasi_tax` is OASI's part of the payroll tax, from each year on.
    """

    name: str
    first_year: int
    population: str
    law: CurrentLaw
    paid_year: int
    paid: Mapping[str, Array]
    others: Mapping[str, float]
    disabled_on_rolls: float
    awards: Mapping[str, Array]
    award_dollars: Mapping[str, Array]
    awards_at_retirement_age: int
    pia_year: int
    pia_bands: Array
    pia: Mapping[str, Array]
    wage_bands: Array
    wage_earners: Array
    wage_means: Array
    awi: Yearly
    cpi: Yearly
    maximum: Yearly
    disability_share: Mapping[int, float]
    earners: Mapping[str, Array]
    fitted: Mapping[str, Fitted]
    aime_percentiles: Mapping[float, float] = field(default_factory=dict)
    top_up_share: float = 0.0
    oasi_share_of_benefit_tax: float | None = None
    oasi_tax: Mapping[int, float] = field(default_factory=dict)

    def oasi_rate(self, years: Array) -> Array:
        """OASI's part of the payroll tax in those years, in percent."""
        known = sorted(self.oasi_tax)
        rows = np.maximum(np.searchsorted(known, years, side="right") - 1, 0)
        return np.asarray(np.array([self.oasi_tax[year] for year in known])[rows])
