"""Apply a scenario's changes to a projection."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import SsfundError, at
from ..ledger import Array, percent_of
from ..projection import Projection, payroll_tax_of
from ..schedule import Schedule, path
from .changes import Change, Provision, RateChanges
from .effects import Effect, combined, under

COMPOUNDING = (
    "SSA scored each provision alone. Here changes to benefits compound, and a tax rate applies to "
    "the final base; other interactions between scored provisions are left out."
)


def apply_changes(
    projection: Projection, changes: Sequence[Change], scored_on: Projection
) -> Projection:
    """The projection under the changes. `scored_on` is the data as it was loaded."""
    if not changes:
        return projection
    check_package(changes)
    effects, notes = [], list[str]()
    for change in changes:
        with at(change.place):
            effects.append(_effect(change, projection, scored_on))
        notes += change.notes if isinstance(change, RateChanges) else ()
    with at(" and ".join(list(dict.fromkeys(change.place for change in changes))[:3])):
        changed = under(projection, combined(effects))
    if len(changes) > 1 and any(isinstance(change, Provision) for change in changes):
        notes.append(COMPOUNDING)
    if changed.tax_base is not None:
        share = percent_of(changed.tax_base, changed.payroll)[len(scored_on) - 1]
        notes.append(
            f"Tax rates are on the reformed base, which is {share:.1f}% of current-law payroll in "
            f"{scored_on.last_year}. Balances and cost rates stay in percent of that payroll."
        )
    return replace(changed, notes=(*changed.notes, *notes))


def check_package(changes: Sequence[Change]) -> None:
    """Refuse two settings of one lever."""
    seen: dict[str, str] = {}
    for provision in (change for change in changes if isinstance(change, Provision)):
        if provision.lever in seen:
            raise SsfundError(
                f"{provision.place}: {seen[provision.lever]} and {provision.name} both set "
                f"{provision.lever}; keep one of them"
            )
        seen[provision.lever] = provision.name


def _effect(change: Change, projection: Projection, scored_on: Projection) -> Effect:
    if isinstance(change, Provision):
        return _scored(change, projection, scored_on)
    if isinstance(change, RateChanges):
        return Effect(
            added_cost=_yearly(projection, change.cost),
            added_income=_yearly(projection, change.income),
            added_benefit_tax=_yearly(projection, change.benefit_tax),
        )
    values = _yearly(projection, change.schedule)
    effects = {
        "tax_rate": Effect(tax_rate=values),
        "benefits": Effect(outgo=1 + values / 100, benefit_tax=1 + values / 100),
        "interest": Effect(interest=values),
    }
    return effects[change.kind]


def _scored(provision: Provision, projection: Projection, baseline: Projection) -> Effect:
    """A provision's points as shares of its own baseline's flows, so that it compounds."""
    if baseline.baseline != provision.baseline:
        raise SsfundError(
            f"{provision.name} was scored for {provision.baseline} (intermediate, OASDI), "
            f"not for {baseline.name}"
        )
    years = np.minimum(projection.years, baseline.last_year)
    cost_rate, taxed_rate, tax_rate = (
        percent_of(flow, baseline.payroll)[years - baseline.first_year]
        for flow in (baseline.outgo, baseline.tax_on_benefits, payroll_tax_of(baseline))
    )
    cost, income = (
        path(points, years, before=0.0) for points in (provision.cost, provision.income)
    )
    outgo = taxed = 1 + cost / cost_rate
    if provision.income_is == "benefit_tax":
        taxed = np.maximum(1 + np.nan_to_num(percent_of(income, taxed_rate)) / 100, 0)
    rest = income - taxed_rate * (taxed - 1)
    if provision.income_is == "tax_base":
        return Effect(outgo, taxed, tax_base=1 + rest / tax_rate)
    if provision.income_is == "tax_rate":
        return Effect(outgo, taxed, tax_rate=rest)
    return Effect(outgo, taxed, added_income=rest)


def _yearly(projection: Projection, schedule: Schedule) -> Array:
    if schedule and min(schedule) > projection.last_year:
        raise SsfundError(
            f"the change starts in {min(schedule)}, but {projection.name} ends in "
            f"{projection.last_year}"
        )
    if schedule and min(schedule) < projection.first_year - 100:
        raise SsfundError(
            f"the change starts in the year {min(schedule)}, but {projection.name} starts in "
            f"{projection.first_year}; write calendar years in full"
        )
    return path(schedule, projection.years, before=0.0)
