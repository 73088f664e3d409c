"""Changes to a projection, as pure functions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..demography.model import Assumptions
from ..errors import SsfundError
from ..ledger import Array
from ..projection import Projection, income_of, with_note
from ..schedule import Schedule, path

INTERACTIONS = (
    "A package adds up provisions that were each scored alone, so it ignores their interactions."
)


@dataclass(frozen=True)
class Scheduled:
    """A `tax_rate`, `benefits` or `interest` change, and the place that asked for it."""

    kind: str
    schedule: Schedule
    place: str


@dataclass(frozen=True)
class RateChanges:
    """Changes to the cost and income rates, in points of payroll.

    `benefit_tax` is the part of `income` that is tax on benefits.
    """

    cost: Schedule
    income: Schedule
    benefit_tax: Schedule
    place: str
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Provision:
    """A reform as its actuaries scored it, alone, against one baseline."""

    name: str
    what: str
    lever: str
    baseline: str
    rates: RateChanges


Change = Scheduled | RateChanges | Provision


@dataclass(frozen=True)
class Scenario:
    """What a scenario file asks for. File names in it are already resolved.

    `places` maps a path of keys, such as ("options", "levelrate", "m"), to its file and line.
    """

    name: str = ""
    title: str = ""
    data: tuple[str, ...] = ()
    alternative: tuple[str, ...] = ()
    fund: str | None = None
    reserve: float | None = None
    timing: Mapping[str, float] = field(default_factory=dict)
    population: str | None = None
    changes: tuple[Change, ...] = ()
    assumptions: Assumptions = field(default_factory=Assumptions)
    options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    places: Mapping[tuple[Any, ...], str] = field(default_factory=dict)


def apply_changes(projection: Projection, changes: Sequence[Change]) -> Projection:
    """Apply changes in the order given."""
    provisions = [change for change in changes if isinstance(change, Provision)]
    check_package(provisions)
    for change in changes:
        projection = _apply(projection, change)
    return with_note(projection, INTERACTIONS) if len(provisions) > 1 else projection


def check_package(provisions: Sequence[Provision]) -> None:
    """Refuse two settings of one lever."""
    seen: dict[str, str] = {}
    for provision in provisions:
        if provision.lever in seen:
            raise SsfundError(
                f"{provision.rates.place}: {seen[provision.lever]} and {provision.name} both set "
                f"{provision.lever}; keep one of them"
            )
        seen[provision.lever] = provision.name


def _apply(projection: Projection, change: Change) -> Projection:
    rates = change.rates if isinstance(change, Provision) else change
    try:
        if isinstance(change, Provision) and projection.baseline != change.baseline:
            raise SsfundError(
                f"{change.name} was scored for {change.baseline} (intermediate, OASDI), "
                f"not for {projection.name}"
            )
        if isinstance(rates, RateChanges):
            return _change_rates(projection, rates)
        values = _yearly(projection, rates.schedule)
        return _SCHEDULED[rates.kind](projection, values)
    except SsfundError as error:
        raise SsfundError(f"{rates.place}: {error}") from None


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


def _change_tax_rate(projection: Projection, points: Array) -> Projection:
    return replace(projection, income=income_of(projection) + points / 100 * projection.payroll)


def _change_benefits(projection: Projection, percent: Array) -> Projection:
    return rescale(projection, payroll=np.ones(len(projection)), outgo=1 + percent / 100)


def _change_interest(projection: Projection, points: Array) -> Projection:
    return replace(projection, interest_rate=projection.interest_rate + points)


_SCHEDULED = {
    "tax_rate": _change_tax_rate,
    "benefits": _change_benefits,
    "interest": _change_interest,
}


def _change_rates(projection: Projection, rates: RateChanges) -> Projection:
    cost, income, benefit_tax = (
        _yearly(projection, schedule) / 100 * projection.payroll
        for schedule in (rates.cost, rates.income, rates.benefit_tax)
    )
    return replace(
        projection,
        notes=(*projection.notes, *rates.notes),
        outgo=projection.outgo + cost,
        income=income_of(projection) + income if income.any() else projection.income,
        # Ending the tax on benefits can overshoot zero by the rounding of the published rates.
        benefit_tax=np.maximum(projection.tax_on_benefits + benefit_tax, 0)
        if benefit_tax.any()
        else projection.benefit_tax,
    )


def rescale(projection: Projection, payroll: Array, outgo: Array) -> Projection:
    """Scale payroll and outgo by year. Each tax follows its base, and GDP follows payroll."""
    before = projection.tax_on_benefits
    income = projection.income
    return replace(
        projection,
        payroll=projection.payroll * payroll,
        outgo=projection.outgo * outgo,
        income=None if income is None else (income - before) * payroll + before * outgo,
        benefit_tax=None if projection.benefit_tax is None else before * outgo,
        gdp=None if projection.gdp is None else projection.gdp * payroll,
    )
