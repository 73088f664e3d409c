"""Apply a scenario's changes to a projection."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ssfund.core.errors import SsfundError, at, listed
from ssfund.core.projection import Projection, base_words
from ssfund.core.remarks import Remark, Topic, has_topic, routine
from ssfund.reforms.levers.open import OpenChange

from .effects import with_effect
from .levers.change import WHO, Change
from .levers.demographic import DemographicIndexing
from .levers.effect import combined
from .levers.scored import Provision, RateChanges
from .levers.settings import yearly

if TYPE_CHECKING:
    from .model.reform import Reform

COMPOUNDING = routine(
    "SSA scored each provision alone. Here changes to benefits compound, and a tax rate applies to "
    "the final base; a scored provision's other interactions are left out."
)
# An error in the whole package names at most this many of its changes' places.
_MOST_PLACES = 3


def apply_changes(
    projection: Projection,
    changes: Sequence[Change],
    loaded: Projection,
    reform_for: Callable[[Sequence[Change]], "Reform"],
) -> Projection:
    """The projection under the changes.

    `loaded` is the data before any assumptions. `reform_for` puts levers on the data's model, and
    is called only if there are some.
    """
    if not changes:
        return projection
    check_package(changes)
    effects = []
    phase_in_ends = []
    for change in changes:
        with at(change.place):
            _check_start(loaded, change)
            if not change.is_lever:
                effects.append(change.effect(projection, loaded))
                phase_in_ends.append((change.name, change.phase_in_end()))

    levers = [change for change in changes if change.is_lever]
    reform = reform_for(levers) if levers else None
    notes = list(projection.notes)
    warnings = list(projection.warnings)
    if reform is not None:
        effects.append(reform.effect(loaded.fund))
        phase_in_ends += reform.phase_in_ends()
        notes += reform.notes()
        warnings += _beside_credits(reform.warnings(loaded), changes)

    places = list(dict.fromkeys(change.place for change in changes))
    with at(" and ".join(places[:_MOST_PLACES])):
        changed = with_effect(projection, combined(effects), phase_in_ends)

    for change in changes:
        notes += change.notes(loaded, changed)
        warnings += change.warnings(loaded, changed)
    notes += _package_notes(changes, changed)
    warnings += _floor_warnings(changes)
    warnings += _order_warnings(changes, projection)
    warnings += _backdating_warnings(changes, reform, loaded)
    return replace(changed, notes=tuple(notes), warnings=tuple(warnings))


def check_package(changes: Sequence[Change]) -> None:
    """Refuse two changes that set one thing, and any that still has an x."""
    for index, change in enumerate(changes):
        if isinstance(change, OpenChange):
            raise change.refusal()
        for earlier in changes[:index]:
            subject = clash(earlier, change) or clash(change, earlier)
            if not subject:
                continue
            if earlier.name == change.name and not isinstance(change, Provision):
                statement = f"{change.name} is set twice, here and at {earlier.place}"
            else:
                statement = f"{earlier.name} and {change.name} both set {subject}"
            advice = "keep one of them"
            if earlier.name == change.name and "end" in change.declared():
                advice = (
                    f"the model takes only one, even if their years do not overlap, so {advice}"
                )
            if change.who and earlier.who:
                advice += ", or give each its own who"
            raise SsfundError(statement, advice=advice, places=(change.place,))


def clash(one: Change, other: Change) -> str:
    """What two changes both set, so that they cannot stand together; empty if nothing."""
    if isinstance(one, Provision) and other.name in one.excludes:
        return one.subject
    if isinstance(one, Provision) and one.by_formula and other.replaces_formula:
        return "the benefit that pay earns"
    is_same = one.subject == other.subject and _share_people(one, other)
    return one.subject if is_same and not one.stacks else ""


def _share_people(one: Change, other: Change) -> bool:
    """Whether any group of beneficiaries comes under both changes."""
    return any(one.is_for(group) and other.is_for(group) for group in WHO)


def _check_start(projection: Projection, change: Change) -> None:
    """Refuse a change that starts after the data, or further before it than it may."""
    year = min(change.dates(), default=projection.first_year)
    if year > projection.last_year:
        raise SsfundError(
            f"the change starts in {year}, but {projection.name} ends in {projection.last_year}"
        )
    if year < projection.first_year - 100:
        raise SsfundError(
            f"the change starts in the year {year}, but {projection.name} starts in "
            f"{projection.first_year}",
            advice="write calendar years in full",
        )
    if year < projection.first_year and not change.may_be_backdated:
        raise SsfundError(
            f"{change.name} starts in {year}, but {projection.name} starts in "
            f"{projection.first_year}, and the model does not know the years before",
            advice=f"start it in {projection.first_year} or later",
        )


def _beside_credits(warnings: Sequence[str], changes: Sequence[Change]) -> list[str]:
    """Correct the model's warning that a new top bracket of the formula does nothing.

    If a provision credits pay above the maximum, that pay does reach the bracket, but the
    provision's fixed score ignores it. The warning then says so instead.
    """
    names = [c.name for c in changes if isinstance(c, Provision) and c.credits_new_pay]
    if not names:
        return list(warnings)
    instead = Remark(
        f"{listed(names)} credits pay above today's maximum, but its score is fixed, and ignores "
        "the formula's new top bracket.",
        advice="To count that bracket, write it as a lever of the maximum with 'credit: formula'.",
    )
    return [instead if has_topic(text, Topic.TOP_BRACKET) else text for text in warnings]


def _floor_warnings(changes: Sequence[Change]) -> list[str]:
    """Warn of changes that lower pensions' rises unseen by the floor of demographic indexing."""
    rules = [c for c in changes if isinstance(c, DemographicIndexing) and not c.is_nil]
    unseen = [c for c in changes if c.slows_rises and any(_share_people(c, r) for r in rules)]
    if not unseen:
        return []
    statement = (
        f"The floor of demographic_indexing does not see {listed(c.name for c in unseen)}. "
        "Together they may take pensions down in money, and so save more than a true floor allows."
    )
    on_cola = [c.name for c in unseen if isinstance(c, Provision) and "cola" in c.excludes]
    advice = f"Write {listed(on_cola)} as the lever cola, which it does see." if on_cola else ""
    return [Remark(statement, advice=advice)]


