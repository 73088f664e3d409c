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

        outgo(t) = fixed(t) + Σ (longevity(t, c) · l + Σ (alone(t, c) + both(t, c) · l) · p)

    t is the year of payment. The outer sum is over the cohorts c, whose factor of longevity is l.
    The inner one is over the indexed `parts` of the PIA, each with its factor p. So the cells are
    summed once, and a block of paths takes only a few matrix products.
    """

    fixed: Array
    longevity: Array
    parts: Mapping[str, tuple[Array, Array]]  # by field of `Indexing`: alone, and both

    @classmethod
    def of(cls, law: Law, all_payments: Sequence[Payments], fund: str) -> "_Terms":
        """The terms, from runs in which every cohort's factors are 0 or 1."""
        cohorts = len(law.years)

        def by_year_and_cohort(*ones: str) -> Array:
            indexing = Indexing(*(np.full(cohorts, float(f in ones)) for f in Indexing._fields))
            sums = []
            for payments in all_payments:
                outgo = payments.paid_by(fund, payments.outgo(indexing))
                years = len(outgo)
                places = cohorts * np.arange(years)[:, None, None] + payments.cells.dates.cohort
                sums.append(np.bincount(places.ravel(), outgo.ravel(), years * cohorts))
            return np.asarray(sum(sums)).reshape(-1, cohorts)

        fixed = by_year_and_cohort()
        longevity = by_year_and_cohort("longevity") - fixed
        has_flat = any(payments.benefit.pia.flat is not None for payments in all_payments)
        parts = {}
        for name in ("price", "flat") if has_flat else ("price",):
            alone = by_year_and_cohort(name) - fixed
            parts[name] = alone, by_year_and_cohort(name, "longevity") - fixed - alone - longevity
        return cls(fixed.sum(axis=1, keepdims=True), longevity, parts)

    def outgo(self, indexing: Indexing) -> Array:
        """By year and path. A factor that has no paths is the same on all."""
        factors = {name: f.reshape(len(f), -1) for name, f in indexing._asdict().items()}
        longevity = factors["longevity"]
        outgo = self.fixed + self.longevity @ longevity
        for name, (alone, both) in self.parts.items():
            outgo = outgo + alone @ factors[name] + both @ (factors[name] * longevity)
        return np.asarray(outgo)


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
