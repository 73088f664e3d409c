"""Levers on the cells and on earnings: what a reform does to each year's outgo and tax base."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..demography.cohorts import Drivers
from ..ledger import Array
from ..scenario.changes import RETIREMENT_YEARS
from ..scenario.effects import Effect
from ..schedule import path
from . import claiming
from .cells import Cells, outgo_cells
from .earnings import Taxes, taxes
from .economy import Economy
from .formula import BenefitFormula
from .levers import Levers
from .model import INDEX_LAG

# A working life, for the share of it that came before a disability.
_WORK_FROM, _WORK_YEARS = 22, 40
# Whose PIAs each kind's benefits rest on.
_PIA_OF = {"retired": "retired", "widow": "men"}


def cola_index(economy: Economy, levers: Levers, years: Array) -> Array:
    """The product of the changes to all the adjustments before each year."""
    decembers = np.arange(years.min() - 1, years.max())
    changes = path(levers.cola or {}, decembers, 0.0) / (100 + economy.population.inflation)
    index: Array = np.cumprod(1 + changes)[years - years.min()]
    return index


@dataclass(frozen=True, eq=False)
class Reform:
    """Every lever multiplies the same cells, so a package carries its interactions."""

    economy: Economy
    levers: Levers

    @cached_property
    def _cells(self) -> list[Cells]:
        return outgo_cells(self.economy)

    @cached_property
    def _taxes(self) -> Taxes:
        return taxes(self.economy, self.levers)

    @cached_property
    def _formula(self) -> BenefitFormula:
        return BenefitFormula(self.economy, self.levers, self.economy.cohorts)

    def notes(self) -> list[str]:
        """What a reader should know of the model."""
        model = self.economy.model
        return [f"Levers are scored by the reform model {model.name}, not by SSA's actuaries."] + [
            f"{name} rests on one constant that was fitted to SSA's score of {fitted.to}."
            for name, fitted in model.fitted.items()
            if getattr(self.levers, name)
        ]

    def effect(self) -> Effect:
        """The departures from the loaded projection. The tax on benefits follows outgo."""
        formula, economy = self._formula, self.economy
        outgo = self._outgo(formula.shrinkage(economy), formula.longevity(economy)).sum(axis=1)
        outgo[np.abs(outgo - 1) < 1e-12] = 1  # the shares' own rounding
        trend = np.ones(len(outgo))
        if self.levers.price_indexing or self.levers.longevity_indexing:
            ones = np.ones(len(economy.cohorts))
            trend = outgo / self._outgo(ones, ones).sum(axis=1)
        return Effect(outgo, outgo, self._taxes.base, trend, other_income=100 * self._taxes.surtax)

    def settling(self) -> list[tuple[str, int]]:
        """The last year in which each lever is still phasing in."""
        found = []
        for name, setting in self.levers._asdict().items():
            if setting is not None:
                dated = getattr(setting, "percent", setting)
                last = max(dated) if isinstance(dated, dict) else setting.start
                found.append((name, (getattr(setting, "full", 0) or last) + RETIREMENT_YEARS))
        return found

    def response(self) -> Callable[[Drivers], Array] | None:
        """For indexed benefits: the factor on outgo, by year and path, under random drivers.

        Outgo is linear in each cohort's two indexing factors, so four runs give it for any.
        """
        if self.levers.price_indexing is None and self.levers.longevity_indexing is None:
            return None
        ones = np.ones(len(self.economy.cohorts))
        corners = {(p, q): self._outgo(p * ones, q * ones) for p in (0, 1) for q in (0, 1)}

        def factor(drivers: Drivers) -> Array:
            economy, formula = replace(self.economy, drivers=drivers), self._formula
            p, q = (
                f(economy).reshape(len(ones), -1) for f in (formula.shrinkage, formula.longevity)
            )
            total: Array = np.zeros(1)
            for (at_p, at_q), outgo in corners.items():
                total = total + outgo @ ((p if at_p else 1 - p) * (q if at_q else 1 - q))
            return total

        return factor

    def _outgo(self, shrinkage: Array, longevity: Array) -> Array:
        """Reformed outgo by year and cohort, as a share of the year's under current law."""
        economy, levers = self.economy, self.levers
        years, cohorts = economy.years, economy.cohorts
        colas = cola_index(economy, levers, cohorts)
        at_award = (1 + path(levers.new_benefits or {}, cohorts, 0.0) / 100) / colas
        total = np.zeros(len(years) * len(cohorts))
        for cells in self._cells:
            borne = np.clip((cells.onsets - _WORK_FROM) / _WORK_YEARS, 0, 1)
            borne = {"disabled": 0 * borne, "converted": borne}.get(cells.kind, np.ones_like(borne))
            start = self._pia(cells, shrinkage) * (1 + np.outer(longevity - 1, borne))
            paid = cells.share * (start * at_award[:, None])[cells.cohort, np.arange(len(borne))]
            paid *= self._by_age(cells)[..., None]
            places = cells.cohort + len(cohorts) * np.arange(len(years))[:, None, None]
            total += np.bincount(places.ravel(), paid.ravel(), len(total))
        outgo: Array = total.reshape(len(years), -1) * colas[-len(years) :, None]
        return outgo

    def _by_age(self, cells: Cells) -> Array:
        """By year and age: the factors for retirement ages and for old age."""
        economy, levers = self.economy, self.levers
        model, cohort = economy.model, cells.cohort[..., 0]
        factor = np.ones(cohort.shape)
        if (levers.retirement_age or levers.earliest_age) and cells.kind == "retired":
            by_cohort = claiming.retired_factors(model, levers, economy.cohorts, cells.ages)
            factor = by_cohort[cohort, np.arange(len(cells.ages))]
        elif (levers.retirement_age or levers.earliest_age) and cells.kind == "widow":
            factor = claiming.widow_factors(model, levers, economy.cohorts)[cohort]
        if (old := levers.old_age_benefits) is not None:
            percent = path(old.percent, economy.years, 0.0)
            factor = factor * (1 + np.outer(percent / 100, cells.ages >= old.from_age))
        return factor

    def _pia(self, cells: Cells, shrinkage: Array) -> Array:
        """By cohort and onset: the mean reformed PIA over current law's."""
        economy, formula, model = self.economy, self._formula, self.economy.model
        now, shares = formula.distribution(_PIA_OF.get(cells.kind, "disabled"))
        aime = now * np.ones((len(economy.cohorts), 1))
        if self.levers.computation_years and cells.kind not in ("disabled", "converted"):
            counted = model.law.computation_years
            years = path(self.levers.computation_years, economy.cohorts, counted)[:, None]
            aime *= (counted + model.fitted["computation_years"].value * (years - counted)) / years

        def mean(earnings: Array) -> Array:
            kept, rest = formula.parts(earnings)
            return np.asarray(kept @ shares + shrinkage * (rest @ shares))[:, None]

        amount = mean(aime) * np.ones(len(cells.onsets))
        fall, credited = self._taxes.wage_fall, self._taxes.credited
        if fall.any() or credited.any():
            # Against a lower wage index, unchanged pay counts for more; but the bend points fall.
            slope = (mean(aime * 1.01) - mean(aime)) / 0.01
            amount += slope * self._over_career(fall / (1 - fall), cells.onsets)
            credit = shrinkage * (aime @ shares)
            amount += credit[:, None] * self._over_career(credited, cells.onsets)
            amount *= 1 - self._in(fall, economy.cohorts - INDEX_LAG)[:, None]
        ratio: Array = amount / (formula.current(now) @ shares)
        return ratio

    def _in(self, values: Array, years: Array) -> Array:
        """A yearly series, which is zero before the first year."""
        return np.asarray(np.interp(years, self.economy.years, values, left=0))

    def _over_career(self, values: Array, onsets: Array) -> Array:
        """By cohort and onset: the mean over a working life, weighted by earnings at each age."""
        profile = self.economy.population.earnings.sum(axis=0)
        back = np.arange(1, onsets.max() + 1)
        ages = onsets - back[:, None]
        weights = np.where(ages >= 0, profile[ages], 0) + 1e-12 * (back == 1)[:, None]
        means: Array = self._in(values, self.economy.cohorts[:, None] - back) @ weights
        return np.asarray(means / weights.sum(axis=0))
