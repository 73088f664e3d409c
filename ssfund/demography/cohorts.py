"""The cohort-component projection of one path, in plain float64."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.schedule import path

from .leecarter import k_for_life_expectancy
from .model import AGES, SEXES, Assumptions, Mortality, PopulationModel

# Past its last assumed year, k goes on at its mean slope over this many years.
_TREND_YEARS = 10
# In a country's model, migration at most halves or doubles a cohort in a year. Emigration is
# refused if that limit keeps back more than this share of the leavers.
_MOST_MOVING, _MOST_KEPT_BACK = 2.0, 0.1
# Keeps an empty cohort from dividing by zero.
_NOBODY = 1e-200


@dataclass(frozen=True, eq=False)
class Migration:
    """The thousands who arrive, and any factor on survivors, with the shape (step, sex, age)."""

    arrivals: Array
    staying: Array | None = None


class Heads(NamedTuple):
    """People by year, then by any path, each weighted by the pay or benefit of their age."""

    workers: Array
    pensioners: Array


@dataclass(frozen=True, eq=False)
class Drivers:
    """What moves the model, with the year on the first axis and any paths on the last.

    `k` has the sex on its second axis. `wage_level` is the real wage as a multiple of the central
    path's. `immigration` is in thousands and is the same on every path. So is `migration`,
    which says by age how a country's model meets that total. A block of paths that has been
    projected may carry its `heads`.
    """

    fertility: Array
    k: Array
    wage_level: Array
    immigration: Array
    migration: Migration | None = None
    heads: Heads | None = None


def drivers_for(model: PopulationModel, assumptions: Assumptions, count: int) -> Drivers:
    """The drivers in each of `count` years, with no randomness."""
    years, central = model.first_year + np.arange(count), model.central
    wage_change = path(assumptions.wage_growth_change, years, before=0.0)
    drivers = Drivers(
        fertility=path(assumptions.fertility, years, path(central.fertility, years)),
        k=_mortality_level(model, assumptions, years),
        wage_level=np.cumprod(1 + wage_change / (100 + model.real_wage_growth)),
        immigration=path(assumptions.net_immigration, years, path(central.net_immigration, years)),
    )
    return replace(drivers, migration=_as_rates(model, drivers)) if model.country else drivers


def _mortality_level(model: PopulationModel, assumptions: Assumptions, years: Array) -> Array:
    mortality = model.mortality
    if assumptions.mortality == "lee-carter":
        return np.outer(years - mortality.year, mortality.drift)
    given = assumptions.life_expectancy_65
    last = max([model.last_year, *(year for schedule in given.values() for year in schedule)])
    assumed = years[years <= last]
    target = [
        path(given.get(sex, {}), assumed, path(model.central.life_expectancy_65[sex], assumed))
        for sex in SEXES
    ]
    k = k_for_life_expectancy(mortality, np.stack(target, axis=-1))
    span = min(_TREND_YEARS, len(k) - 1)
    slope = (k[-1] - k[-1 - span]) / max(span, 1)
    return np.concatenate([k, k[-1] + np.outer(years[len(k) :] - last, slope)])


def step_hazards(mortality: Mortality) -> tuple[Array, Array]:
    """The log hazard at k = 0, and its response to k, of reaching each age by the next mid-year.

    A cohort spends half of that step at each of two ages, so it bears the geometric mean of their
    rates. Infant deaths come soon after birth, so newborns bear all of age 0's rate.
    """
    logs, b = np.log(mortality.rates), mortality.b
    level, response = (
        np.concatenate([values[:, :2], (values[:, 1:-1] + values[:, 2:]) / 2], axis=1)
        for values in (logs, b)
    )
    level[:, 1] -= np.log(2)
    return level, response


def midpoints(values: Array) -> Array:
    """Calendar-year values averaged over each step from one mid-year to the next."""
    middle: Array = (values[:-1] + values[1:]) / 2
    return middle


def migration_of(model: PopulationModel, drivers: Drivers) -> Migration:
    """The drivers' migration by age, or else the yearly total on the model's fixed pattern."""
    if drivers.migration is not None:
        return drivers.migration
    arrivals = midpoints(drivers.immigration)[:, None, None] * model.immigrant_pattern
    return Migration(arrivals if model.turnover is None else arrivals + model.turnover)


def _survival(model: PopulationModel, drivers: Drivers) -> Array:
    level, response = step_hazards(model.mortality)
    survival: Array = np.exp(-np.exp(level + response * midpoints(drivers.k)[..., None]))
    return survival


def _a_year_on(
    model: PopulationModel, before: Array, survival: Array, arrivals: Array, fertility: float
) -> Array:
    after = arrivals.copy()
    after[:, 1:] += before[:, :-1] * survival[:, 1:]
    births = fertility * model.birth_pattern @ (before[1] + after[1]) / 2
    after[:, 0] += births * np.array(model.birth_shares) * survival[:, 0]
    return after


def _as_rates(model: PopulationModel, drivers: Drivers) -> Migration:
    """Leavers as shares of their cohorts on this path, so that no random path runs out of people.

    After the model's last year all migration keeps its shares. A fixed number would in time empty
    or swamp a country whose size changes.
    """
    net, survival = migration_of(model, drivers).arrivals, _survival(model, drivers)
    arrivals, leavers = np.maximum(net, 0), np.maximum(-net, 0)
    staying = np.ones_like(net)
    people = model.population
    assumed = model.last_year - model.first_year
    for step, fertility in enumerate(midpoints(drivers.fertility)[:assumed]):
        # Last year's infants stand in for this year's, who are not yet born.
        there = np.hstack([people[:, :1], people[:, :-1]]) * survival[step] + _NOBODY
        leaving = np.minimum(leavers[step], there * (1 - 1 / _MOST_MOVING))
        if leaving.sum() < (1 - _MOST_KEPT_BACK) * leavers[step].sum():
            raise SsfundError(
                f"net_immigration takes away more people than {model.name} has to lose in "
                f"{model.first_year + step + 1}; it is in thousands a year"
            )
        staying[step] = 1 - leaving / there
        if step == assumed - 1:
            coming = np.minimum(arrivals[step], there * (_MOST_MOVING - 1))
            staying[assumed:] = staying[step] + coming / there
            arrivals[assumed:] = 0
        people = _a_year_on(
            model, people, survival[step] * staying[step], arrivals[step], fertility
        )
    return Migration(arrivals, staying)


def project_population(model: PopulationModel, drivers: Drivers) -> Array:
    """The mid-year population, with the shape (year, sex, age)."""
    migration, survival = migration_of(model, drivers), _survival(model, drivers)
    if migration.staying is not None:
        survival *= migration.staying
    people = np.zeros((len(drivers.fertility), len(SEXES), AGES))
    people[0] = model.population
    for step, fertility in enumerate(midpoints(drivers.fertility)):
        arrivals = migration.arrivals[step]
        people[step + 1] = _a_year_on(model, people[step], survival[step], arrivals, fertility)
    if (people < 0).any():
        year, _, age = np.argwhere(people < 0)[0]
        raise SsfundError(
            f"net_immigration takes away more people aged {age} than there are in "
            f"{model.first_year + year}; it is in thousands a year"
        )
    return people


@dataclass(frozen=True, eq=False)
class Forecast:
    """A population under one set of drivers. Its people are projected once, when first needed."""

    model: PopulationModel
    drivers: Drivers

    @cached_property
    def people(self) -> Array:
        """The mid-year population, with the shape (year, sex, age). All callers share it."""
        people = project_population(self.model, self.drivers)
        people.flags.writeable = False
        return people

    @cached_property
    def heads(self) -> Heads:
        """The workers and the pensioners."""
        if self.drivers.heads is not None:
            return self.drivers.heads
        workers = (self.people * self.model.earnings).sum(axis=(1, 2))
        return Heads(workers, (self.people * self.model.benefits).sum(axis=(1, 2)))

    def flows_by_age(self) -> tuple[Array, Array]:
        """Payroll and outgo with the shape (year, age), in units of the central path's wage.

            benefit = profile · W(indexing)^(1 − s) · W(now)^s

        W is the wage level, in the year in which the cohort reached the indexing age and in this
        one. s is the share of real wage growth that pensions get after that age.
        """
        model = self.model
        model.require_scheme()
        wages = self.drivers.wage_level
        years_since = np.maximum(np.arange(AGES) - model.indexing_age, 0)
        indexed_in = np.arange(len(wages))[:, None] - years_since
        then = np.where(indexed_in >= 0, wages[np.maximum(indexed_in, 0)], 1.0)
        now = wages[:, None]
        share = model.wage_indexation
        payroll = (self.people * model.earnings).sum(axis=1) * now
        outgo = (self.people * model.benefits).sum(axis=1) * then ** (1 - share) * now**share
        return payroll, outgo

    def flows(self) -> tuple[Array, Array]:
        """Payroll and outgo by year, in units of the central path's wage."""
        payroll, outgo = self.flows_by_age()
        return payroll.sum(axis=1), outgo.sum(axis=1)


@lru_cache(maxsize=8)
def forecast_for(model: PopulationModel, assumptions: Assumptions, count: int) -> Forecast:
    """The forecast of `count` years. A projection's departures and its levers share it."""
    return Forecast(model, drivers_for(model, assumptions, count))