def _package_notes(changes: Sequence[Change], changed: Projection) -> list[str]:
    notes = []
    if len(changes) > 1 and any(isinstance(change, Provision) for change in changes):
        notes.append(COMPOUNDING)
    if changed.tax_base is not None:
        notes.append(
            routine(
                "Tax rates are on the reformed tax base. Balances and cost rates stay in percent "
                f"of {base_words(changed).yardstick}."
            )
        )
    return notes


def _backdating_warnings(
    changes: Sequence[Change], reform: "Reform | None", p: Projection
) -> list[str]:
    """Warn of changes that take effect before the valuation."""
    backdated = [c for c in changes if not c.is_lever and c.effect_start() < p.first_year]
    factor = np.ravel(combined(change.effect(p, p) for change in backdated).outgo)[0]
    if reform is not None and (levers := reform.backdated()):
        backdated = [*levers, *backdated]
        factor *= np.ravel(reform.only(levers).effect(p.fund).outgo)[0]
    if not backdated:
        return []
    if abs(factor - 1) < 5e-5:
        effect = ""
    elif factor < 1:
        effect = f" That takes {100 * (1 - factor):.2f}% off {p.first_year}'s outgo."
    else:
        effect = f" That adds {100 * (factor - 1):.2f}% to {p.first_year}'s outgo."
    return [
        f"Dates before {p.first_year} in {listed(change.name for change in backdated)} count as "
        f"law since then, though the opening fund stays as it is.{effect} Dates are calendar "
        "years, not years of birth."
    ]


def _order_warnings(changes: Sequence[Change], p: Projection) -> list[str]:
    """Warn if a `benefits` change is listed after a `rates` table, which it does not scale."""
    warnings: list[str] = []
    for index, table in enumerate(changes):
        if not isinstance(table, RateChanges):
            continue
        later = [change.effect(p, p) for change in changes[index:] if change.name == "benefits"]
        added = abs(yearly(table.cost, p.years)) + abs(yearly(table.benefit_tax, p.years))
        if (added * (combined(later).outgo - 1)).any():
            statement = (
                f"{table.file} is added last, so the benefits change after it does not scale it."
            )
            advice = (
                "To have it scaled, multiply the table's cost_rate_change, and any tax on "
                "benefits in it, by 1 + that change. If not, list the table last."
            )
            warnings.append(Remark(statement, advice=advice))
    return warnings
