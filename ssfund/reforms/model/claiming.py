"""What later retirement ages do to benefits, over the ages at which people claim."""

from functools import lru_cache

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import Law

from .benefit import Claims, Dates
from .parameters import ReformModel


@lru_cache(maxsize=4)
def _claim_ages(model: ReformModel) -> tuple[Array, Array]:
    """Ages at claim under current law, and their shares of full benefits."""
    now, dollars = model.law, model.award_dollars["retired"]
    awarded = np.flatnonzero(dollars)
    ages = np.where(awarded == model.awards_at_retirement_age, now.retirement_age, awarded)
    ages, rows = np.unique(np.clip(ages, now.earliest_age, now.latest_age), return_inverse=True)
    factors = now.claim_factor(ages, now.retirement_age, now.latest_age)
    full = np.bincount(rows, dollars[awarded]) / factors
    return ages, full / full.sum()


def _moved(
    model: ReformModel, retirement: Array, earliest: Array, latest: Array
) -> tuple[Array, Array]:
    """By set of ages and by claim: its age, and its factor.

    Those who claim at the retirement age or the latest age follow it. The rest keep their age at
    claim, if the earliest age allows it, and take the factor that then goes with it.
    """
    now, (ages, _) = model.law, _claim_ages(model)
    later = np.select(
        [ages == now.latest_age, ages == now.retirement_age],
        [latest[:, None] - now.latest_age, retirement[:, None] - now.retirement_age],
    )
    moved = np.maximum(np.minimum(ages + later, latest[:, None]), earliest[:, None])
    return moved, now.claim_factor(moved, retirement[:, None], latest[:, None])


def _distinct(law: Law) -> tuple[list[Array], Array]:
    """Each run of cohorts with the same three ages once, and every cohort's place among them."""
    ages = np.array([law.retirement_age, law.earliest_age, law.latest_age])
    is_new = np.append(True, (np.diff(ages) != 0).any(axis=0))
    return list(ages[:, is_new]), np.cumsum(is_new) - 1


def of_retired(model: ReformModel, law: Law, at: Dates) -> Claims:
    """Nothing is paid while a claim waits, and a later retirement age adds disability awards."""
    now, (_, shares), ages = model.law, _claim_ages(model), at.age.ravel()
    (retirement, earliest, latest), rows = _distinct(law)
    awards = model.awards["disabled"]
    # Disability awards taper off from the earliest age to the retirement age. Each year that the
    # latter is put back adds a year of them at the rate before the taper, with a full benefit.
    disabled_a_year = awards[now.earliest_age - 1] / model.awards["retired"].sum()
    onset = np.average(
        np.arange(len(awards))[now.earliest_age :], weights=awards[now.earliest_age :] + 1e-9
    )

    def claims(retirement: Array) -> Array:
        claimed, factors = _moved(model, retirement, earliest, latest)
        drawing = np.clip(ages[:, None] + 1 - claimed[:, None, :], 0, 1)
        extra = disabled_a_year * np.maximum(retirement - now.retirement_age, 0)[:, None]
        disabled = extra * np.clip(ages + 1 - onset, 0, 1)
        return np.array(
            [
                (1 - extra) * (drawing @ shares) + disabled,
                (1 - extra) * ((drawing * factors[:, None, :]) @ shares) + disabled,
                disabled * np.clip(retirement[:, None] - ages, 0, 1),
            ]
        )

    after = claims(retirement)
    if (fitted := model.fitted.get("retirement_age")) is not None:
        before = claims(np.full(len(retirement), now.retirement_age))
        after[1] += fitted.value * (before[1] - after[1])
    return Claims(*after[:, rows[at.cohort], np.arange(len(ages))[:, None]])


def of_widows(model: ReformModel, law: Law, at: Dates) -> Claims:
    """A widow's benefit is the worker's own, but never under the floor."""
    ages, rows = _distinct(law)
    factors = np.maximum(_moved(model, *ages)[1], model.law.widow_floor / 100)
    return Claims(paid=(factors @ _claim_ages(model)[1])[rows[at.cohort]])
