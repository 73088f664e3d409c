"""What later retirement ages do to benefits, over the ages at which people claim."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import UsLaw

from .benefit import Claims
from .cells import Dates
from .parameters import ReformModel


class _Ages(NamedTuple):
    """The law's three ages, with a row for each run of cohorts that have the same ones."""

    retirement: Array
    earliest: Array
    latest: Array


def _distinct_ages(law: UsLaw) -> tuple[_Ages, Array]:
    """The law's distinct sets of three ages, and for each cohort the row of its set."""
    ages = np.array([law.retirement_age, law.earliest_age, law.latest_age])
    is_new = np.append(True, (np.diff(ages) != 0).any(axis=0))
    return _Ages(*ages[:, is_new, None]), np.cumsum(is_new) - 1


@lru_cache(maxsize=4)
def _current_claims(model: ReformModel) -> tuple[Array, Array]:
    """The ages at which people claim today, and the share of all PIAs that is claimed at each."""
    current = model.law
    dollars = model.award_dollars["retired"]
    award_ages = np.flatnonzero(dollars)
    is_full = award_ages == model.awards_at_retirement_age
    ages = np.where(is_full, current.retirement_age, award_ages)
    ages, rows = np.unique(ages.clip(current.earliest_age, current.latest_age), return_inverse=True)
    factors = current.claim_factor(ages, current.retirement_age, current.latest_age)
    full = np.bincount(rows, dollars[award_ages]) / factors
    return ages, full / full.sum()


def _reformed_claims(model: ReformModel, ages: _Ages) -> tuple[Array, Array]:
    """The age at which people claim under new ages, and the share of the PIA that they get.

    Both have the shape (rows of `ages`, today's ages at claim).

    Those who claim at the retirement age or the latest age follow it. The rest keep their age at
    claim, if the earliest age allows it, and take the factor that then goes with it.
    """
    current = model.law
    claim_ages, _ = _current_claims(model)
    delay = np.select(
        [claim_ages == current.latest_age, claim_ages == current.retirement_age],
        [ages.latest - current.latest_age, ages.retirement - current.retirement_age],
    )
    new_ages = np.maximum(np.minimum(claim_ages + delay, ages.latest), ages.earliest)
    return new_ages, current.claim_factor(new_ages, ages.retirement, ages.latest)


def _claims_by_age(model: ReformModel, ages: _Ages, paid_at: Array) -> tuple[Array, Array, Array]:
    """The three fields of retirees' `Claims`, each of the shape (rows of `ages`, ages paid at).

        factor = (1 − d) · Σ s · f · drawing + d · disabled

    The sum is over the ages at claim, each with its share s and its factor f. d is the share who
    become disabled before a later retirement age. `drawing` and `disabled` are the shares of the
    year for which each is paid.
    """
    current = model.law
    # Disability awards taper off from the earliest age to the retirement age. Each year that the
    # latter is put back adds a year of them at the rate before the taper, with a full benefit.
    awards = model.awards["disabled"]
    yearly_rate = awards[current.earliest_age - 1] / model.awards["retired"].sum()
    late_ages = np.arange(current.earliest_age, len(awards))
    onset = np.average(late_ages, weights=awards[late_ages] + 1e-9)
    newly_disabled = yearly_rate * np.maximum(ages.retirement - current.retirement_age, 0)
    disabled = newly_disabled * np.clip(paid_at + 1 - onset, 0, 1)

    _, shares = _current_claims(model)
    claim_ages, factors = _reformed_claims(model, ages)
    has_claimed = np.clip(paid_at[:, None] + 1 - claim_ages[:, None, :], 0, 1)
    drawing = (1 - newly_disabled) * (has_claimed @ shares) + disabled
    factor = (1 - newly_disabled) * ((has_claimed * factors[:, None, :]) @ shares) + disabled
    return drawing, factor, disabled * np.clip(ages.retirement - paid_at, 0, 1)


def retired_claims(model: ReformModel, law: UsLaw, dates: Dates) -> Claims:
    """Retired workers' claims at some dates, under a law's ages.

    Nothing is paid while a claim waits, and a later retirement age adds disability awards.
    """
    ages, rows = _distinct_ages(law)
    paid_at = dates.age.ravel()
    drawing, factor, disability_factor = _claims_by_age(model, ages, paid_at)
    made_up = model.fitted.get("retirement_age")
    if made_up is not None:
        unmoved = ages._replace(retirement=np.full(ages.retirement.shape, model.law.retirement_age))
        _, unmoved_factor, _ = _claims_by_age(model, unmoved, paid_at)
        factor = factor + made_up.value * (unmoved_factor - factor)
    places = rows[dates.cohort] * len(paid_at) + np.arange(len(paid_at))[:, None]
    return Claims(
        drawing=drawing.take(places),
        factor=factor.take(places),
        disability_factor=disability_factor.take(places),
    )


def widows_claims(model: ReformModel, law: UsLaw, dates: Dates) -> Claims:
    """Widows' claims at some dates. Each gets the worker's own factor, or the floor if higher."""
    ages, rows = _distinct_ages(law)
    _, shares = _current_claims(model)
    _, factors = _reformed_claims(model, ages)
    mean_factors = np.maximum(factors, model.law.widow_floor / 100) @ shares
    return Claims(factor=mean_factors[rows][dates.cohort])


def disabled_claims(model: ReformModel, retirees_law: UsLaw, dates: Dates) -> Claims:
    """The claims of the disabled: a full benefit, which DI pays until their retirement age."""
    at_earliest_age = dates.year - dates.age + model.law.earliest_age
    retirement_age = retirees_law.retirement_age.take(at_earliest_age, mode="clip")
    return Claims(disability_factor=np.clip(retirement_age - dates.age, 0, 1))
