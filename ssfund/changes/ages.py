"""Levers on the ages at which a benefit may be claimed."""

from dataclasses import dataclass

import numpy as np

from ..schedule import Schedule, path
from .base import course, setting
from .benefits import BenefitLever
from .law import Law


@dataclass(frozen=True, kw_only=True)
class _ClaimingAge(BenefitLever):
    nearest = "pension_age"

    schedule: Schedule = setting("Age", "schedule", 50, 80)

    def amend(self, law: Law) -> None:
        setattr(law, self.key, path(self.schedule, law.years, getattr(law, self.key)))

    def _by_cohort(self) -> str:
        return f"{course(self.schedule, '{:g}')}, by the year of turning 62"


def _earliest_above(law: Law, name: str) -> str:
    ages = getattr(law, f"{name}_age")
    for at in np.flatnonzero(law.earliest_age > ages + 1e-9)[:1]:
        return (
            f"the earliest age, {law.earliest_age[at]:g}, is above the {name} age, {ages[at]:g}, "
            f"for those who turn {law.earliest_age[0]:g} in {law.years[at]}"
        )
    return ""


@dataclass(frozen=True, kw_only=True)
class RetirementAge(_ClaimingAge):
    key = "retirement_age"
    about = "The age for a full benefit, by the year of turning 62"
    example = "{2026: 67, 2038: 69}"

    def words(self, first_year: int) -> str:
        return f"Full retirement age {self._by_cohort()}"

    def misfit(self, law: Law) -> str:
        return _earliest_above(law, "retirement")


@dataclass(frozen=True, kw_only=True)
class EarliestAge(_ClaimingAge):
    key = "earliest_age"
    about = "The earliest age to claim, by the year of turning 62"
    example = "{2026: 62, 2038: 64}"

    def words(self, first_year: int) -> str:
        return f"Earliest age to claim {self._by_cohort()}"

    def misfit(self, law: Law) -> str:
        if (age := min(self.schedule.values())) < (least := law.earliest_age[0]):
            return (
                f"earliest_age must be at least {least:g}, not {age:g}; the model knows of no "
                "claim before that"
            )
        return _earliest_above(law, "retirement")
