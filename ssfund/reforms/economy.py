"""Wages, prices and lives by calendar year, under one set of assumptions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..demography.cohorts import Drivers
from ..demography.leecarter import life_expectancy
from ..demography.model import AGES, PopulationModel
from ..ledger import Array
from .model import INDEX_LAG, ReformModel

# Points at which life expectancy is worked out for many paths, and interpolated between.
_GRID = 512


@dataclass(frozen=True, eq=False)
class Economy:
    """The two models and their drivers. Where those have paths, results have them last."""

    model: ReformModel
    population: PopulationModel
    drivers: Drivers

    @cached_property
    def years(self) -> Array:
        """The years of payment."""
        return self.model.first_year + np.arange(len(self.drivers.fertility))

    @cached_property
    def cohorts(self) -> Array:
        """Every year in which someone who is paid in those years first became eligible."""
        return np.arange(self.years[0] - AGES, self.years[-1] + 1)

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

    def life_expectancy(self, years: Array) -> Array:
        """At current law's retirement age: the mean of the sexes' period values."""
        mortality, age = self.population.mortality, round(self.model.law.retirement_age)
        offset = years - self.years[0]
        k = np.moveaxis(self.drivers.k[np.clip(offset, 0, len(self.years) - 1)], 1, -1)
        earlier = np.outer(np.minimum(offset, 0), mortality.drift)  # before the first year
        k = k + (earlier if k.ndim == 2 else earlier[:, None])
        if k.ndim == 2:
            return np.asarray(life_expectancy(mortality, k, age).mean(axis=-1))
        grid = np.linspace(k.min(axis=(0, 1)), k.max(axis=(0, 1)), _GRID)
        known = life_expectancy(mortality, grid, age)
        men, women = (np.interp(k[..., sex], grid[:, sex], known[:, sex]) for sex in (0, 1))
        return np.asarray((men + women) / 2)
