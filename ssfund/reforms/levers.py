"""The settings of the levers, and the checks that need current law."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import SsfundError
from ..scenario.changes import Lever
from ..schedule import Schedule, path
from .model import CurrentLaw


class OldAge(NamedTuple):
    """Benefits from an age, in percent by year of payment."""

    from_age: int
    percent: Schedule


class Formula(NamedTuple):
    """A benefit formula, blended in from `start` to `full`. What is left out stays as it is."""

    start: int
    full: int | None = None
    factors: Sequence[float] | None = None
    bend_points: Sequence[float] | None = None


class Indexing(NamedTuple):
    """Indexing from `start`. Under price indexing, earners up to the percentile keep wages'."""

    start: int
    protect: float = 0.0


class AboveMaximum(NamedTuple):
    """A tax on pay above fixed dollars or the maximum, at `rate` or the whole payroll tax."""

    start: int
    above: float = 0.0
    credit: float = 0.0
    rate: float | None = None


class TaxableShare(NamedTuple):
    """The percent of covered earnings under the maximum, and the factor on the added ones."""

    percent: Schedule
    credit: float = 0.0


# The levers whose setting is not a plain schedule.
SETTINGS = {
    "old_age_benefits": OldAge,
    "formula": Formula,
    "price_indexing": Indexing,
    "longevity_indexing": Indexing,
    "tax_above_maximum": AboveMaximum,
    "taxable_share": TaxableShare,
}


class Levers(NamedTuple):
    """A reform: at most one setting of each lever."""

    cola: Schedule | None = None
    retirement_age: Schedule | None = None
    earliest_age: Schedule | None = None
    new_benefits: Schedule | None = None
    computation_years: Schedule | None = None
    old_age_benefits: OldAge | None = None
    formula: Formula | None = None
    price_indexing: Indexing | None = None
    longevity_indexing: Indexing | None = None
    tax_above_maximum: AboveMaximum | None = None
    taxable_share: TaxableShare | None = None


def checked(given: Sequence[Lever], law: CurrentLaw) -> Levers:
    """The levers as one reform, if they fit each other and current law."""
    levers = Levers(**{lever.name: lever.setting for lever in given})
    places = {lever.name: lever.place for lever in given}
    if (formula := levers.formula) is not None:
        factors = law.factors if formula.factors is None else formula.factors
        bends = law.bend_points if formula.bend_points is None else formula.bend_points
        if len(factors) != len(bends) + 1:
            raise SsfundError(
                f"{places['formula']}: formula has {len(factors)} factors for {len(bends)} "
                "bend_points; it needs one more factor than bend points"
            )
    if levers.earliest_age and (age := min(levers.earliest_age.values())) < law.earliest_age:
        raise SsfundError(
            f"{places['earliest_age']}: earliest_age must be at least {law.earliest_age}, not "
            f"{age:g}; the model knows of no claim before that"
        )
    retirement, earliest = levers.retirement_age or {}, levers.earliest_age or {}
    years = np.array(sorted({year - back for year in (*retirement, *earliest) for back in (0, 1)}))
    full, first = (
        path(retirement, years, law.retirement_age),
        path(earliest, years, law.earliest_age),
    )
    for index in np.flatnonzero(first > full + 1e-9)[:1]:
        raise SsfundError(
            f"{places['earliest_age' if earliest else 'retirement_age']}: the earliest age, "
            f"{first[index]:g}, is above the retirement age, {full[index]:g}, for those who turn "
            f"{law.earliest_age} in {years[index]}"
        )
    return levers
