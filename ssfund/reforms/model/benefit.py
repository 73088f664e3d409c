"""The one benefit calculation. It serves the whole system's cells and a single earner alike."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import Law
from ssfund.reforms.levers.slide import Slide

from .cells import Dates
from .outlook import Outlook


class Indexing(NamedTuple):
    """The factors that a law's indexing rules put on benefits.

    Each has the shape (cohorts,), or (cohorts, paths) in random futures.
    """

    price: Array
    longevity: Array
    flat: Array  # on a flat benefit
    slide: Slide | None = None  # of demographic indexing, by the year of payment too

    @classmethod
    def none(cls, law: Law) -> "Indexing":
        """Factors that change nothing."""
        ones = np.ones(len(law.years))
        return cls(price=ones, longevity=ones, flat=ones)

    @classmethod
    def of(cls, law: Law, outlook: Outlook) -> "Indexing":
        """The factors of the rules that any scheme may have. `formula.us_indexing` adds to them."""
        indexing = cls.none(law)
        if law.longevity_indexing is not None:
            indexing = indexing._replace(longevity=law.longevity_indexing(outlook, law.years))
        if law.demographic_indexing is not None:
            indexing = indexing._replace(slide=law.demographic_indexing(outlook, law))
        return indexing


class Pia(NamedTuple):
    """A mean PIA in parts that are each indexed in their own way: shape (cohorts, onsets or 1).

    They are the part that price indexing spares, the rest of the formula's, and any flat benefit.
    """

    protected: Array
    unprotected: Array
    flat: Array | None = None

    def awarded(self, law: Law, indexing: Indexing, longevity_share: Amount) -> Array:
        """The PIA at award, after indexing and any change to new benefits, by cohort and onset."""
        pia = self.protected + indexing.price[:, None] * self.unprotected
        if self.flat is not None:
            pia = pia + indexing.flat[:, None] * self.flat
        longevity = 1 + (indexing.longevity[:, None] - 1) * longevity_share
        return np.asarray(pia * (law.at_award[:, None] * longevity))


class RiseOnRolls(NamedTuple):
    """What a new formula adds to PIAs in payment, and its weight in each year of payment."""

    rise: Pia
    weight: Array


class Claims(NamedTuple):
    """How the ages at claim turn a PIA into a benefit. By default everyone gets the full PIA."""

    drawing: Amount = 1.0  # the share of people who draw
    factor: Amount = 1.0  # what they get, as a share of everyone's PIA
    disability_factor: Amount = 0.0  # the part of `factor` that the disability fund pays

    @property
    def di_share(self) -> Array:
        """The disability fund's share of what is paid."""
        return np.asarray(self.disability_factor / np.maximum(self.factor, 1e-12))


def cola_index(law: Law) -> Array:
    """By year, the factor that all earlier changes to the COLA have put on a benefit."""
    index: Array = np.cumprod(law.cola) / law.cola
    return index


def colas_since_eligibility(law: Law, dates: Dates) -> Array:
    """The factor that changes to the COLA have put on each benefit since first eligibility.

    It has the shape of the `dates`, as (years, ages, onsets).
    """
    index = cola_index(law)
    return np.asarray(index[dates.year] / index.take(dates.cohort))


def by_year_and_age(law: Law, dates: Dates) -> Array:
    """The factor on each benefit from changes to all benefits, and to those in old age."""
    old_age = np.where(dates.age >= law.old_age_from, law.old_age[dates.year], 1)
    return np.asarray(law.all_ages[dates.year] * old_age)


@dataclass(frozen=True, eq=False, kw_only=True)
class Benefit:
    """The benefits of some people at some dates.

        benefit = PIA · A · (1 + s · (L − 1)) · C · K · D

    A is the law's factor at award. L is that of longevity indexing, of which these people bear
    `longevity_share`, s. C is the factor of their `claims`. K is that of all that befalls a benefit
    `in_payment`, such as changes to the COLAs, and D that of demographic indexing.

    Under US law it is in dollars a month at the first year's wage index and the prices of
    eligibility. It leaves out current law's own adjustments.
    """

    law: Law
    dates: Dates
    pia: Pia
    claims: Claims
    in_payment: Array
    longevity_share: Amount = 1.0
    on_rolls: RiseOnRolls | None = None

    def amount(self, indexing: Indexing) -> Array:
        """The benefit at each of the `dates`, given each cohort's factors of indexing.

        It must stay linear in each of those factors, because `response.py` relies on that.
        """
        dates = self.dates
        benefit = dates.lookup(self.pia.awarded(self.law, indexing, self.longevity_share))
        if self.on_rolls is not None:
            rise = dates.lookup(
                self.on_rolls.rise.awarded(self.law, indexing, self.longevity_share)
            )
            benefit = benefit + self.on_rolls.weight[dates.year] * rise
        if indexing.slide is not None:
            benefit = benefit * indexing.slide.levels[dates.year, dates.cohort]
        return np.asarray(benefit * self.claims.factor * self.in_payment)
