"""The inputs of the reform model. Arrays by age run from 0 to the population's highest age."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.core.schedule import Schedule, path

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
        """The benefit for a claim at `age`, as a share of the full one.

            factor = 1 + delayed_credit · late − first_reduction · first − later_reduction · rest

        `late` is the years after the retirement age, up to the latest age. Of the years before it,
        `first` is those up to `first_early_years`, and `rest` the others.
        """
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
        values = self.values
        offset = np.asarray(years) - self.first_year
        nearest = np.minimum(np.maximum(offset, 0), len(values) - 1)
        growth = np.where(offset < 0, values[1] / values[0], values[-1] / values[-2])
        return np.asarray(values[nearest] * growth ** (offset - nearest))

    def followed_by(self, later: Schedule) -> "Yearly":
        """A series with the `later` values, and before them this one's, scaled to meet them."""
        join = min(later)
        years = np.arange(min(self.first_year, join), max(later) + 1)
        earlier = self(years) * later[join] / self(join)
        return Yearly(int(years[0]), path(later, years, before=earlier))


class ByIncome(NamedTuple):
    """Columns of what lies above each of some rising `lines` of income, in one `year`'s dollars."""

    year: int
    lines: Array
    columns: Mapping[str, Array]


class Fitted(NamedTuple):
    """A constant, and the provision whose score it was fitted to."""

    value: float
    to: str


@dataclass(frozen=True, eq=False)
class ReformModel:
    """Who draws what, who earns what, and under which law.

    The law is that of `law_year`. Its dollar amounts are those of `first_year`, which may be later.
    """

    name: str
    source: str
    first_year: int
    law_year: int
    population: str
    law: CurrentLaw

    # Benefits in payment, in December of `paid_year`
    paid_year: int
    paid: Mapping[str, Array]  # monthly dollars, by kind and age
    others: Mapping[str, float]  # those of each kind that have no age
    disabled_on_rolls: float

    # A year's awards
    awards: Mapping[str, Array]  # by kind and age
    award_dollars: Mapping[str, Array]
    awards_at_retirement_age: int  # the age among them that stands for a claim at that age
    pia_year: int
    pia_bands: Array  # where each band of PIA starts
    pia: Mapping[str, Array]  # each group's shares of those bands

    # Bands of yearly pay, in multiples of the maximum
    wage_bands: Array  # where each starts
    wage_earners: Array
    wage_means: Array

    awi: Yearly  # the average wage index
    cpi: Yearly
    maximum: Yearly
    disability_share: Mapping[int, float]  # of outgo, by year
    earners: Mapping[str, Array]  # each typical earner's pay by age, in multiples of the AWI
    fitted: Mapping[str, Fitted]  # by lever
    aime_percentiles: Mapping[float, float] = field(default_factory=dict)  # multiples of the AWI
    top_up_share: float = 0.0  # of retirees' benefits, which tops their own up to a spouse's
    oasi_share_of_benefit_tax: float | None = None  # in percent
    oasi_tax: Mapping[int, float] = field(default_factory=dict)  # its rate, from each year on
    # Tables that only one lever needs. Each is a function, so that it is read only when used.
    by_income: Mapping[str, Callable[[], ByIncome]] = field(default_factory=dict)

    def oasi_rate(self, years: Array) -> Array:
        """OASI's part of the payroll tax in those years, in percent."""
        known = sorted(self.oasi_tax)
        rows = np.maximum(np.searchsorted(known, years, side="right") - 1, 0)
        return np.asarray(np.array([self.oasi_tax[year] for year in known])[rows])


@lru_cache(maxsize=8)
def carried_to(model: ReformModel, year: int) -> ReformModel:
    """The same model from a later year. Bend points and the maximum have followed wages to it."""
    if year == model.first_year:
        return model
    years = np.arange(model.maximum.first_year, year + 1)
    wages = model.awi(years - INDEX_LAG) / model.awi(model.first_year - INDEX_LAG)
    indexed = model.maximum(model.first_year) * wages
    maximum = np.where(years <= model.first_year, model.maximum(years), indexed)
    return replace(
        model,
        first_year=year,
        law=model.law._replace(bend_points=[bend * wages[-1] for bend in model.law.bend_points]),
        maximum=Yearly(model.maximum.first_year, maximum),
    )
