"""Random paths in blocks: the draws, and the population step tuned for many paths at once.

`cohorts.Forecast` is the plain statement of the same arithmetic, and tests hold the two together.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ssfund.core.ledger import Array

from .cohorts import Drivers, Heads, midpoints, migration_of, step_hazards
from .model import AGES, Arma, PopulationModel
from .survival import by_step

# A block's draws depend on the seed and its number alone. Changing this size changes every path.
BLOCK = 500
# Rows that fill whole cache lines run faster, so copies of the central path pad each block.
_LINE = 16
_WIDTH = (BLOCK // _LINE + 1) * _LINE


def departures(processes: Sequence[Arma], shocks: Array) -> Array:
    """ARMA(1, 1) series that start from the central path, with the shape (year, process, path).

    They take the place of their shocks.
    """
    ar, ma, sd = (
        np.outer([getattr(process, name) for process in processes], np.ones(shocks.shape[-1]))
        for name in ("ar", "ma", "sd")
    )
    carried = np.zeros_like(sd)
    for year in shocks:
        year *= sd
        echo = ma * year
        year += carried
        carried = ar * year + echo
    return shocks


def draw(
    model: PopulationModel, central: Drivers, seed: int, block: int, volatility: float
) -> tuple[Drivers, Array]:
    """One block's drivers, and its factors on 1 + interest. Paths from `BLOCK` on are central."""
    generator = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(block,)))
    # The year comes first, so a longer projection extends the same paths.
    shocks = np.zeros((len(central.fertility), 5, _WIDTH))
    shocks[..., :BLOCK] = generator.standard_normal((len(shocks), 5, BLOCK))
    mortality, (low, high) = model.mortality, model.fertility_bounds
    men, women = shocks[:, 1], shocks[:, 2]
    women *= np.sqrt(1 - mortality.correlation**2)
    women += mortality.correlation * men

    walks = [Arma(ar=1, sd=sd) for sd in mortality.sd]
    processes = [model.random_fertility, *walks, model.random_wage_growth, model.random_interest]
    series = departures([replace(each, sd=each.sd * volatility) for each in processes], shocks)
    births, wages, interest = series[:, 0], series[:, 3], series[:, 4]
    mean = central.fertility[:, None]
    wage_growth = 1 + wages / (100 + model.real_wage_growth)
    drivers = replace(
        central,
        fertility=np.clip(mean + births, np.minimum(low, mean), np.maximum(high, mean)),
        k=central.k[..., None] + series[:, 1:3],
        wage_level=central.wage_level[:, None] * np.cumprod(wage_growth, axis=0),
    )
    return drivers, 1 + interest / (100 + model.real_interest)


def _rows(*shape: int) -> Array:
    """Rows of float32 ones, a padded block wide, that each start on a cache line."""
    size = math.prod(shape) * _WIDTH
    spare = np.ones(size + _LINE, np.float32)
    start = -(spare.ctypes.data // spare.itemsize) % _LINE
    return spare[start : start + size].reshape(*shape, _WIDTH)


class BlockProjector:
    """Payroll and outgo for one block of paths. It reuses its buffers, so threads must take turns.

    People are float32 and stored by birth cohort, the youngest first, with paths on the last axis.
    A year's population is then a window of rows, and ageing moves the window and no data. The
    sexes run one after the other, women first, so that the working set stays in cache.
    """

    def __init__(self, model: PopulationModel, count: int, counts_heads: bool = False) -> None:
        model.require_scheme()
        self._counts_heads = counts_heads
        self._model, self._count = model, count
        self._level, self._response = step_hazards(model.mortality)
        mothers_ages = np.flatnonzero(model.birth_pattern)
        self._fertile = slice(mothers_ages[0], mothers_ages[-1] + 1)
        self._cohorts = _rows(count - 1 + AGES)
        self._scratch = _rows(AGES)
        self._wage_at_indexing = _rows(count - 1 + AGES)
        self._births = _rows(count - 1)
        # For each sex and year: earnings, benefits below the indexing age, and those above it.
        self._sums = _rows(2, 3, count)
        self._pensioners = _rows(2, count)

    def flows(self, drivers: Drivers) -> tuple[Array, Array]:
        """Payroll and outgo in float64, with the shape (year, path)."""
        old, share = self._model.indexing_age, self._model.wage_indexation
        # The part of the wage level that pensions in payment follow. A power costs time.
        followed = drivers.wage_level.astype(np.float32) ** share if share else 1.0
        self._wage_at_indexing[old : old + self._count] = (drivers.wage_level / followed)[::-1]
        with np.errstate():  # which also restores the size of the buffer
            # With a buffer shorter than a row, NumPy adds each age's arrivals without copying them.
            np.setbufsize(_WIDTH - _LINE)
            for sex in (1, 0):
                self._run(sex, drivers)
        earnings, young, retired = self._sums.sum(axis=0)
        return earnings * drivers.wage_level, young * drivers.wage_level + retired * followed

    def heads(self) -> Heads | None:
        """The workers and the pensioners of the latest `flows`, if it was made to count them."""
        if not self._counts_heads:
            return None
        return Heads(
            self._sums[:, 0].sum(axis=0, dtype=float), self._pensioners.sum(0, dtype=float)
        )

    def _run(self, sex: int, drivers: Drivers) -> None:
        model, count, scratch = self._model, self._count, self._scratch
        fertile, migration = self._fertile, migration_of(model, drivers)
        old, share = model.indexing_age, np.float32(model.birth_shares[sex])
        earnings, young, retired = self._sums[sex]
        pay, benefits, birth_pattern = (
            by_age.astype(np.float32)
            for by_age in (model.earnings[sex], model.benefits[sex], model.birth_pattern[fertile])
        )
        staying = None if migration.staying is None else migration.staying[:, sex]
        k = midpoints(drivers.k[:, sex])
        survive = by_step(self._level[sex], self._response[sex], k, staying)
        half_fertility = (midpoints(drivers.fertility) / 2).astype(np.float32)
        arriving = 1 + migration.arrivals[:, sex].nonzero()[1].max(initial=0)
        arrivals = migration.arrivals[:, sex, :arriving, None].astype(np.float32)
        # A woman's row waits for her birth. The men's are known by the time that they run.
        self._cohorts[: count - 1] = 0 if sex == 1 else share * self._births[::-1]
        self._cohorts[count - 1 :] = model.population[sex, :, None]
        mothers = birth_pattern @ self._cohorts[count - 1 :][fertile]

        for year in range(count):
            top, step = count - 1 - year, year - 1
            people = self._cohorts[top : top + AGES]
            if year:
                survive(step, scratch)
                people *= scratch
                people[:arriving] += arrivals[step]
                if sex == 1:
                    before, mothers = mothers, birth_pattern @ people[fertile]
                    np.multiply(before + mothers, half_fertility[step], out=self._births[step])
                    people[0] += self._births[step] * share * scratch[0]
            # A product for each sum is faster than one for all three.
            np.dot(pay, people, out=earnings[year])
            np.dot(benefits[:old], people[:old], out=young[year])
            if self._counts_heads:
                np.dot(benefits, people, out=self._pensioners[sex, year])
            wage = self._wage_at_indexing[top + old : top + AGES]
            np.multiply(people[old:], wage, out=scratch[old:])
            np.dot(benefits[old:], scratch[old:], out=retired[year])
