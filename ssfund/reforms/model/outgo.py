"""Reformed outgo by fund, year and age, from the benefit in each cell.

A fund is "OASI" or "DI". Any other name stands for the whole system.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.model import AGES
from ssfund.reforms.levers.law import Law

from .benefit import Benefit, Indexing
from .cells import Cells


class Payments(NamedTuple):
    """One kind's cells, and their reformed benefit or a part of it.

        outgo = benefit · share / benefit under current law

    `share` is the cell's share of the year's outgo under current law. `per_dollar` is the quotient.
    """

    cells: Cells
    benefit: Benefit
    per_dollar: Array

    def outgo(self, indexing: Indexing) -> Array:
        """The reformed outgo, as shares of current law's total: shape (years, ages, onsets)."""
        return np.asarray(self.per_dollar * self.benefit.amount(indexing))

    def paid_by(self, fund: str, outgo: Array) -> Array:
        """The part of some `outgo` of these cells that a fund pays."""
        if fund == "DI":
            return np.asarray(outgo * self.benefit.claims.di_share)
        if fund == "OASI":
            return np.asarray(outgo * (1 - self.benefit.claims.di_share))
        return outgo


@dataclass(frozen=True, eq=False)
class Outgo:
    """All the payments, under each law's factors of indexing."""

    payments: Sequence[Payments]
    indexing: Mapping[Law, Indexing]

    def without_trends(self) -> "Outgo":
        """The outgo without the indexing rules that go on for ever."""
        kept = {}
        for law, indexing in self.indexing.items():
            ends = indexing.slide is not None and indexing.slide.ends
            kept[law] = Indexing.none(law)._replace(slide=indexing.slide if ends else None)
        return Outgo(self.payments, kept)

    def by_age(self, fund: str) -> Array:
        """A fund's outgo by year and age, as a share of all outgo under current law."""
        by_age = np.zeros((len(self.current_di_share), AGES))
        for payments, outgo in zip(self.payments, self._by_cell, strict=True):
            by_age[:, payments.cells.ages] += payments.paid_by(fund, outgo).sum(axis=2)
        return by_age

    def factor(self, fund: str) -> Array:
        """By year, a fund's outgo over its own under current law."""
        if fund == "DI":
            factor = self._di / np.maximum(self.current_di_share, 1e-12)
        elif fund == "OASI":
            factor = (self._total - self._di) / (1 - self.current_di_share)
        else:
            factor = self._total
        # Rounding in the shares is no change.
        return np.where(np.abs(factor - 1) < 1e-12, 1, factor)

    @cached_property
    def current_di_share(self) -> Array:
        """By year, the disability fund's share of outgo under current law."""
        for payments in self.payments:
            if payments.cells.kind == "disabled":
                return np.asarray(payments.cells.share.sum(axis=(1, 2)))
        return np.zeros(len(self.payments[0].cells.share))

    @cached_property
    def _by_cell(self) -> list[Array]:
        return [each.outgo(self.indexing[each.benefit.law]) for each in self.payments]

    @cached_property
    def _total(self) -> Array:
        return np.asarray(sum(outgo.sum(axis=(1, 2)) for outgo in self._by_cell))

    @cached_property
    def _di(self) -> Array:
        di = np.zeros(len(self._total))
        for payments, outgo in zip(self.payments, self._by_cell, strict=True):
            if np.any(payments.benefit.claims.disability_factor):
                di += payments.paid_by("DI", outgo).sum(axis=(1, 2))
        return di
