"""Lives, wages and prices by calendar year, under one set of assumptions."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.cohorts import Drivers
from ssfund.demography.leecarter import life_expectancy
from ssfund.demography.model import AGES, PopulationModel
from ssfund.reforms.levers import law

from .parameters import INDEX_LAG, ReformModel
from .pay import distribution

# Points at which life expectancy is worked out for many paths, and interpolated between.
_GRID = 512
FIRST_AGE_AT_MAXIMUM = 22


@dataclass(frozen=True, eq=False)
class Lives:
    """A population and its drivers. Where those have paths, results have them last.

    `cpi` is the data's own price index, if it has one and is a scheme's.
    """

    population: PopulationModel
    drivers: Drivers
    cpi: tuple[float, ...] = field(default=(), kw_only=True)

    @cached_property
    def years(self) -> Array:
        """The years of payment."""
        return self.population.first_year + np.arange(len(self.drivers.fertility))

    @cached_property
    def cohorts(self) -> Array:
        """Every year in which someone who is paid in those years first became eligible."""
        return np.arange(self.years[0] - AGES, self.years[-1] + 1)

    @property
    def retirement_age(self) -> float:
        """The age for a full pension under current law."""
        return self.population.pension_age or 0

    def indexation(self, years: Array) -> Array:
        """Each December's rise in a pension under current law, in percent."""
        people, prices = self.population, np.full(len(years), 1 + self.population.inflation / 100)
        if self.cpi:
            growth = np.divide(self.cpi[1:], self.cpi[:-1])
            prices = growth[np.clip(years - self.years[0], 0, len(growth) - 1)]
        level = self.drivers.wage_level
        faster = np.interp(years + 1, self.years, level / np.append(1, level[:-1]), left=1)
        wages = ((1 + people.real_wage_growth / 100) * faster) ** people.wage_indexation
        return np.asarray(100 * (prices * wages - 1))

    def current_law(self, beyond: int = 0) -> law.Law:
        """A scheme's law: a pension age and nothing else. It may run `beyond` the years."""
        years = self.cohorts[0] + np.arange(len(self.cohorts) + beyond)
        ages = (np.full(len(years), float(self.retirement_age)) for _ in range(5))
        # Only the levers that a population is enough for ever see it.
        economy = cast(law.Economy, self)
        return law.Law(economy, years, self.years[0], law.Formula((100,), ()), *ages)

    def mortality_level(self, years: Array) -> Array:
        """Lee and Carter's k, with the sex last. Before the first year it follows its drift."""
        offset = years - self.years[0]
        k = np.moveaxis(self.drivers.k[np.clip(offset, 0, len(self.years) - 1)], 1, -1)
        earlier = np.outer(np.minimum(offset, 0), self.population.mortality.drift)
        return np.asarray(k + (earlier if k.ndim == 2 else earlier[:, None]))

    def life_expectancy(self, years: Array) -> Array:
        """At current law's retirement age: the mean of the sexes' period values."""
        mortality, age = self.population.mortality, round(self.retirement_age)
        k = self.mortality_level(years)
        if k.ndim == 2:
            return np.asarray(life_expectancy(mortality, k, age).mean(axis=-1))
        grid = np.linspace(k.min(axis=(0, 1)), k.max(axis=(0, 1)), _GRID)
        known = life_expectancy(mortality, grid, age)
        men, women = (np.interp(k[..., sex], grid[:, sex], known[:, sex]) for sex in (0, 1))
        return np.asarray((men + women) / 2)


@dataclass(frozen=True, eq=False)
class Economy(Lives):
    """The same with a reform model, and so with wages and a benefit formula."""

    model: ReformModel

    @property
    def retirement_age(self) -> float:
        return self.model.law.retirement_age

    def current_law(self, beyond: int = 0) -> law.Law:
        """The model's law, in every year."""
        now, years = self.model.law, self.cohorts[0] + np.arange(len(self.cohorts) + beyond)
        values = (now.retirement_age, now.earliest_age, now.latest_age, 0, now.computation_years)
        arrays = (np.full(len(years), float(value)) for value in values)
        formula = law.Formula(tuple(now.factors), tuple(now.bend_points))
        return law.Law(self, years, self.years[0], formula, *arrays)

    def awi(self, years: Array | int) -> Array:
        """The average wage index."""
        return self._moved(self.model.awi(years), years)

    def real_wage(self, years: Array | int) -> Array:
        """The wage index at constant prices."""
        return self._moved(self.model.awi(years) / self.model.cpi(years), years)

    def _moved(self, central: Array, years: Array | int) -> Array:
        level = self.drivers.wage_level
        levels = np.concatenate([np.ones_like(level[:1]), level])
        found = levels[np.clip(np.asarray(years) - self.years[0] + 1, 0, len(level))]
        moved: Array = (found.T * central.T).T
        return moved

    def wage_index(self, years: Array | int) -> Array:
        """What bend points and the maximum are in those years, as multiples of the first year's."""
        first = self.model.first_year
        index: Array = self.awi(years - INDEX_LAG) / self.awi(first - INDEX_LAG)
        return index

    def maximum(self, years: Array) -> Array:
        """Current law's taxable maximum."""
        first, known = self.model.first_year, self.model.maximum
        return np.where(years <= first, known(years), known(first) * self.wage_index(years))

    def top_for(self, percent: Array | float) -> Array:
        """The maximum, as a multiple of current law's, under which that percent of pay lies."""
        pay, earners = distribution(self.model)
        taxable = np.cumsum(pay * earners) + pay * (earners.sum() - np.cumsum(earners))
        top = np.interp(percent, 100 * taxable / taxable[-1], pay)
        return np.where(percent == self.model.law.taxable_share, 1, top)

    def indexed_to(self, year: int, years: Array) -> Array:
        """What a dollar earned in each of `years` counts for, wage-indexed up to `year`."""
        factors: Array = np.where(years < year, self.awi(year) / self.awi(years), 1)
        return factors

    @cached_property
    def highest(self) -> float:
        """The AIME of a career at the maximum."""
        now = self.model.law
        born = self.model.first_year - now.earliest_age
        years = born + np.arange(FIRST_AGE_AT_MAXIMUM, now.earliest_age)
        factors = self.indexed_to(born + self.population.indexing_age, years)
        return best_years(self.maximum(years) * factors, now.computation_years) / 12


def best_years(indexed: Array, count: float) -> float:
    """The mean of the best `count` years. A fraction of a year counts in part."""
    weights = np.clip(count - np.arange(len(indexed)), 0, 1)
    return float(np.sort(indexed)[::-1] @ weights / count)
