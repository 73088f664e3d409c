"""The one benefit calculation. It serves the whole system's cells and a single earner alike."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import Law

from .economy import Economy, Lives
from .formula import Pia, awarded, shrinkage


class Dates(NamedTuple):
    """When a benefit is paid. The arrays broadcast to the shape (year, age, onset).

    `year` and `cohort`, the year of first eligibility, are positions in `Law.years`. `onset` is a
    position among the ages of first eligibility.
    """

    year: Array
    age: Array
    cohort: Array
    onset: Array


class Claims(NamedTuple):
    """The share of people who draw, what they get as a share of everyone's PIA, and the part of
    that which the disability fund pays."""

    drawing: Amount = 1.0
    paid: Amount = 1.0
    as_disabled: Amount = 0.0

    @property
    def by_di(self) -> Array:
        """The disability fund's share of what is paid."""
        return np.asarray(self.as_disabled / np.maximum(self.paid, 1e-12))


class People:
    """Those whose benefits are worked out together."""

    def pias(self, law: Law) -> list[Pia]:
        """Their mean PIA under the formula in force, and under any new one."""
        raise NotImplementedError

    def claims(self, law: Law, at: Dates) -> Claims:
        """When they claim, and what that does to their benefit."""
        raise NotImplementedError

    def borne(self) -> Amount:
        """The share of longevity indexing that they bear."""
        return 1.0

    def colas(self, law: Law, at: Dates) -> Amount:
        """The factor from changes to the adjustments since they became eligible."""
        index = cola_index(law)
        return np.asarray(index[at.year] / index[at.cohort])


def cola_index(law: Law) -> Array:
    """The product of the changes to all the adjustments before each year."""
    index: Array = np.cumprod(law.cola) / law.cola
    return index


def indexing(lives: Lives, law: Law, drawn: Lives) -> tuple[Array, Array]:
    """By cohort, the factors of price and of longevity indexing, in the future that is `drawn`."""
    price = longevity = np.ones(len(law.years))
    if law.price_indexing is not None:
        assert isinstance(lives, Economy) and isinstance(drawn, Economy)
        price = shrinkage(lives, law, law.price_indexing(drawn, law.years))
    if law.longevity_indexing is not None:
        longevity = law.longevity_indexing(drawn, law.years)  # type: ignore[arg-type]
    return price, longevity


@dataclass(frozen=True, eq=False)
class Benefit:
    """benefit = (PIA · at award · longevity · claim factor + flat) · COLAs · by age

    It is in dollars a month at the first year's wage index and the prices of eligibility, and
    leaves out current law's own adjustments.
    """

    lives: Lives
    law: Law
    people: People
    at: Dates

    @cached_property
    def claims(self) -> Claims:
        """When the people claim."""
        return self.people.claims(self.law, self.at)

    @cached_property
    def _pias(self) -> list[Pia]:
        return self.people.pias(self.law)

    @cached_property
    def _in_payment(self) -> Amount:
        law, at = self.law, self.at
        old_age = np.where(at.age >= law.old_age_from, law.old_age[at.year], 1)
        return np.asarray(self.people.colas(law, at) * (law.all_ages[at.year] * old_age))

    @cached_property
    def _flat(self) -> Amount:
        law, at = self.law, self.at
        if law.flat_steps is None:
            return 0.0
        assert isinstance(self.lives, Economy)
        aime, shares = awarded(self.lives, "retired")
        reached = law.flat_steps(at.age, at.year - at.cohort) * self.claims.drawing
        flat: Array = law.flat[at.year] * (law.formula(aime) @ shares) * reached
        return flat

    def amount(self, price: Array, longevity: Array) -> Array:
        """The benefit, given each cohort's factors of price and longevity indexing."""
        law, at = self.law, self.at
        at_award = law.at_award[:, None] * (1 + (longevity[:, None] - 1) * self.people.borne())
        old, *new = ((pia.kept + price[:, None] * pia.rest) * at_award for pia in self._pias)

        def paid(by_cohort: Array) -> Array:
            found: Array = by_cohort[at.cohort, at.onset if by_cohort.shape[1] > 1 else 0]
            return found

        if new and law.on_rolls:
            full = paid(old) + law.new_formula[at.year] * paid(new[0] - old)
        else:
            full = paid(old + law.new_formula[:, None] * (new[0] - old) if new else old)
        benefit: Array = (full * self.claims.paid + self._flat) * self._in_payment
        return benefit
