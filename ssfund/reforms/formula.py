"""From average indexed monthly earnings (AIME) to the full benefit (PIA).

Amounts are dollars a month at the first year's wage index, so one formula serves every cohort.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..ledger import Amount, Array
from .economy import Economy
from .levers import Levers

# The years between a cohort's eligibility and the figures that index it, as in SSA's provisions.
_PRICE_LAG, _LONGEVITY_LAG = 2, 4
_POINTS = 6
FIRST_AGE_AT_MAXIMUM = 22


def pia(aime: Amount, factors: Sequence[float], bend_points: Sequence[float]) -> Array:
    """A formula of any number of brackets."""
    starts, steps = np.array([0, *bend_points]), np.diff(factors, prepend=0) / 100
    amount: Array = np.maximum(np.asarray(aime)[..., None] - starts, 0) @ steps
    return amount


def best_years(indexed: Array, count: float) -> float:
    """The mean of the best `count` years. A fraction of a year counts in part."""
    weights = np.clip(count - np.arange(len(indexed)), 0, 1)
    return float(np.sort(indexed)[::-1] @ weights / count)


def indexed_to(economy: Economy, year: int, years: Array) -> Array:
    """What a dollar earned in each of `years` counts for, wage-indexed up to `year`."""
    factors: Array = np.where(years < year, economy.awi(year) / economy.awi(years), 1)
    return factors


@dataclass(frozen=True, eq=False)
class BenefitFormula:
    """The reformed formula for each year of eligibility in `cohorts`, which is the first axis."""

    economy: Economy
    levers: Levers
    cohorts: Array

    @cached_property
    def highest(self) -> float:
        """The AIME of a career at the maximum."""
        economy, law = self.economy, self.economy.model.law
        born = economy.model.first_year - law.earliest_age
        years = born + np.arange(FIRST_AGE_AT_MAXIMUM, law.earliest_age)
        factors = indexed_to(economy, born + economy.population.indexing_age, years)
        return best_years(economy.maximum(years) * factors, law.computation_years) / 12

    def current(self, aime: Amount) -> Array:
        """Current law's PIA."""
        law = self.economy.model.law
        return pia(aime, law.factors, law.bend_points)

    def distribution(self, kind: str) -> tuple[Array, Array]:
        """AIMEs and their shares: the formula inverted on the PIAs of recent awards."""
        model = self.economy.model
        dated = model.cpi(model.pia_year) / model.cpi(model.first_year)
        starts = model.pia_bands * dated / self.economy.wage_index(model.pia_year)
        knots = np.array([0, *(b for b in model.law.bend_points if b < self.highest), self.highest])
        widths = np.diff(starts, append=max(float(self.current(self.highest)), starts[-1]))
        amounts = starts[:, None] + widths[:, None] * (np.arange(_POINTS) + 0.5) / _POINTS
        shares = np.repeat(model.pia[kind] / model.pia[kind].sum() / _POINTS, _POINTS)
        return np.interp(amounts.ravel(), self.current(knots), knots), shares

    def _blended(self, aime: Array) -> Array:
        law, formula = self.economy.model.law, self.levers.formula
        now = self.current(aime) * np.ones((len(self.cohorts), 1))
        if formula is None:
            return now
        bends = law.bend_points if formula.bend_points is None else formula.bend_points
        steps = (formula.full or formula.start) - formula.start + 1
        new_share = np.clip((self.cohorts[:, None] - formula.start + 1) / steps, 0, 1)
        blend: Array = now + new_share * (pia(aime, formula.factors or law.factors, bends) - now)
        return blend

    @cached_property
    def _protected(self) -> float:
        indexing = self.levers.price_indexing
        if indexing is None or indexing.protect == 100:
            return np.inf
        aime, shares = self.distribution("retired")
        below = np.append(0, np.cumsum(shares) - shares / 2)
        return float(np.interp(indexing.protect / 100, below, np.append(0, aime)))

    def parts(self, aime: Array) -> tuple[Array, Array]:
        """The PIA that keeps wage indexing, and the rest before `shrinkage`."""
        kept = self._blended(np.minimum(aime, self._protected))
        return kept, self._blended(aime) - kept

    def shrinkage(self, economy: Economy) -> Array:
        """The factor on unprotected brackets with which a career at the maximum follows prices."""
        if (indexing := self.levers.price_indexing) is None:
            return np.ones(len(self.cohorts))
        base = indexing.start - _PRICE_LAG - 1
        since = np.maximum(self.cohorts - _PRICE_LAG, base)
        lost = 1 - economy.real_wage(np.array([base])) / economy.real_wage(since)
        kept, rest = (part[:, 0] for part in self.parts(np.array([self.highest])))
        leverage = np.divide(kept + rest, rest, out=np.zeros_like(rest), where=rest > 0)
        factor: Array = np.maximum(1 - lost.T * leverage, 0).T
        return factor

    def longevity(self, economy: Economy) -> Array:
        """The factor that offsets longer lives."""
        if (indexing := self.levers.longevity_indexing) is None:
            return np.ones(len(self.cohorts))
        base = indexing.start - _LONGEVITY_LAG - 1
        years, rows = np.unique(
            np.append(base, np.maximum(self.cohorts - _LONGEVITY_LAG, base)), return_inverse=True
        )
        lives = economy.life_expectancy(years)
        factor: Array = (lives[0] / lives)[rows[1:]]
        return factor
