"""Apply a scenario's changes to a projection."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from ssfund.core.errors import SsfundError, at, listed
from ssfund.core.projection import Projection, base_words
from ssfund.reforms.levers.change import WHO, Change, yearly
from ssfund.reforms.levers.effect import Effect, combined
from ssfund.reforms.levers.scored import Provision, RateChanges

from .effects import under

COMPOUNDING = (
    "SSA scored each provision alone. Here changes to benefits compound, and a tax rate applies to "
    "the final base; a scored provision's other interactions are left out."
)


class Scored(Protocol):
    """Levers, as a model scores them together."""

    def effect(self, fund: str) -> Effect:
        """Their effect on the flows of that fund."""

    def settling(self) -> list[tuple[str, int]]:
        """The last year in which each is still phasing in."""

    def notes(self) -> list[str]:
        """What a reader should know of the model."""

    def warnings(self, data: Projection) -> list[str]:
        """Where they leave its range."""

    def early(self, fund: str) -> tuple[list[Change], float]:
        """Those that are dated in the past, and their factor on the first year's outgo."""


def apply_changes(
    projection: Projection,
    changes: Sequence[Change],
    loaded: Projection,
    model: Callable[[Sequence[Change]], Scored],
) -> Projection:
    """The projection under the changes. `loaded` is the data before any assumptions."""
    if not changes:
        return projection
    check_package(changes)
    effects, settling, notes, warnings = [], [], [], []
    for change in changes:
        with at(change.place):
            _check_start(loaded, change)
            if not change.is_lever:
                effects.append(change.effect(projection, loaded))
                settling.append((change.name, change.settled()))
    dated, first_outgo = list[Change](), 1.0
    if levers := [change for change in changes if change.is_lever]:
        reform = model(levers)
        effects.append(reform.effect(loaded.fund))
        settling += reform.settling()
        notes += reform.notes()
        warnings += reform.warnings(loaded)
        dated, first_outgo = reform.early(loaded.fund)
    with at(" and ".join(list(dict.fromkeys(change.place for change in changes))[:3])):
        changed = under(projection, combined(effects), settling)
    for change in changes:
        notes += change.notes(loaded, changed)
        warnings += change.warnings(loaded, changed)
    if len(changes) > 1 and any(isinstance(change, Provision) for change in changes):
        notes.append(COMPOUNDING)
    if changed.tax_base is not None:
        notes.append(
            "Tax rates are on the reformed tax base. Balances and cost rates stay in percent of "
            f"{base_words(loaded).yardstick}."
        )
    warnings += _order_warnings(changes, projection)
    warnings += _past_dates(changes, dated, first_outgo, loaded)
    return replace(changed, notes=(*changed.notes, *notes), warnings=(*changed.warnings, *warnings))


def check_package(changes: Sequence[Change]) -> None:
    """Refuse two settings of one thing."""
    for index, change in enumerate(changes):
        for earlier in changes[:index]:
            if subject := clash(earlier, change) or clash(change, earlier):
                cause = f"{earlier.name} and {change.name} both set {subject}"
                if earlier.name == change.name and not isinstance(change, Provision):
                    cause = f"{change.name} is set twice, here and at {earlier.place}"
                apart = ", or give each its own who" if change.who and earlier.who else ""
                raise SsfundError(f"{change.place}: {cause}; keep one of them{apart}")


def clash(one: Change, other: Change) -> str:
    """What both changes set, if anything."""
    if isinstance(one, Provision) and other.name in one.excludes:
        return one.subject
    overlap = any(one.is_for(kind) and other.is_for(kind) for kind in WHO)
    return one.subject if one.subject == other.subject and overlap and not one.stacks else ""


def _check_start(projection: Projection, change: Change) -> None:
    year = min(change.dates(), default=projection.first_year)
    if year > projection.last_year:
        raise SsfundError(
            f"the change starts in {year}, but {projection.name} ends in {projection.last_year}"
        )
    if year < projection.first_year - 100:
        raise SsfundError(
            f"the change starts in the year {year}, but {projection.name} starts in "
            f"{projection.first_year}; write calendar years in full"
        )


def _past_dates(
    changes: Sequence[Change], levers: Sequence[Change], factor: float, p: Projection
) -> list[str]:
    """Warn of changes that take effect before the valuation. `factor` is that of the `levers`."""
    flows = [c for c in changes if not c.is_lever and c.begins() < p.first_year]
    if not (flows or levers):
        return []
    factor *= np.ravel(combined(change.effect(p, p) for change in flows).outgo)[0]
    size = (
        f"takes {100 * (1 - factor):.2f}% off"
        if factor < 1
        else f"adds {100 * (factor - 1):.2f}% to"
    )
    effect = f" That {size} {p.first_year}'s outgo." if abs(factor - 1) >= 5e-5 else ""
    return [
        f"Dates before {p.first_year} in {listed(c.name for c in (*levers, *flows))} count as law "
        f"since then, though the opening fund stays as it is.{effect} Dates are calendar years, "
        "not years of birth."
    ]


def _order_warnings(changes: Sequence[Change], p: Projection) -> list[str]:
    """Warn of a `benefits` change that, by its place, may be meant to scale a `rates` table too."""
    warnings = []
    for index, table in enumerate(changes):
        if not isinstance(table, RateChanges):
            continue
        later = [change.effect(p, p) for change in changes[index:] if change.name == "benefits"]
        added = abs(yearly(table.cost, p.years)) + abs(yearly(table.benefit_tax, p.years))
        if (added * (combined(later).outgo - 1)).any():
            warnings.append(
                f"{table.file} is added last, so the benefits change after it does not scale it. "
                "To have it scaled, multiply the table's cost_rate_change, and any tax on "
                "benefits in it, by 1 + that change. If not, list the table last."
            )
    return warnings
