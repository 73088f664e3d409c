"""Outgo on random paths, under indexing rules that follow each path.

The cells keep their central shares. Only the factors of `Indexing` are worked out again.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.cohorts import Drivers
from ssfund.reforms.levers.law import Law

from .benefit import Indexing
from .outgo import Payments


@dataclass(frozen=True, eq=False)
class _Terms:
    """The outgo under one law, which is linear in each of its factors of indexing.

        outgo(t) = fixed(t) + Σ (price(t, c) · p + longevity(t, c) · l + both(t, c) · p · l)

    t is the year of payment. The sum is over the cohorts c, whose factors are p and l. So the cells
    are summed once, and a block of paths takes only three matrix products.
    """

    fixed: Array
    price: Array
    longevity: Array
    both: Array

    @classmethod
    def of(cls, law: Law, all_payments: Sequence[Payments], fund: str) -> "_Terms":
        """The terms, from four runs in which every cohort's factors are 0 or 1."""
        cohorts = len(law.years)

        def by_year_and_cohort(price: float, longevity: float) -> Array:
            indexing = Indexing(np.full(cohorts, price), np.full(cohorts, longevity))
            sums = []
            for payments in all_payments:
                outgo = payments.paid_by(fund, payments.outgo(indexing))
                years = len(outgo)
                places = cohorts * np.arange(years)[:, None, None] + payments.cells.dates.cohort
                sums.append(np.bincount(places.ravel(), outgo.ravel(), years * cohorts))
            return np.asarray(sum(sums)).reshape(-1, cohorts)

        fixed = by_year_and_cohort(price=0, longevity=0)
        price = by_year_and_cohort(price=1, longevity=0) - fixed
        longevity = by_year_and_cohort(price=0, longevity=1) - fixed
        both = by_year_and_cohort(price=1, longevity=1) - fixed - price - longevity
        return cls(fixed.sum(axis=1, keepdims=True), price, longevity, both)

    def outgo(self, indexing: Indexing) -> Array:
        """By year and path. A factor that has no paths is the same on all."""
        price = indexing.price.reshape(len(indexing.price), -1)
        longevity = indexing.longevity.reshape(len(indexing.longevity), -1)
        indexed = self.price @ price + self.longevity @ longevity + self.both @ (price * longevity)
        return np.asarray(self.fixed + indexed)


def response_to_paths(
    payments: Sequence[Payments],
    fund: str,
    indexing_on: Callable[[Drivers], Mapping[Law, Indexing]],
) -> Callable[[Drivers], Array]:
    """A function from random drivers to a fund's outgo, by year and path.

    That outgo is a share of all outgo under current law. `indexing_on` runs each law's rules.
    """
    by_law: dict[Law, list[Payments]] = {}
    for each in payments:
        by_law.setdefault(each.benefit.law, []).append(each)
    terms = {law: _Terms.of(law, own, fund) for law, own in by_law.items()}

    def response(drivers: Drivers) -> Array:
        indexing = indexing_on(drivers)
        return np.asarray(sum(terms[law].outgo(indexing[law]) for law in terms))

    return response
