"""Outgo on random paths, under indexing rules that follow each path.

The cells keep their central shares. Only the factors of `Indexing` are worked out again.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.cohorts import Drivers
from ssfund.reforms.levers.law import Law
from ssfund.reforms.levers.slide import Slide

from .benefit import Indexing
from .outgo import Payments

_BY_COHORT = ("price", "longevity", "flat")


@dataclass(frozen=True, eq=False)
class _Terms:
    """The outgo under one law, which is linear in each of its factors of indexing.

        outgo(t) = Σ (fixed(t, c) + longevity(t, c) · l + Σ (alone(t, c) + both(t, c) · l) · p)

    t is the year of payment. The outer sum is over the cohorts c, whose factor of longevity is l.
    The inner one is over the indexed `parts` of the PIA, each with its factor p. So the cells are
    summed once, and a block of paths takes only a few matrix products. Under demographic indexing,
    each cohort's terms are also multiplied by its level in that year.
    """

    fixed: Array
    longevity: Array
    parts: Mapping[str, tuple[Array, Array]]  # by field of `Indexing`: alone, and both

    @classmethod
    def of(cls, law: Law, all_payments: Sequence[Payments], fund: str) -> "_Terms":
        """Find the terms, by working out outgo with every cohort's factors set to 0 or to 1."""
        cohorts = len(law.years)

        def by_year_and_cohort(*ones: str) -> Array:
            price, longevity, flat = (np.full(cohorts, float(f in ones)) for f in _BY_COHORT)
            indexing = Indexing(price, longevity, flat)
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
        return cls(fixed, longevity, parts)

    def outgo(self, indexing: Indexing) -> Array:
        """The outgo under some factors of indexing: shape (years, paths)."""
        longevity = indexing.longevity.reshape(len(indexing.longevity), -1)
        terms = [(self.longevity, longevity)]
        for name, (alone, both) in self.parts.items():
            factor = getattr(indexing, name).reshape(len(longevity), -1)
            terms += [(alone, factor), (both, factor * longevity)]
        fixed = self.fixed + sum(weights * f.T for weights, f in terms if f.shape[1] == 1)
        by_path = [(weights, f) for weights, f in terms if f.shape[1] > 1]
        if indexing.slide is not None:
            return _under_slide(indexing.slide, fixed, by_path)
        return np.asarray(fixed.sum(axis=1, keepdims=True) + sum(w @ f for w, f in by_path))


def _under_slide(slide: Slide, fixed: Array, by_path: Sequence[tuple[Array, Array]]) -> Array:
    """The outgo under demographic indexing: shape (years, paths).

    `fixed` is the outgo that is the same on all paths, by year and cohort. Each of `by_path` pairs
    such an array with its factor, by cohort and path. Each cohort's outgo is multiplied by its
    level in that year, and the cohorts are summed.
    """
    count, cohorts = fixed.shape
    is_paid = np.logical_or.reduce([fixed != 0, *(weights != 0 for weights, _ in by_path)])
    oldest = np.minimum.accumulate(is_paid.argmax(axis=1)[::-1])[::-1]
    youngest = cohorts - 1 - is_paid[:, ::-1].argmax(axis=1)
    # The law's years start a lifetime before the first year of payment.
    earlier = cohorts - count
    levels = slide.scaled_levels(
        np.pad(oldest, (earlier, 0), "edge"), np.pad(youngest, (earlier, 0))
    )
    outgo = []
    for year, scaled in enumerate(islice(levels, earlier, None)):
        paid = slice(oldest[year], youngest[year] + 1)
        total = fixed[year, paid] @ scaled
        for weights, factor in by_path:
            total += weights[year, paid] @ (scaled * factor[paid])
        outgo.append(total)
    return np.asarray(np.array(outgo) / slide.risen[earlier:].reshape(count, -1))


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
