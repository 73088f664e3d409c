"""Apply a scenario's changes to a projection."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..errors import SsfundError, at
from ..ledger import Array, percent_of
from ..projection import Projection, payroll_tax_of
from ..schedule import Schedule, last_step, path
from .changes import RETIREMENT_YEARS, Change, Lever, Provision, RateChanges, Scheduled
from .effects import Effect, combined, under

if TYPE_CHECKING:
    from ..reforms.reform import Reform

Model = Callable[[Sequence[Lever]], "Reform"]
# Any number of these may be given; of anything else, one.
_STACKING = ("tax_rate", "benefits", "interest", "rates")
COMPOUNDING = (
    "SSA scored each provision alone. Here changes to benefits compound, and a tax rate applies to "
    "the final base; a scored provision's other interactions are left out."
)


def apply_changes(
    projection: Projection, changes: Sequence[Change], scored_on: Projection, model: Model
) -> Projection:
    """The projection under the changes. `scored_on` is the data as it was loaded."""
    if not changes:
        return projection
    check_package(changes)
    effects, notes, settling = [], list[str](), []
    for change in changes:
        with at(change.place):
            if isinstance(change, Lever):
                _check_start(scored_on, change.start)
            else:
                effects.append(_effect(change, projection, scored_on))
                settling.append((change.name, _settled(change)))
        notes += change.notes if isinstance(change, RateChanges) else ()
    if levers := [change for change in changes if isinstance(change, Lever)]:
        reform = model(levers)
        effects.append(reform.effect())
        notes += reform.notes()
        settling += reform.settling()
    with at(" and ".join(list(dict.fromkeys(change.place for change in changes))[:3])):
        changed = under(projection, combined(effects), settling)
    if len(changes) > 1 and any(isinstance(change, Provision) for change in changes):
        notes.append(COMPOUNDING)
    if changed.tax_base is not None:
        notes.append(
            "Tax rates are on the reformed tax base. Balances and cost rates stay in percent of "
            "current-law payroll."
        )
    warnings = [*changed.warnings, *_order_warnings(changes, projection)]
    for change in changes:
        if isinstance(change, Provision) and projection.last_year > scored_on.last_year:
            (warnings if change.goes_on else notes).append(_frozen(change, scored_on.last_year))
    return replace(changed, notes=(*changed.notes, *notes), warnings=tuple(warnings))


def _frozen(provision: Provision, year: int) -> str:
    held = f"SSA's score of {provision.name} ends in {year}, and later years hold its share then"
    if not provision.goes_on:
        return f"{held}."
    return (
        f"{held}, though in law it goes on growing. The 300-year row misses that; to count it, "
        f"write the change as the lever {provision.excludes[0]}."
    )


def _settled(change: Scheduled | RateChanges | Provision) -> int:
    """The last year in which a change is still phasing in."""
    if isinstance(change, Scheduled):
        return last_step(change.schedule)
    if isinstance(change, RateChanges):
        return max(map(last_step, (change.cost, change.income, change.benefit_tax)))
    net = {year: change.income[year] - cost for year, cost in change.cost.items()}
    if change.goes_on:
        return min(year for year, points in net.items() if points) + RETIREMENT_YEARS
    # A score never stands quite still, so it has settled once it stays near its last value.
    last = net[max(net)]
    near = max(0.05, abs(last) / 10)
    return max((year for year, points in net.items() if abs(points - last) > near), default=0) + 1


def _order_warnings(changes: Sequence[Change], projection: Projection) -> list[str]:
    """Warn of a `benefits` change that, by its place, may be meant to scale a `rates` table too."""
    warnings = []
    for index, table in enumerate(changes):
        if not isinstance(table, RateChanges):
            continue
        later = [c for c in changes[index:] if isinstance(c, Scheduled) and c.name == "benefits"]
        added = abs(_yearly(projection, table.cost)) + abs(_yearly(projection, table.benefit_tax))
        if any((added * _yearly(projection, change.schedule)).any() for change in later):
            warnings.append(
                f"{table.what} is added last, so the benefits change after it does not scale it. "
                "To have it scaled, multiply the table's cost_rate_change, and any tax on "
                "benefits in it, by 1 + that change. If not, list the table last."
            )
    return warnings


def check_package(changes: Sequence[Change]) -> None:
    """Refuse two settings of one lever."""
    for index, change in enumerate(changes):
        for earlier in changes[:index]:
            if lever := clash(earlier, change) or clash(change, earlier):
                both = f"{earlier.name} and {change.name} both set {lever}"
                twice = f"{change.name} is set twice, here and at {earlier.place}"
                is_key = earlier.name == change.name and not isinstance(change, Provision)
                raise SsfundError(f"{change.place}: {twice if is_key else both}; keep one of them")


def clash(one: Change, other: Change) -> str:
    """What both changes set, if anything."""
    if not isinstance(one, Provision):
        return one.name if one.name == other.name and one.name not in _STACKING else ""
    same = other.lever == one.lever if isinstance(other, Provision) else other.name in one.excludes
    return one.lever if same else ""


def _effect(
    change: Scheduled | RateChanges | Provision, projection: Projection, scored_on: Projection
) -> Effect:
    if isinstance(change, Provision):
        return _scored(change, projection, scored_on)
    if isinstance(change, RateChanges):
        return Effect(
            added_cost=_yearly(projection, change.cost),
            added_income=_yearly(projection, change.income),
            added_benefit_tax=_yearly(projection, change.benefit_tax),
        )
    if change.name == "tax_on_benefits" and projection.benefit_tax is None:
        raise SsfundError(
            f"tax_on_benefits needs a benefit_tax column, and {projection.name} has none"
        )
    values = _yearly(projection, change.schedule)
    effects = {
        "tax_rate": Effect(tax_rate=values),
        "benefits": Effect(outgo=1 + values / 100, benefit_tax=1 + values / 100),
        "interest": Effect(interest=values),
        "tax_on_benefits": Effect(benefit_tax=1 + values / 100),
        "transfer": Effect(other_income=values),
    }
    return effects[change.name]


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
    rest, trend = income - taxed_rate * (taxed - 1), np.ones(len(years))
    if provision.goes_on:  # over ten years, since the score's rounding swamps one year's growth
        trend = np.cumprod((outgo / np.append(np.ones(10), outgo)[:-10]) ** 0.1)
    if provision.income_is == "tax_base":
        return Effect(outgo, taxed, tax_base=1 + rest / tax_rate)
    if provision.income_is == "other_income":
        return Effect(outgo, taxed, other_income=rest)
    if provision.income_is == "tax_rate":
        return Effect(outgo, taxed, tax_rate=rest)
    return Effect(outgo, taxed, trend=trend, added_income=rest)


def _check_start(projection: Projection, year: int) -> None:
    if year > projection.last_year:
        raise SsfundError(
            f"the change starts in {year}, but {projection.name} ends in {projection.last_year}"
        )
    if year < projection.first_year - 100:
        raise SsfundError(
            f"the change starts in the year {year}, but {projection.name} starts in "
            f"{projection.first_year}; write calendar years in full"
        )


def _yearly(projection: Projection, schedule: Schedule) -> Array:
    if schedule:
        _check_start(projection, min(schedule))
    return path(schedule, projection.years, before=0.0)
