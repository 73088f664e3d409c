"""Levers on the ages at which a benefit may be claimed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import routine
from ssfund.core.schedule import Schedule, path

from .benefits import BenefitLever
from .change import Change, Figure, Group, Needs, Today
from .law import Law, UsLaw
from .phrases import movement
from .settings import setting

# The highest age in any of SSA's scores that the model is held to.
_CHECKED_AGE = 73


@dataclass(frozen=True, kw_only=True)
class _ClaimingAge(BenefitLever):
    nearest = "pension_age"

    schedule: Schedule = setting("Age", "schedule", 50, 80)

    def _ages(self, law: UsLaw) -> Array:
        """The array of the law that it sets."""
        raise NotImplementedError

    def amend_us(self, law: UsLaw) -> None:
        ages = self._ages(law)
        ages[:] = path(self.schedule, law.years, before=ages)

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        age = self._ages(law).max()
        if age > _CHECKED_AGE:
            yield (
                f"{self.key} reaches {age:.3g}. The model is checked only up to {_CHECKED_AGE}, "
                "and has no change in work or in the ages at which people choose to claim."
            )

    def _by_cohort(self, data: Projection, today: Today) -> str:
        ages = movement(self.schedule, "{:g}".format, data.first_year, today(self.key))
        return f"{ages}, going by the year of turning 62"


def _order_error(law: UsLaw, name: str, ages: Array) -> str:
    """Say so if the earliest age is above another of the law's ages for any cohort."""
    is_above = law.earliest_age > ages + 1e-9
    if not is_above.any():
        return ""
    row = is_above.argmax()
    return (
        f"the earliest age, {law.earliest_age[row]:g}, is above the {name} age, {ages[row]:g}, "
        f"for those who turn {law.earliest_age[0]:g} in {law.years[row]}"
    )


@dataclass(frozen=True, kw_only=True)
class RetirementAge(_ClaimingAge):
    key = "retirement_age"
    group = Group.AGES
    title = "Full retirement age"
    about = "Move the age at which a full benefit is paid"
    example = "{2026: 67, 2038: 69}"

    def words(self, data: Projection, today: Today) -> str:
        return f"The full retirement age {self._by_cohort(data, today)}"

    def known_errors(self) -> Mapping[Figure, str]:
        return {
            Figure.FIRST_TEN_YEARS: "The first ten years' effect of retirement_age is likely too "
            "small: no one works longer in the model, which gives a little over half of SSA's."
        }

    def _ages(self, law: UsLaw) -> Array:
        return law.retirement_age

    def us_law_error(self, law: UsLaw) -> str:
        return _order_error(law, "retirement", law.retirement_age)


@dataclass(frozen=True, kw_only=True)
class EarliestAge(_ClaimingAge):
    key = "earliest_age"
    group = Group.AGES
    title = "Earliest age to claim"
    about = "Move the first age at which a reduced benefit can be claimed"
    example = "{2026: 62, 2038: 64}"

    def words(self, data: Projection, today: Today) -> str:
        return f"The earliest age to claim {self._by_cohort(data, today)}"

    def _ages(self, law: UsLaw) -> Array:
        return law.earliest_age

    def us_law_error(self, law: UsLaw) -> str:
        age = min(self.schedule.values())
        least = law.earliest_age[0]
        if age < least:
            return (
                f"earliest_age must be at least {least:g}, not {age:g}; the model knows of no "
                "claim before that"
            )
        return _order_error(law, "retirement", law.retirement_age)


@dataclass(frozen=True, kw_only=True)
class LatestAge(_ClaimingAge):
    key = "latest_age"
    group = Group.AGES
    title = "Latest age with a bonus"
    about = "Move the age up to which waiting earns a larger benefit"
    example = "{2026: 70, 2034: 72}"

    def words(self, data: Projection, today: Today) -> str:
        return f"The age up to which waiting earns more {self._by_cohort(data, today)}"

    def _ages(self, law: UsLaw) -> Array:
        return law.latest_age

    def us_law_error(self, law: UsLaw) -> str:
        return _order_error(law, "latest", law.latest_age)


@dataclass(frozen=True, kw_only=True)
class PensionAge(Change):
    key = "pension_age"
    group = Group.AGES
    title = "Pension age"
    about = "Move the age at which a country's scheme starts to pay"
    example = "{2030: 65, 2036: 67}"
    needs = Needs.SCHEME
    nearest = "retirement_age"

    schedule: Schedule = setting("Age", "schedule", 40, 80)

    def words(self, data: Projection, today: Today) -> str:
        ages = movement(self.schedule, "{:g}".format, data.first_year, today(self.key))
        return f"The pension age {ages}"

    def amend(self, law: Law) -> None:
        # No one who has reached it loses a pension, so it rises by at most a year in each year.
        ages = path(self.schedule, law.years, law.pension_age)
        law.pension_age = np.minimum.accumulate(ages - law.years) + law.years

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [
            routine(
                "Under pension_age, those who wait are not assumed to work more, to draw another "
                "benefit or to get a larger pension; those who draw sooner get no smaller one."
            )
        ]

    def range_warnings(self, law: Law) -> Iterator[str]:
        written = path(self.schedule, law.years, law.pension_age)
        late = law.years[written > law.pension_age + 1e-9]
        if len(late):
            yield (
                f"No one who already draws loses a pension, so in {spans(late)} the pension age is "
                "still catching up with its schedule."
            )
