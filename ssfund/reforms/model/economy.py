"""Wages, prices and US law by calendar year, under one set of assumptions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.law import Formula, UsLaw

from .outlook import Outlook
from .parameters import INDEX_LAG, ReformModel
from .pay import pay_distribution

FIRST_AGE_AT_MAXIMUM = 22


@dataclass(frozen=True, eq=False)
class Economy(Outlook):
    """An outlook with a reform model, and so with wages and a benefit formula."""

    model: ReformModel

    @property
    def retirement_age(self) -> float:
        return self.model.law.retirement_age

    @property
    def earliest_age(self) -> float:
        return self.model.law.earliest_age

    @property
    def formula(self) -> Formula:
        """Current law's benefit formula."""
        return Formula(tuple(self.model.law.factors), tuple(self.model.law.bend_points))

    def law_under(self, changes: Iterable[Change], years: Array | None = None) -> UsLaw:
        current = self.model.law
        law = UsLaw(
            self,
            self.cohorts if years is None else years,
            formula=self.formula,
            retirement_age=current.retirement_age,
            earliest_age=current.earliest_age,
            latest_age=current.latest_age,
            computation_years=current.computation_years,
        )
        for change in changes:
            change.amend_us(law)
        return law

    def checked_law_under(self, changes: Sequence[Change]) -> UsLaw:
        """The law under the changes. If it is inconsistent, the last change at fault is refused."""
        law = self.law_under(changes)
        for change in reversed(changes):
            if error := change.us_law_error(law):
                raise SsfundError(error, places=(change.place,))
        return law

    def awi(self, years: Array | int) -> Array:
        """The average wage index."""
        return self._at_wage_level(self.model.awi(years), years)

    def real_wage(self, years: Array | int) -> Array:
        """The wage index at constant prices."""
        return self._at_wage_level(self.model.awi(years) / self.model.cpi(years), years)

    def _at_wage_level(self, central: Array, years: Array | int) -> Array:
        """The central path's wages in those years, moved by the drivers' wage level."""
        rows = np.asarray(years) - self.years[0] + 1
        levels = self._wage_levels.take(rows, axis=0, mode="clip")
        wages: Array = (levels.T * central.T).T  # transposed, so that any paths broadcast
        return wages

    @cached_property
    def _wage_levels(self) -> Array:
        """The drivers' wage level, after a row of ones that stands for all earlier years."""
        level = self.drivers.wage_level
        return np.concatenate([np.ones_like(level[:1]), level])

    def wage_index(self, years: Array | int) -> Array:
        """The bend points and the maximum in those years, as multiples of the first year's."""
        index: Array = self.awi(years - INDEX_LAG) / self.first_year_awi
        return index

    @cached_property
    def first_year_awi(self) -> Array:
        """The wage index that the first year's bend points and maximum follow."""
        return self.awi(self.model.first_year - INDEX_LAG)

    def price_index(self, years: Array) -> Array:
        """The level in those years of a benefit that is 1 in the first year and gets every COLA."""
        return np.asarray(self.model.cpi(years - 1) / self.model.cpi(self.model.first_year - 1))

    def above(self, table: str, column: str, in_wages: Array) -> Array:
        """Look up what lies above some incomes, in a column of one of the model's tables.

        The incomes are given `in_wages`, as multiples of the average wage.
        """
        year, lines, columns = self.model.by_income[table]()
        return np.asarray(np.interp(in_wages * self.awi(year), lines, columns[column]))

    def maximum(self, years: Array) -> Array:
        """Current law's taxable maximum, in dollars."""
        first = self.model.first_year
        later = self.model.maximum(first) * self.wage_index(years)
        return np.where(years <= first, self.model.maximum(years), later)

    def maximum_ratio_for(self, percent: Array | float) -> Array:
        """The maximum, as a multiple of current law's, under which that percent of pay lies."""
        pay, earners = pay_distribution(self.model)
        taxable = np.cumsum(pay * earners) + pay * (earners.sum() - np.cumsum(earners))
        ratio = np.interp(percent, 100 * taxable / taxable[-1], pay)
        return np.where(percent == self.model.law.taxable_share, 1, ratio)

    def indexed_to(self, year: int, years: Array) -> Array:
        """The factors that index the pay of each of `years` to the wages of `year`."""
        factors: Array = np.where(years < year, self.awi(year) / self.awi(years), 1)
        return factors

    @cached_property
    def maximum_aime(self) -> float:
        """The AIME of a career at the maximum."""
        current = self.model.law
        born = self.model.first_year - current.earliest_age
        years = born + np.arange(FIRST_AGE_AT_MAXIMUM, current.earliest_age)
        factors = self.indexed_to(born + self.population.indexing_age, years)
        return best_years(self.maximum(years) * factors, current.computation_years) / 12


def best_years(indexed: Array, count: float) -> float:
    """The mean of the best `count` years. A fraction of a year counts in part."""
    weights = np.clip(count - np.arange(len(indexed)), 0, 1)
    return float(np.sort(indexed)[::-1] @ weights / count)
