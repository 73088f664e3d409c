"""Levers on the cells and on pay: what a reform does to each year's outgo and tax base."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..changes.base import WHO, Change
from ..changes.effect import Effect
from ..changes.law import Law
from ..demography.cohorts import Drivers
from ..demography.model import AGES
from ..errors import SsfundError
from ..ledger import Array
from .benefit import Benefit, indexing
from .cells import Cells, outgo_cells
from .economy import Economy, Lives
from .pay import Taxes, taxes
from .workers import Workers


def amended(lives: Lives, changes: Sequence[Change], who: str) -> Law:
    """Current law for one of `WHO`, with the changes that are for them."""
    law, own = lives.current_law(), [change for change in changes if change.is_for(who)]
    for change in own:
        change.amend(law)
    for change in reversed(own):
        if misfit := change.misfit(law):
            raise SsfundError(f"{change.place}: {misfit}")
    return law


@lru_cache(maxsize=4)
def _units(lives: Lives) -> list[Array]:
    """For each kind of cell, the share of outgo that a dollar of benefit stands for."""
    current, ones = Reform(lives, ()), np.ones(len(lives.cohorts))
    amounts = (benefit.amount(ones, ones) for benefit in current.benefits)
    return [
        np.divide(cells.share, amount, out=np.zeros(cells.share.shape), where=amount > 0)
        for cells, amount in zip(current.cells, amounts, strict=True)
    ]


@dataclass(frozen=True, eq=False)
class Reform:
    """Every lever acts on the same cells, so a package carries its interactions."""

    lives: Lives
    levers: Sequence[Change]

    @cached_property
    def laws(self) -> dict[str, Law]:
        """The reformed law for each of `WHO`."""
        if not any(lever.who for lever in self.levers):
            return dict.fromkeys(WHO, amended(self.lives, self.levers, "retired"))
        return {who: amended(self.lives, self.levers, who) for who in WHO}

    @property
    def cells(self) -> list[Cells]:
        """Current law's outgo by kind, age and onset."""
        assert isinstance(self.lives, Economy)
        return outgo_cells(self.lives)

    @cached_property
    def taxes(self) -> Taxes:
        """What the levers on the maximum bring in, in each of the law's years."""
        assert isinstance(self.lives, Economy)
        return taxes(self.lives.model, self.laws["retired"])

    @cached_property
    def benefits(self) -> list[Benefit]:
        """The calculation for each kind of cell."""
        lives, found = self.lives, []
        assert isinstance(lives, Economy)
        for cells in self.cells:
            people = Workers(lives, cells.kind, cells.onsets, self.laws, self.taxes)
            found.append(Benefit(lives, self.laws[cells.who], people, cells.at))
        return found

    def _paid(self, indexed: bool = True) -> Iterator[tuple[Benefit, Array]]:
        """Each kind's reformed cells, as shares of the year's outgo under current law."""
        ones = np.ones(len(self.lives.cohorts))
        factors = {
            law: indexing(self.lives, law, self.lives) if indexed else (ones, ones)
            for law in set(self.laws.values())
        }
        for benefit, unit in zip(self.benefits, _units(self.lives), strict=True):
            yield benefit, unit * benefit.amount(*factors[benefit.law])

    @cached_property
    def _outgo(self) -> Array:
        return np.asarray(sum(paid.sum(axis=(1, 2)) for _, paid in self._paid()))

    @property
    def _is_indexed(self) -> bool:
        return any(law.indexed.any() for law in self.laws.values())

    def effect(self, fund: str) -> Effect:
        """The departures from the loaded projection. The tax on benefits follows outgo."""
        outgo = np.where(np.abs(self._outgo - 1) < 1e-12, 1, self._outgo)  # the shares' rounding
        trend = np.ones(len(outgo))
        if self._is_indexed:
            trend = outgo / sum(paid.sum(axis=(1, 2)) for _, paid in self._paid(indexed=False))
        base, surtax = self.taxes.base[AGES:], self.taxes.surtax[AGES:]
        return Effect(outgo, outgo, base, trend, other_income=100 * surtax)

    def response(self) -> Callable[[Drivers], Array] | None:
        """For indexed benefits: the factor on outgo, by year and path, under random drivers.

        Outgo is linear in each cohort's two indexing factors, so four runs give it for any.
        """
        if not self._is_indexed:
            return None
        count, ones = len(self.lives.years), np.ones(len(self.lives.cohorts))
        corners: dict[tuple[Law, int, int], Array] = {}
        for benefit, unit in zip(self.benefits, _units(self.lives), strict=True):
            places = benefit.at.cohort + len(ones) * np.arange(count)[:, None, None]
            for p, q in ((0, 0), (0, 1), (1, 0), (1, 1)):
                paid = unit * benefit.amount(p * ones, q * ones)
                sums = np.bincount(places.ravel(), paid.ravel(), count * len(ones))
                key = benefit.law, p, q
                corners[key] = corners.get(key, 0) + sums.reshape(count, -1)

        def factor(drivers: Drivers) -> Array:
            drawn = replace(self.lives, drivers=drivers)
            factors = {
                law: [f.reshape(len(ones), -1) for f in indexing(self.lives, law, drawn)]
                for law in set(self.laws.values())
            }
            total: Array = np.zeros(1)
            for (law, at_p, at_q), outgo in corners.items():
                p, q = factors[law]
                total = total + outgo @ ((p if at_p else 1 - p) * (q if at_q else 1 - q))
            return total

        return factor

    @cached_property
    def _moves(self) -> list[Array]:
        """For each lever alone, the years in which it moves the law."""
        current, found = self.lives.current_law(), []
        for lever in self.levers:
            lever.amend(law := self.lives.current_law())
            found.append(law.moves(current))
        return found

    def settling(self) -> list[tuple[str, int]]:
        """The last year in which each lever is still phasing in."""
        last, found = self.lives.years[-1], []
        for lever, moves in zip(self.levers, self._moves, strict=True):
            later = [year for year in lever.dates() if year > last]
            found.append((lever.name, int(max([*moves, *later], default=0)) + lever.lag))
        return found

    def notes(self) -> list[str]:
        """What a reader should know of the model."""
        assert isinstance(self.lives, Economy)
        model, names = self.lives.model, {lever.name for lever in self.levers}
        return [f"Levers are scored by the reform model {model.name}, not by SSA's actuaries."] + [
            f"{name} rests on one constant that was fitted to SSA's score of {fitted.to}."
            for name, fitted in model.fitted.items()
            if name in names
        ]

    def warnings(self, fund: str) -> list[str]:
        """Where the levers leave the model's range."""
        return []
