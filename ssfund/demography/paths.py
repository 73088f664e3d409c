"""Random paths in blocks: the draws, and the population step tuned for many paths at once.

`cohorts.flows` is the plain statement of the same arithmetic, and the tests hold the two together.
"""

from dataclasses import replace

import numpy as np

from ..ledger import Array
from .cohorts import Drivers, midpoints, step_hazards
from .model import AGES, Arma, PopulationModel
from .survival import by_step

# A block's draws depend on the seed and its number alone. Changing this size changes every path.
BLOCK = 500


def departures(process: Arma, shocks: Array) -> Array:
    """An ARMA(1, 1) series that starts from the central path. The year is on the first axis."""
    series: Array = process.sd * shocks
    series[1:] += process.ma * series[:-1]
    for year in range(1, len(series)):
        series[year] += process.ar * series[year - 1]
    return series


def draw(
    model: PopulationModel, central: Drivers, seed: int, block: int, volatility: float
) -> tuple[Drivers, Array]:
    """One block's drivers, and its factors on 1 + interest."""
    generator = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(block,)))
    # The year comes first, so a longer projection extends the same paths.
    shocks = generator.standard_normal((len(central.fertility), 5, BLOCK))
    shocks *= volatility
    births, men, women, wages, interest = shocks.transpose(1, 0, 2)

    mortality, (low, high) = model.mortality, model.fertility_bounds
    women = mortality.correlation * men + np.sqrt(1 - mortality.correlation**2) * women
    walk = np.cumsum(np.stack([men, women], axis=1), axis=0) * mortality.sd[:, None]
    mean = central.fertility[:, None]
    fertility = mean + departures(model.random_fertility, births)
    wage_growth = 1 + departures(model.random_wage_growth, wages) / (100 + model.real_wage_growth)
    drivers = replace(
        central,
        fertility=np.clip(fertility, np.minimum(low, mean), np.maximum(high, mean)),
        k=central.k[..., None] + walk,
        wage_level=central.wage_level[:, None] * np.cumprod(wage_growth, axis=0),
    )
    return drivers, 1 + departures(model.random_interest, interest) / (100 + model.real_interest)


class BlockProjector:
    """Payroll and outgo for one block of paths. It reuses its buffers, so give each thread its own.

    People are float32 and stored by birth cohort, the youngest first, with paths on the last axis.
    A year's population is then a window of rows, and ageing moves the window and no data. The
    sexes run one after the other, women first, so that the working set stays in cache.
    """

    def __init__(self, model: PopulationModel, count: int) -> None:
        self._model, self._count = model, count
        self._level, self._response = step_hazards(model.mortality)
        self._cohorts = np.empty((count - 1 + AGES, BLOCK), np.float32)
        self._scratch = np.empty((AGES, BLOCK), np.float32)
        self._wage_at_indexing = np.ones((count - 1 + AGES, BLOCK), np.float32)
        self._births = np.empty((count - 1, BLOCK), np.float32)
        # For each sex and year: earnings, benefits below the indexing age, and those above it.
        self._sums = np.empty((2, 3, count, BLOCK), np.float32)

    def flows(self, drivers: Drivers) -> tuple[Array, Array]:
        """Payroll and outgo in float64, with the shape (year, path)."""
        old = self._model.indexing_age
        self._wage_at_indexing[old : old + self._count] = drivers.wage_level[::-1]
        for sex in (1, 0):
            self._run(sex, drivers)
        earnings, young, retired = self._sums.sum(axis=0)
        return earnings * drivers.wage_level, young * drivers.wage_level + retired

    def _run(self, sex: int, drivers: Drivers) -> None:
        model, count, scratch = self._model, self._count, self._scratch
        old, share = model.indexing_age, np.float32(model.birth_shares[sex])
        earnings, young, retired = self._sums[sex]
        pay, benefits, birth_pattern = (
            by_age.astype(np.float32)
            for by_age in (model.earnings[sex], model.benefits[sex], model.birth_pattern)
        )
        survive = by_step(self._level[sex], self._response[sex], midpoints(drivers.k[:, sex]))
        half_fertility = (midpoints(drivers.fertility) / 2).astype(np.float32)
        pattern = np.trim_zeros(model.immigrant_pattern[sex], "b")
        arrivals = np.outer(midpoints(drivers.immigration), pattern).astype(np.float32)[..., None]
        self._cohorts[: count - 1] = 0
        self._cohorts[count - 1 :] = model.population[sex, :, None]
        mothers = birth_pattern @ self._cohorts[count - 1 :]

        for year in range(count):
            top, step = count - 1 - year, year - 1
            people = self._cohorts[top : top + AGES]
            if year:
                survive(step, scratch)
                people *= scratch
                people[: len(pattern)] += arrivals[step]
                if sex == 1:
                    before, mothers = mothers, birth_pattern @ people
                    np.multiply(before + mothers, half_fertility[step], out=self._births[step])
                people[0] += self._births[step] * share * scratch[0]
            # A product for each sum is faster than one for all three.
            np.dot(pay, people, out=earnings[year])
            np.dot(benefits[:old], people[:old], out=young[year])
            wage = self._wage_at_indexing[top + old : top + AGES]
            np.multiply(people[old:], wage, out=scratch[old:])
            np.dot(benefits[old:], scratch[old:], out=retired[year])
