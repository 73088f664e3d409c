"""What later retirement ages do to benefits, over the ages at which people claim."""

import numpy as np

from ..ledger import Array
from ..schedule import path
from .levers import Levers
from .model import ReformModel


def ages_for(model: ReformModel, levers: Levers, cohorts: Array) -> tuple[Array, Array]:
    """Each cohort's retirement age and earliest age."""
    return (
        path(levers.retirement_age or {}, cohorts, model.law.retirement_age),
        path(levers.earliest_age or {}, cohorts, model.law.earliest_age),
    )


def _claims(model: ReformModel) -> tuple[Array, Array]:
    """Ages at claim under current law, and their shares of full benefits."""
    law, dollars = model.law, model.award_dollars["retired"]
    awarded = np.flatnonzero(dollars)
    ages = np.where(awarded == model.awards_at_retirement_age, law.retirement_age, awarded)
    ages, rows = np.unique(np.clip(ages, law.earliest_age, law.latest_age), return_inverse=True)
    full = np.bincount(rows, dollars[awarded]) / law.claim_factor(ages, law.retirement_age)
    return ages, full / full.sum()


def _moved(model: ReformModel, retirement: Array, earliest: Array) -> tuple[Array, Array]:
    """By cohort and claim: its age, and its factor. Claims after the earliest age move too."""
    law, (ages, _) = model.law, _claims(model)
    later = (retirement[:, None] - law.retirement_age) * (ages > law.earliest_age)
    moved = np.maximum(np.minimum(ages + later, law.latest_age), earliest[:, None])
    return moved, law.claim_factor(moved, retirement[:, None])


def retired_factors(model: ReformModel, levers: Levers, cohorts: Array, ages: Array) -> Array:
    """By cohort and age: what is paid, over what current law pays."""
    law, (_, shares) = model.law, _claims(model)
    awards = model.awards["disabled"]
    # Disability awards taper off from the earliest age to the retirement age. Each year that the
    # latter is put back adds a year of them at the rate before the taper, with a full benefit.
    disabled_a_year = awards[law.earliest_age - 1] / model.awards["retired"].sum()
    onset = np.average(
        np.arange(len(awards))[law.earliest_age :], weights=awards[law.earliest_age :] + 1e-9
    )

    def paid(retirement: Array, earliest: Array) -> Array:
        claimed, factors = _moved(model, retirement, earliest)
        drawing = np.clip(ages[:, None] + 1 - claimed[:, None, :], 0, 1)
        disabled = disabled_a_year * np.maximum(retirement - law.retirement_age, 0)[:, None]
        retired = (drawing * factors[:, None, :]) @ shares
        amount: Array = (1 - disabled) * retired + disabled * np.clip(ages + 1 - onset, 0, 1)
        return amount

    retirement, earliest = ages_for(model, levers, cohorts)
    unmoved = np.full(len(cohorts), law.retirement_age)
    now = paid(unmoved, np.full(len(cohorts), law.earliest_age))
    before, after = paid(unmoved, earliest), paid(retirement, earliest)
    made_up = model.fitted["retirement_age"].value * (before - after)
    factors: Array = np.divide(after + made_up, now, out=np.ones_like(now), where=now > 0)
    return factors


def widow_factors(model: ReformModel, levers: Levers, cohorts: Array) -> Array:
    """By cohort: a widow's benefit is the worker's own, but never under the floor."""
    law, (ages, shares) = model.law, _claims(model)
    floor = law.widow_floor / 100
    after = np.maximum(_moved(model, *ages_for(model, levers, cohorts))[1], floor) @ shares
    factors: Array = after / (
        np.maximum(law.claim_factor(ages, law.retirement_age), floor) @ shares
    )
    return factors
