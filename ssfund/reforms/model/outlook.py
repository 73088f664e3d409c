"""A population's years, COLAs and life expectancy, under one set of assumptions."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.cohorts import Drivers, Forecast, Heads
from ssfund.demography.leecarter import life_expectancy
from ssfund.demography.model import AGES, PopulationModel
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.law import Law

# Points at which life expectancy is worked out for many paths, and interpolated between.
_GRID = 512


@dataclass(frozen=True, eq=False)
class Outlook:
    """All that a country's scheme needs. Where the drivers have paths, results have them last.

    `cpi` is the data's own price index, if it has one and is a scheme's.
    """

    forecast: Forecast
    cpi: Array | None = field(default=None, kw_only=True)

    @property
    def population(self) -> PopulationModel:
        """The population model."""
        return self.forecast.model

    @property
    def drivers(self) -> Drivers:
        """Fertility, mortality, wages and migration in each year."""
        return self.forecast.drivers

    def with_drivers(self, drivers: Drivers) -> Self:
        """This outlook on other drivers, such as a block of random paths."""
        return replace(self, forecast=Forecast(self.population, drivers))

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

    @property
    def earliest_age(self) -> float:
        """The first age for any retirement pension under current law."""
        return self.retirement_age

    def law_under(self, changes: Iterable[Change], years: Array | None = None) -> Law:
        """Current law with the changes written in. Its years are by default `cohorts`."""
        law = Law(self, self.cohorts if years is None else years, self.retirement_age)
        for change in changes:
            change.amend(law)
        return law

    def current_colas(self, years: Array) -> Array:
        """Each December's rise in a pension under current law, in percent.

            1 + COLA = P · W^s

        P and W are the factors of growth of prices and of real wages up to the next year. s is the
        share of real wage growth that pensions get.
        """
        return self._rises(years, self.population.wage_indexation)

    def wage_rises(self, years: Array) -> Array:
        """The rise in wages from each year to the next, in percent."""
        return self._rises(years, 1)

    def _rises(self, years: Array, share: float) -> Array:
        """The yearly rise, in percent, of a sum that follows prices and a `share` of real wages.

        The shape is (years,), or (years, paths) in random futures.
        """
        population = self.population
        if self.cpi is None:
            prices = np.full(len(years), 1 + population.inflation / 100)
        else:
            growth = self.cpi[1:] / self.cpi[:-1]
            prices = growth[np.clip(years - self.years[0], 0, len(growth) - 1)]
        if not share:
            return np.asarray(100 * (prices - 1))
        level = self.drivers.wage_level
        # Each year's growth over the central path's. The first row stands for all earlier years.
        ones = np.ones((2, *level.shape[1:]))
        levels = np.concatenate([ones, level])
        over_central = (levels[1:] / levels[:-1])[np.clip(years + 2 - self.years[0], 0, len(level))]
        wages = (1 + population.real_wage_growth / 100) * over_central
        return np.asarray(100 * ((prices * wages.T**share).T - 1))

    @property
    def heads(self) -> Heads:
        """The workers and the pensioners in each year of payment."""
        return self.forecast.heads

    def mortality_level(self, years: Array) -> Array:
        """Lee and Carter's k in those years: shape (years, sexes), or (years, paths, sexes).

        Before the first year it follows its drift.
        """
        offset = years - self.years[0]
        k = np.moveaxis(self.drivers.k[np.clip(offset, 0, len(self.years) - 1)], 1, -1)
        drift = np.outer(np.minimum(offset, 0), self.population.mortality.drift)
        return np.asarray(k + (drift[:, None] if self._has_paths else drift))

    def life_expectancy(self, years: Array) -> Array:
        """Period life expectancy at today's retirement age, as the mean of the two sexes."""
        mortality = self.population.mortality
        age = round(self.retirement_age)
        k = self.mortality_level(years)
        if not self._has_paths:
            return np.asarray(life_expectancy(mortality, k, age).mean(axis=-1))
        grid = np.linspace(k.min(axis=(0, 1)), k.max(axis=(0, 1)), _GRID)
        on_grid = life_expectancy(mortality, grid, age)
        men, women = (np.interp(k[..., sex], grid[:, sex], on_grid[:, sex]) for sex in (0, 1))
        return np.asarray((men + women) / 2)

    @property
    def _has_paths(self) -> bool:
        return self.drivers.k.ndim > 2
